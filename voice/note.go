package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// Note is a handle on one note of a Synth. Once the note has ended its methods
// do nothing, and the zero Note has always ended.
type Note struct {
	v      *voice
	serial uint64
}

// Sounding reports whether the note has not yet ended.
func (n Note) Sounding() bool { return n.v != nil && n.v.serial == n.serial }

// Release lets go of the note, which ends when its envelope has.
func (n Note) Release() {
	if n.Sounding() {
		n.v.release()
	}
}

// Stop ends the note within 10 ms.
func (n Note) Stop() {
	if n.Sounding() {
		n.v.stop()
	}
}

// Yield marks a note that only a pedal holds, to be stolen before held keys.
func (n Note) Yield() {
	if n.Sounding() {
		n.v.pedalled = true
	}
}

// Slide moves the note to another frequency in Hz, over keys.glide, without a
// new attack. It reports false if the note has been released or stolen.
func (n Note) Slide(frequency float64) bool {
	if !n.Sounding() || !(frequency > 0) {
		return false
	}
	if n.v.pending { // nothing has sounded yet, so the note starts at the new pitch
		n.v.pitch = newPitch(frequency)
	} else {
		n.v.pitch.slideTo(frequency, n.v.glide.value())
		n.v.settled = false
	}
	return !n.v.released
}

// Set changes a parameter for this note alone, until the Synth's Set next does.
func (n Note) Set(id string, value float64) {
	if !n.Sounding() {
		return
	}
	if index, ok := n.v.controls.index[id]; ok && !math.IsNaN(value) {
		n.v.set(index, value)
	}
}

// Touch is what the player does to a note while it sounds. Its zero value
// changes nothing.
type Touch struct {
	Bend  float64 // semitones
	Mute  float64 // from 0 to 1, the share of the amplitude taken away
	Speed float64 // from -1 to 1: a bow, roll or scratch runs at 1+Speed of its own
	Pan   float64 // from -1, hard left, to 1
}

// Touch changes the touch, smoothly. Before the note's first block it applies at once.
func (n Note) Touch(t Touch) {
	const widest = 360 // semitones: from any pitch to any other
	t = Touch{
		dsp.Clamp(t.Bend, -widest, widest), dsp.Clamp(t.Mute, 0, 1), dsp.Clamp(t.Speed, -1, 1), dsp.Clamp(t.Pan, -1, 1),
	}
	if n.Sounding() && t != n.v.touch && !math.IsNaN(t.Bend+t.Mute+t.Speed+t.Pan) {
		n.v.touch, n.v.edited, n.v.settled = t, true, false
	}
}

// Frequency returns the note's present pitch in Hz.
func (n Note) Frequency() float64 {
	if !n.Sounding() {
		return 0
	}
	return n.v.pitch.hz
}

// Level returns the note's present RMS amplitude.
func (n Note) Level() float64 {
	if !n.Sounding() {
		return 0
	}
	v := n.v
	return math.Sqrt(float64(v.power)) * float64(v.envelope.level()*(v.left.Target+v.right.Target)/2)
}
