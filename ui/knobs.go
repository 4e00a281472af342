package ui

import (
	"fyne.io/fyne/v2"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// newKnobList returns the MIDI controllers that have been learned.
func (w *window) newKnobList() fyne.Widget {
	chosen := -1
	list := control.NewList(w.hub, "The knobs that you have taught. They stay when the preset changes.", control.Rows{
		Count:  func() int { return len(w.machine.MIDI.Bindings) },
		Chosen: func() int { return chosen },
		Choose: func(row int) { chosen = row },
		Empty: "Right-click any control, choose MIDI learn, and turn a knob. " +
			"A knob takes over once it reaches the present value, so nothing jumps.",
		Draw: func(p *look.Pen, b look.Box, row int) {
			knob := w.machine.MIDI.Bindings[row]
			b.CutRight(p.Text(b, knobName(knob), look.Font(look.Small, look.Good).Right()) + gap)
			p.Text(b, targetName(knob.Target), look.Font(look.Body, look.Bright))
		},
	})
	forget := w.button("Forget", "Forget the chosen knob.", func() {
		w.unbind(w.machine.MIDI.Bindings[chosen].Target)
		chosen = -1
	}).With(enabled(func() bool { return chosen >= 0 && chosen < len(w.machine.MIDI.Bindings) }))
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Learned knobs")
		placeButtons(p, &b, 1, []fyne.Widget{forget})
		p.Place(list, b)
	})
}
