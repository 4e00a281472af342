// Package midiin turns MIDI byte streams and Standard MIDI Files into one kind
// of timed event. Parser and ReadFile keep only channel messages; SystemParser
// and ReadSequence keep system exclusive messages too. The package needs no cgo
// and opens no ports: hand it the bytes from a driver of your choice.
package midiin
