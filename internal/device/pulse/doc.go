// Package pulse plays and records through a PulseAudio server, or through
// PipeWire's stand-in for one. It is empty except on Linux.
package pulse
