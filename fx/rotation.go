package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// rotation modulates the reverb by turning the outputs of its lines against each other, in pairs. A
// rotation keeps their energy, so the decay time stays as set. It keeps the room's modes moving, so that
// none stands out. It spreads every partial by the same hertz or two, where moving the lines' lengths
// would do little for low notes and detune high ones.
type rotation struct {
	amount   float64                // 0 to 1, as smoothed so far
	phases   [lineCount / 2]float64 // of each pair's swing, in cycles
	cos, sin [lineCount / 2]dsp.Ramp
	active   bool // in this control period
}

// swingRates are in Hz, in a room of size 1 or more. No two share a small ratio.
var swingRates = [lineCount / 2]float64{0.43, 0.79, 0.53, 0.97, 0.67, 1.13}

// tick moves the angles on by one control period of some frames and seconds.
func (r *rotation) tick(amount, size float64, frames int, seconds float64) {
	const (
		widest    = 3.0 // radians. At 2.4 none of a steady tone is left at its own frequency
		glideTime = 0.1 // s
	)
	r.active = r.amount > 0 || amount > 0
	if !r.active {
		return
	}
	r.amount = glide(r.amount, amount, dsp.Lag(seconds, glideTime))
	speed := 1 / math.Sqrt(min(size, 1)) // a small room's modes lie further apart
	for i, hz := range swingRates {
		r.phases[i] = math.Mod(r.phases[i]+speed*hz*seconds, 1)
		sin, cos := math.Sincos(widest * r.amount * math.Sin(2*math.Pi*r.phases[i]))
		r.cos[i].Aim(float32(cos), frames)
		r.sin[i].Aim(float32(sin), frames)
	}
}

// apply turns the start of each row, as many frames as scratch has. They begin at the given phase of the period.
func (r *rotation) apply(rows []float32, stride int, scratch []float32, phase int) {
	if !r.active {
		return
	}
	for i := range swingRates {
		a, b := rows[i*stride:][:len(scratch)], rows[(i+lineCount/2)*stride:][:len(scratch)]
		cos, sin := r.cos[i].From(phase), r.sin[i].From(phase)
		dsp.Scale(scratch, a, sin)
		dsp.Scale(a, a, cos)
		dsp.Accumulate(a, b, dsp.Slope{Start: -sin.Start, Step: -sin.Step})
		dsp.Scale(b, b, cos)
		dsp.Accumulate(b, scratch, dsp.Flat(1))
	}
}
