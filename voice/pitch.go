package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// Pitches are held between these, in Hz. A model may play the highest of them octaves lower.
const (
	lowestPitch  = 8
	highestPitch = 24000
)

// pitch is a note's frequency as it slides and bends.
type pitch struct {
	hz       float64 // now
	startKey float64 // the MIDI key of the note's first frequency
	goal     float64 // Hz, before the bend
	slide    float64 // semitones still to go, from the goal
	speed    float64 // of the slide, semitones per second
	bend     float64 // semitones, smoothed
	moved    bool    // the goal has changed since the last tick
}

func newPitch(hz float64) pitch {
	hz = dsp.Clamp(hz, lowestPitch, highestPitch)
	return pitch{hz: hz, goal: hz, startKey: dsp.KeyOf(hz)}
}

// slideTo starts a slide at a constant speed in semitones, which takes some seconds.
func (p *pitch) slideTo(hz, seconds float64) {
	const quickest = 0.012 // s
	hz = dsp.Clamp(hz, lowestPitch, highestPitch)
	p.slide += 12 * math.Log2(p.goal/hz)
	p.goal, p.speed, p.moved = hz, math.Abs(p.slide)/max(seconds, quickest), true
}

// jump sets the bend without smoothing.
func (p *pitch) jump(bend float64) {
	p.bend = bend
	p.hz = p.at(p.slide)
}

// tick moves one control period on, and reports whether the pitch changed.
func (p *pitch) tick(bend, seconds float64) bool {
	if p.slide == 0 && p.bend == bend && !p.moved {
		return false
	}
	p.slide -= dsp.Clamp(p.slide, -p.speed*seconds, p.speed*seconds)
	p.moved = false
	p.jump(smooth(p.bend, bend))
	return true
}

// at returns the pitch in Hz with some semitones of the slide still to go.
func (p *pitch) at(slide float64) float64 {
	return dsp.Clamp(p.goal*math.Exp((slide+p.bend)*(math.Ln2/12)), lowestPitch, highestPitch)
}

// fretted returns the pitch with a slide moving in whole semitones.
func (p *pitch) fretted() float64 {
	if p.slide == 0 {
		return p.hz
	}
	return p.at(math.Round(p.slide))
}

// foldBelow lowers a pitch by octaves until a model can play it.
func foldBelow(hz, highest float64) float64 {
	for hz > highest {
		hz /= 2
	}
	return hz
}
