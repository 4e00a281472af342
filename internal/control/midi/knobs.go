package midi

import (
	"math"
	"slices"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

const (
	// pickUpDistance is how near, in slider travel, a knob must come to take over.
	pickUpDistance = 2.0 / 127
	// valueLag is the longest that the instrument takes to show a value that it was given.
	valueLag = 200 * time.Millisecond
)

// knobs lets the controllers that MIDI learn has bound move their parameters.
type knobs struct {
	instrument control.Instrument
	bound      []knob
	learning   string            // the ID that the next controller is bound to
	learned    *settings.Binding // not yet reported
}

type knob struct {
	settings.Binding
	param    int
	position float64   // 0 to 1; NaN until it has moved
	sent     float64   // the value that it last set; NaN if none
	sentAt   time.Time // when that was
}

// bind keeps the state of the knobs that stay bound.
func (k *knobs) bind(bindings []settings.Binding) {
	old := k.bound
	k.bound = nil
	for _, b := range bindings {
		if i := slices.IndexFunc(old, func(n knob) bool { return n.Binding == b }); i >= 0 {
			k.bound = append(k.bound, old[i])
		} else if param := control.Index(b.Target); param >= 0 {
			k.bound = append(k.bound, knob{Binding: b, param: param, position: math.NaN(), sent: math.NaN()})
		}
	}
}

// learnable leaves out bank select, data entry, and the choosing of RPN and
// NRPN, which keyboards send by themselves.
func learnable(controller byte) bool {
	const bankHigh, bankLow, dataHigh, dataLow, dataIncrement, rpnHigh = 0, 32, 6, 38, 96, 101
	switch controller {
	case bankHigh, bankLow, dataHigh, dataLow:
		return false
	}
	return controller < dataIncrement || controller > rpnHigh && controller <= settings.MaxController
}

// handle reports whether a control change is bound, and so is not for the engine.
func (k *knobs) handle(at time.Time, m midiin.Message) (taken bool) {
	if k.learning != "" && learnable(m.Data1) {
		k.learned = &settings.Binding{Target: k.learning, Channel: m.Channel() + 1, Controller: int(m.Data1)}
		var all settings.MIDI
		for _, n := range k.bound {
			all.Bindings = append(all.Bindings, n.Binding)
		}
		all.Bind(*k.learned)
		k.bind(all.Bindings)
		k.learning = ""
	}
	for i := range k.bound {
		if n := &k.bound[i]; n.Controller == int(m.Data1) && (n.Channel == 0 || n.Channel == m.Channel()+1) {
			k.move(n, at, float64(m.Data2)/127)
			taken = true
		}
	}
	return taken
}

// move applies pick-up: a knob acts once it has reached or passed the value,
// and until something else changes the value. A switch follows at once, so that
// a pedal works on its first press.
func (k *knobs) move(n *knob, at time.Time, position float64) {
	param, value := control.Params[n.param], k.instrument.Value(n.param)
	slider := param.Position(value)
	passed := (position-slider)*(n.position-slider) <= 0
	reached := passed || math.Abs(position-slider) <= pickUpDistance || param.At(position) == value
	inControl := n.sent == value || at.Sub(n.sentAt) < valueLag
	n.position = position
	if reached || inControl || len(param.Choices) == 2 {
		n.sent, n.sentAt = param.At(position), at
		k.instrument.Do(at, command.Set(n.param, n.sent))
	}
}
