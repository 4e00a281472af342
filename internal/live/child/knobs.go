package child

import (
	"math"
	"slices"

	"stringphone/internal/live/link"
	"stringphone/internal/settings"
	"stringphone/midiin"
	"stringphone/presets"
)

// pickUpDistance is how near, in slider travel, a knob must come to take over.
const pickUpDistance = 2.0 / 127

// knobs holds every parameter's value, and lets bound controllers move them.
type knobs struct {
	params []presets.Param // the master volume is last
	values []float64
	index  map[string]int
	apply  func(param int, value float64)

	bound    []knob
	learning string
	learned  *settings.Binding // not yet reported
	changes  []link.Change     // likewise
}

type knob struct {
	settings.Binding
	param    int
	position float64 // 0 to 1; NaN until it has moved
	gave     float64 // the value that it last set; NaN if none
}

func newKnobs(apply func(param int, value float64)) *knobs {
	k := &knobs{params: append(presets.Params(), settings.MasterParam()), index: map[string]int{}, apply: apply}
	k.values = make([]float64, len(k.params))
	for i, p := range k.params {
		k.index[p.ID] = i
	}
	return k
}

func (k *knobs) master() int { return len(k.params) - 1 }

// load takes up a preset's values, which the engine gets by other means.
func (k *knobs) load(p *presets.Preset) {
	for i, param := range k.params[:k.master()] {
		k.values[i] = p.Get(param.ID)
	}
	k.changes = slices.DeleteFunc(k.changes, func(c link.Change) bool { return c.ID != settings.Master })
}

func (k *knobs) set(id string, value float64) {
	if i, ok := k.index[id]; ok {
		k.values[i] = value
		k.changes = slices.DeleteFunc(k.changes, func(c link.Change) bool { return c.ID == id })
		k.apply(i, value)
	}
}

// bind keeps the state of the knobs that stay bound.
func (k *knobs) bind(bindings []settings.Binding) {
	old := k.bound
	k.bound = nil
	for _, b := range bindings {
		if i := slices.IndexFunc(old, func(n knob) bool { return n.Binding == b }); i >= 0 {
			k.bound = append(k.bound, old[i])
		} else if param, ok := k.index[b.Target]; ok {
			k.bound = append(k.bound, knob{b, param, math.NaN(), math.NaN()})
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

// turn reports whether a control change is bound, and so is not for the engine.
func (k *knobs) turn(m midiin.Message) (taken bool) {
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
			k.move(n, float64(m.Data2)/127)
			taken = true
		}
	}
	return taken
}

// move applies pick-up: a knob acts once it has reached or passed the value,
// and until something else changes the value. A switch follows at once, so that
// a pedal works on its first press.
func (k *knobs) move(n *knob, position float64) {
	param, value := k.params[n.param], k.values[n.param]
	at := param.Position(value)
	reached := math.Abs(position-at) <= pickUpDistance || (position-at)*(n.position-at) <= 0 || param.At(position) == value
	n.position = position
	if !reached && n.gave != value && len(param.Choices) != 2 {
		return
	}
	if n.gave = param.At(position); n.gave != value {
		k.set(param.ID, n.gave)
		k.changes = append(k.changes, link.Change{ID: param.ID, Value: n.gave})
	}
}
