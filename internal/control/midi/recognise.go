package midi

import (
	"time"

	"stringphone/internal/settings"
)

const (
	// pairGap is the longest time between the halves of a 14-bit value.
	pairGap = 10 * time.Millisecond
	// usualSteps is the most that an encoder sends in one message at an ordinary speed.
	usualSteps = 15
	// absoluteRun is how many values, each unlike the last, show that a knob is not an encoder.
	absoluteRun = 6
)

// recogniser finds the mode of a knob that has just been learned. A 14-bit knob sends two controllers together. An
// encoder keeps to a few values and repeats them, which a knob that sends its position does not.
type recogniser struct {
	settings.Binding
	sure   bool // the knob may move its parameter
	stored bool // the settings have come back with this binding

	count     int // values so far
	last      byte
	low, high bool // it has sent a value just above 0, and one just above 64

	previous   int // the last controller on the channel
	previousAt time.Time
}

// follow takes a control change on the knob's channel.
func (r *recogniser) follow(at time.Time, controller int, value byte) {
	coarse := r.Number % settings.FineOffset
	paired := r.Number < 2*settings.FineOffset && r.previous == coarse && controller == coarse+settings.FineOffset &&
		at.Sub(r.previousAt) < pairGap
	r.previous, r.previousAt = controller, at
	switch {
	case paired:
		r.choose(settings.FourteenBit, coarse)
	case controller != r.Number, r.Mode == settings.FourteenBit, r.sure && r.Mode == settings.Absolute:
	default:
		r.followValue(value)
	}
}

func (r *recogniser) followValue(value byte) {
	within := func(mode settings.Mode) bool {
		n := steps(mode, value)
		return n != 0 && max(n, -n) <= usualSteps
	}
	nearEnds, nearCentre := within(settings.TwosComplement), within(settings.BinaryOffset)
	r.low, r.high = r.low || nearEnds && value < centreValue, r.high || nearCentre && value > centreValue
	repeats := r.count > 0 && value == r.last
	r.count++
	r.last = value
	switch {
	case r.sure: // until an encoder has been turned both ways, signed bit looks like one of the others
		if r.low && r.high {
			r.choose(settings.SignedBit, r.Number)
		}
	case repeats && r.low && r.high:
		r.choose(settings.SignedBit, r.Number)
	case repeats && nearEnds:
		r.choose(settings.TwosComplement, r.Number)
	case repeats && nearCentre:
		r.choose(settings.BinaryOffset, r.Number)
	case !nearEnds && !nearCentre && value != centreValue, r.count >= absoluteRun:
		r.choose(settings.Absolute, r.Number)
	}
}

func (r *recogniser) choose(mode settings.Mode, controller int) {
	r.stored = r.stored && mode == r.Mode && controller == r.Number
	r.Mode, r.Number, r.sure = mode, controller, true
}
