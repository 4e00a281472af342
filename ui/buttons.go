package ui

import (
	"fyne.io/fyne/v2"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const buttonHeight = control.ButtonHeight

func (w *window) button(text, help string, action func()) *control.Button {
	return control.NewButton(w.hub, control.Face{Text: text}, help, action)
}

func (w *window) iconButton(icon fyne.Resource, help string, action func()) *control.Button {
	return control.NewButton(w.hub, control.Face{Icon: icon, Flat: true}, help, action)
}

// enabled returns a Button's Update that greys it unless a condition holds.
func enabled(condition func() bool) func(*control.Face) {
	return func(f *control.Face) { f.Disabled = !condition() }
}

// placeButtons cuts a grid of buttons from the bottom of a box.
func placeButtons(p *look.Pen, b *look.Box, columns int, buttons []fyne.Widget) {
	rows := (len(buttons) + columns - 1) / columns
	area := b.CutBottom(float32(rows)*(buttonHeight+gap) - gap)
	b.CutBottom(gap)
	for i, button := range buttons {
		p.Place(button, area.Row(i/columns, rows, gap).Column(i%columns, columns, gap))
	}
}
