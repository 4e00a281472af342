package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// sweptSection is a stereo filter section whose coefficients move in a straight line
// from one tick to the next. No section's step can lengthen its state vector, so no
// blend of two can either, and the filter is stable however fast it moves.
// The zero value is at rest, and jumps to its first design.
type sweptSection struct {
	from, to dsp.Section // at the start and at the end of this control period
	state    [2][2]float32
}

// aim gives the design to be reached by the next tick. It or hold is due at every tick.
func (s *sweptSection) aim(design dsp.Section) {
	s.from, s.to = s.to, design
	if s.from == (dsp.Section{}) {
		s.from = design
	}
}

// hold keeps the last design for another control period.
func (s *sweptSection) hold() { s.from = s.to }

func (s *sweptSection) run(buf dsp.Stereo, clock *dsp.Clock) {
	progress := dsp.Slope{Step: 1 / float32(clock.Period)}.From(clock.Phase)
	left, right := buf[0], buf[1][:len(buf[0])]
	section, moving := s.to, s.from != s.to
	for i := range left {
		if moving {
			section = s.from.Blend(s.to, progress.At(i))
		}
		left[i] = section.Step(left[i], &s.state[0])
		right[i] = section.Step(right[i], &s.state[1])
	}
	for c, state := range s.state {
		s.state[c] = [2]float32{dsp.Flush(state[0]), dsp.Flush(state[1])}
	}
}

// glide is one step of a one-pole smoother that covers the fraction lag of the way, and ends exactly on its goal.
func glide(value, goal, lag float64) float64 {
	const arrived = 1e-4
	if math.Abs(goal-value) < arrived {
		return goal
	}
	return dsp.Lerp(value, goal, lag)
}

// glideRatio is glide for a frequency, which moves by ratios.
func glideRatio(hz, goal, lag float64) float64 {
	if hz == goal {
		return goal
	}
	return goal * math.Exp(glide(math.Log(hz/goal), 0, lag))
}
