// Package surface holds the instruments that the mouse and the computer
// keyboard play. They send nothing but MIDI, so a recording repeats a gesture.
package surface

import (
	"slices"

	"stringphone/internal/telemetry"
	"stringphone/midiin"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/picture"
)

// The MIDI channels, counted from 0. The models' surfaces have their own, so
// that their controllers leave a keyboard's notes alone.
const (
	keysChannel    = 0
	surfaceChannel = 15
)

const (
	neutral    = 64 // of the speed, force and detune controllers
	ccModWheel = 1
	ccSustain  = 64
)

// Shared is what the surfaces share: the window, the telemetry and the MIDI output.
type Shared struct {
	Hub  *control.Hub
	Feed *picture.Feed
	Send func(midiin.Message)

	holdCount [128]int // for each key on keysChannel; the mouse and the computer keyboard may both hold it
}

func (s *Shared) press(key int, velocity byte) {
	s.holdCount[key]++
	s.Send(midiin.NoteOn.On(keysChannel, byte(key), velocity))
}

func (s *Shared) release(key int) {
	s.holdCount[key]--
	if s.holdCount[key] == 0 {
		s.Send(midiin.NoteOff.On(keysChannel, byte(key), 0))
	}
}

func (s *Shared) control(controller, value byte) {
	s.Send(midiin.ControlChange.On(surfaceChannel, controller, value))
}

// sustained reports whether anything holds a key's note: the key, a pedal, the latch or the voice.
func (s *Shared) sustained(key int) bool {
	return slices.ContainsFunc(s.Feed.Notes[:s.Feed.NoteCount], func(n telemetry.Note) bool {
		return n.Held && int(n.Key) == key
	})
}

// amplitude returns the drawn size of a key's vibration, from 0 to 1.
func (s *Shared) amplitude(key int) float32 {
	var level float32
	for _, note := range s.Feed.Notes[:s.Feed.NoteCount] {
		if int(note.Key) == key {
			level = max(level, note.Level)
		}
	}
	return picture.DrawnAmplitude(level)
}

// dataByte rounds down to a MIDI data byte.
func dataByte(x float32) byte { return byte(min(max(x, 0), 127)) }

// cellAt returns the index of the one of n equal cells at a fraction of the way across, or of the
// nearest.
func cellAt(share float32, n int) int { return min(max(int(share*float32(n)), 0), n-1) }
