package midi

import (
	"math"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

const (
	// pickUpDistance is how near, in slider travel, a knob must come to take over.
	pickUpDistance = 2.0 / fullValue
	// valueLag is the longest that the instrument takes to show a value that it was given.
	valueLag = 200 * time.Millisecond
	// mostSteps is more than a hand turns an encoder in one message. A larger number is in another encoding.
	mostSteps   = 40
	centreValue = 64
)

// knob is a controller that moves a parameter.
type knob struct {
	param        int
	position     float64   // 0 to 1; NaN until it has moved
	sent         float64   // the value that it last set; NaN if none
	sentAt       time.Time // when that was
	coarse, fine byte      // the halves of a 14-bit pair
	hasCoarse    bool
}

func (k *knob) turn(instrument control.Instrument, at time.Time, b settings.Binding, m midiin.Message) {
	switch b.Mode {
	case settings.TwosComplement, settings.BinaryOffset, settings.SignedBit:
		k.step(instrument, at, steps(b.Mode, m.Data2))
	case settings.FourteenBit:
		k.takeHalf(int(m.Data1) == b.Number, m.Data2)
		if k.hasCoarse {
			k.move(instrument, at, float64(int(k.coarse)<<7|int(k.fine))/(1<<14-1))
		}
	default:
		k.move(instrument, at, float64(m.Data2)/fullValue)
	}
}

// takeHalf notes one half of a 14-bit value. Until the fine half follows a new coarse one, it is taken to be the
// nearest to the old value, so that a slow turn never steps back.
func (k *knob) takeHalf(isCoarse bool, value byte) {
	if !isCoarse {
		k.fine = value
		return
	}
	if value > k.coarse {
		k.fine = 0
	} else if value < k.coarse {
		k.fine = fullValue
	}
	k.coarse, k.hasCoarse = value, true
}

// steps returns how far an encoder has turned up. Some send 0 or 64 between their steps.
func steps(mode settings.Mode, value byte) int {
	n := int(value)
	switch {
	case mode == settings.BinaryOffset:
		n -= centreValue
	case n < centreValue:
	case mode == settings.SignedBit:
		n = centreValue - n
	default:
		n -= 2 * centreValue
	}
	if max(n, -n) > mostSteps {
		return 0
	}
	return n
}

// inControl reports whether nothing else has changed the parameter since the knob did.
func (k *knob) inControl(at time.Time, value float64) bool {
	return k.sent == value || at.Sub(k.sentAt) < valueLag
}

// step moves the slider from where it is. A step is 1/127 of its travel, or one whole number if that is more.
func (k *knob) step(instrument control.Instrument, at time.Time, count int) {
	if count == 0 {
		return
	}
	param, value := control.Params[k.param], instrument.Value(k.param)
	if !k.inControl(at, value) {
		k.position = param.Position(value)
	}
	size := 1.0 / fullValue
	if param.Integer {
		size = max(size, 1/(param.Max-param.Min))
	}
	k.position = min(max(k.position+size*float64(count), 0), 1)
	k.send(instrument, at)
}

// move applies pick-up: a knob acts once it has reached or passed the value,
// and until something else changes the value. A switch follows at once, so that
// a pedal works on its first press.
func (k *knob) move(instrument control.Instrument, at time.Time, position float64) {
	param, value := control.Params[k.param], instrument.Value(k.param)
	slider := param.Position(value)
	passed := (position-slider)*(k.position-slider) <= 0
	reached := passed || math.Abs(position-slider) <= pickUpDistance || param.At(position) == value
	k.position = position
	if reached || k.inControl(at, value) || len(param.Choices) == 2 {
		k.send(instrument, at)
	}
}

func (k *knob) send(instrument control.Instrument, at time.Time) {
	k.sent, k.sentAt = control.Params[k.param].At(k.position), at
	instrument.Do(at, command.Set(k.param, k.sent))
}
