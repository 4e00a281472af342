// Package midiin turns MIDI byte streams and Standard MIDI Files into one kind
// of timed event. It keeps channel messages and drops all others. It needs no
// cgo and opens no ports: hand it the bytes from a driver of your choice.
package midiin
