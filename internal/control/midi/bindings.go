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

// bindings gives each message that MIDI learn has bound to its knob or button.
type bindings struct {
	instrument control.Instrument
	bound      []bound
	learning   string            // the target that the next message is bound to
	learned    *settings.Binding // not yet reported
	recogniser *recogniser       // of the knob that was learned last; may be nil
}

// bound is a binding with its state. It has either a knob or a button.
type bound struct {
	settings.Binding
	knob   *knob
	button *button
}

// set keeps the state of the knobs and buttons that stay bound.
func (b *bindings) set(list []settings.Binding) {
	old := b.bound
	b.bound = nil
	for _, binding := range list {
		kept := slices.IndexFunc(old, func(o bound) bool { return o.Binding == binding })
		action, isAction := command.FindAction(binding.Target)
		switch param := control.Index(binding.Target); {
		case kept >= 0:
			b.bound = append(b.bound, old[kept])
		case isAction:
			b.bound = append(b.bound, bound{Binding: binding, button: &button{action: action}})
		case param >= 0 && binding.Sender == settings.Controller:
			k := &knob{param: param, position: math.NaN(), sent: math.NaN()}
			b.bound = append(b.bound, bound{Binding: binding, knob: k})
		}
	}
}

// scope says which bindings may hear a message.
type scope int

const (
	allBindings scope = iota
	// actionsOnly is for a channel that is left out. Pads are often on the drum channel, and should perform their
	// actions although the rest of it is not played.
	actionsOnly
)

// handle reports whether a message is bound, and so is not for the engine.
func (b *bindings) handle(at time.Time, m midiin.Message, s scope) (taken bool) {
	justLearned := b.learn(m, s)
	b.recognise(at, m)
	for _, o := range b.bound {
		if !hears(o.Binding, m) || s == actionsOnly && (o.button == nil || o.Channel == 0) {
			continue
		}
		taken = true
		switch {
		case o.button != nil:
			pressed := o.button.follow(o.Mode, m)
			if pressed && !justLearned {
				control.Perform(b.instrument, at, o.button.action)
			}
		case b.recogniser == nil || b.recogniser.Binding != o.Binding || b.recogniser.sure:
			o.knob.turn(b.instrument, at, o.Binding, m)
		}
	}
	return taken
}

// senderOf returns the kind of binding that could hear a message.
func senderOf(m midiin.Message) (sender settings.Sender, ok bool) {
	switch m.Kind() {
	case midiin.ControlChange:
		return settings.Controller, true
	case midiin.NoteOn, midiin.NoteOff:
		return settings.Key, true
	case midiin.ProgramChange:
		return settings.Program, true
	}
	return 0, false
}

func hears(b settings.Binding, m midiin.Message) bool {
	sender, ok := senderOf(m)
	isFine := b.Mode == settings.FourteenBit && int(m.Data1) == b.Number+settings.FineOffset
	onChannel := b.Channel == 0 || b.Channel == m.Channel()+1
	return ok && sender == b.Sender && onChannel && (int(m.Data1) == b.Number || isFine)
}

// learn binds a message to the target that is being learned, if it suits, and reports whether it did.
func (b *bindings) learn(m midiin.Message, s scope) bool {
	if b.learning == "" {
		return false
	}
	_, isAction := command.FindAction(b.learning)
	if isAction && !suitsAction(m) || !isAction && (s == actionsOnly || !suitsParam(m)) {
		return false
	}
	sender, _ := senderOf(m)
	binding := settings.Binding{Target: b.learning, Channel: m.Channel() + 1, Sender: sender, Number: int(m.Data1)}
	b.add(binding)
	b.learning, b.recogniser = "", nil
	if param := control.Index(binding.Target); param >= 0 && len(control.Params[param].Choices) != 2 {
		b.recogniser = &recogniser{Binding: binding}
	}
	return true
}

func (b *bindings) add(binding settings.Binding) {
	var all settings.MIDI
	for _, o := range b.bound {
		all.Bindings = append(all.Bindings, o.Binding)
	}
	all.Bind(binding)
	b.set(all.Bindings)
	b.learned = &binding
}

// recognise corrects the binding that was learned last, as its messages show what kind of knob it is.
func (b *bindings) recognise(at time.Time, m midiin.Message) {
	r := b.recogniser
	if r == nil || m.Kind() != midiin.ControlChange || m.Channel()+1 != r.Channel {
		return
	}
	before := r.Binding
	r.follow(at, int(m.Data1), m.Data2)
	if r.Binding != before {
		b.add(r.Binding)
	}
}

// configure takes the stored bindings. They may lag behind what has been learned, and the player may have chosen a
// knob's mode, which ends its recognition.
func (b *bindings) configure(stored settings.MIDI) {
	if r := b.recogniser; r != nil {
		binding, found := stored.Binding(r.Target)
		switch {
		case found && binding == r.Binding:
			r.stored = true
		case r.stored:
			b.recogniser = nil
		default:
			stored.Bind(r.Binding)
		}
	}
	b.set(stored.Bindings)
}

// suitsParam leaves out bank select, data entry, the prefix of a velocity, and the choosing of RPN and NRPN, which
// keyboards send by themselves.
func suitsParam(m midiin.Message) bool {
	const bankHigh, bankLow, dataHigh, dataLow, velocityPrefix, dataIncrement, rpnHigh = 0, 32, 6, 38, 88, 96, 101
	switch m.Data1 {
	case bankHigh, bankLow, dataHigh, dataLow, velocityPrefix:
		return false
	}
	free := m.Data1 < dataIncrement || m.Data1 > rpnHigh && m.Data1 <= settings.MaxController
	return m.Kind() == midiin.ControlChange && free
}

// suitsAction takes the press of a key, pad, pedal or program button. It leaves out the slide that an MPE
// controller sends before each note.
func suitsAction(m midiin.Message) bool {
	const slide = 74
	return isPress(m) || m.Kind() == midiin.ProgramChange || suitsParam(m) && m.Data1 != slide && m.Data2 >= pedalDown
}
