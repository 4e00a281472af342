// Package jack is a client of a JACK server, or of PipeWire through its JACK
// library. It is empty except on Linux, and in a build with the nojack tag.
package jack
