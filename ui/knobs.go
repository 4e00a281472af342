package ui

import (
	"fmt"

	"fyne.io/fyne/v2"

	"stringphone/internal/command"
	"stringphone/internal/notename"
	"stringphone/internal/settings"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// newKnobList returns the knobs, pedals, pads and keys that have been learned.
func (w *window) newKnobList() fyne.Widget {
	row := -1
	chosen := func() (binding settings.Binding, ok bool) {
		if row < 0 || row >= len(w.machine.MIDI.Bindings) {
			return binding, false
		}
		return w.machine.MIDI.Bindings[row], true
	}
	const help = "The knobs and pedals that you have taught. They stay when the preset changes."
	list := control.NewList(w.hub, help, control.Rows{
		Count:  func() int { return len(w.machine.MIDI.Bindings) },
		Chosen: func() int { return row },
		Choose: func(clicked int) { row = clicked },
		Empty: "Right-click any control, choose MIDI learn, and turn a knob. " +
			"A knob takes over once it reaches the present value, so nothing jumps. " +
			"A pedal, pad or key can perform an action, such as Next preset.",
		Draw: func(p *look.Pen, b look.Box, row int) {
			knob := w.machine.MIDI.Bindings[row]
			b.CutRight(p.Text(b, knobName(knob), look.Font(look.Small, look.Good).Right()) + gap)
			p.Text(b, targetName(knob.Target), look.Font(look.Body, look.Bright))
		},
	})
	forget := w.button("Forget", "Forget the chosen knob or pedal.", func() {
		binding, _ := chosen()
		w.unbind(binding.Target)
		row = -1
	}).With(enabled(func() bool {
		_, ok := chosen()
		return ok
	}))
	learn := control.NewPicker(w.hub, "Choose an action, and then press the pedal, pad or key that is to perform it.",
		func() string { return "Learn an action" }, w.actionMenu)
	mode := w.newModePicker(chosen)
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Learned knobs and pedals")
		placeButtons(p, &b, 2, []fyne.Widget{learn, forget})
		if binding, ok := chosen(); ok && binding.Sender == settings.Controller {
			placeButtons(p, &b, 1, []fyne.Widget{mode})
		}
		p.Place(list, b)
	})
}

// actionMenu lists the actions, with a tick on those that are bound.
func (w *window) actionMenu() (items []*fyne.MenuItem) {
	for _, action := range command.Actions {
		_, bound := w.machine.MIDI.Binding(action.Name)
		learn := func() { w.sound.Learn(action.Name) }
		items = append(items, &fyne.MenuItem{Label: action.Label, Checked: bound, Action: learn})
	}
	return items
}

// modesOf returns the modes that a controller's binding can have, and their names.
func modesOf(b settings.Binding) (modes []settings.Mode, names map[settings.Mode]string) {
	if _, isAction := command.FindAction(b.Target); isAction {
		return []settings.Mode{settings.Absolute, settings.Latching}, map[settings.Mode]string{
			settings.Absolute: "Momentary switch", settings.Latching: "Latching switch",
		}
	}
	modes = []settings.Mode{settings.Absolute, settings.TwosComplement, settings.BinaryOffset, settings.SignedBit}
	if b.Number < settings.FineOffset {
		modes = append(modes, settings.FourteenBit)
	}
	return modes, map[settings.Mode]string{
		settings.Absolute: "Knob or fader", settings.FourteenBit: "14-bit knob or fader",
		settings.TwosComplement: "Encoder: 1 up, 127 down", settings.BinaryOffset: "Encoder: 65 up, 63 down",
		settings.SignedBit: "Encoder: 1 up, 65 down",
	}
}

func (w *window) newModePicker(chosen func() (settings.Binding, bool)) fyne.Widget {
	name := func() string {
		binding, _ := chosen()
		_, names := modesOf(binding)
		return names[binding.Mode]
	}
	menu := func() (items []*fyne.MenuItem) {
		binding, _ := chosen()
		modes, names := modesOf(binding)
		for _, mode := range modes {
			choose := func() { w.configure(func(s *settings.Settings) { s.MIDI.SetMode(binding, mode) }) }
			items = append(items, &fyne.MenuItem{Label: names[mode], Checked: mode == binding.Mode, Action: choose})
		}
		return items
	}
	return control.NewPicker(w.hub, "What the chosen controller sends. Change it if the knob jumps, or if a "+
		"switch acts only at every second press.", name, menu)
}

func knobName(b settings.Binding) string {
	name := fmt.Sprintf("CC %d", b.Number)
	switch {
	case b.Sender == settings.Key:
		name = notename.Of(b.Number)
	case b.Sender == settings.Program:
		name = fmt.Sprintf("Program %d", b.Number+1)
	case b.Mode == settings.FourteenBit:
		name = fmt.Sprintf("CC %d+%d", b.Number, b.Number+settings.FineOffset)
	}
	if b.Channel == 0 {
		return name
	}
	return fmt.Sprintf("%s on channel %d", name, b.Channel)
}

// learningAdvice says what to do while MIDI learn waits.
func learningAdvice(target string) string {
	what := "Move a knob or fader to control"
	if _, isAction := command.FindAction(target); isAction {
		what = "Press a pedal, pad or key for"
	}
	return fmt.Sprintf("%s “%s”. Escape gives up.", what, targetName(target))
}
