package ui

import (
	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// grid is the controls of a section.
type grid struct {
	columns  int
	params   []presets.Param
	controls []fyne.Widget
}

func (w *window) newGrid(s section) *grid {
	g := &grid{columns: s.columns}
	for _, param := range s.params() {
		if param.ID != "model" { // which has tabs
			g.params = append(g.params, param)
			g.controls = append(g.controls, control.New(w.hub, param, s.accent, w.bind(param)))
		}
	}
	return g
}

// place cuts rows for a model's controls from the bottom of a box.
func (g *grid) place(p *look.Pen, b *look.Box, model string, rowHeight float32) {
	var shown []fyne.Widget
	for i, param := range g.params {
		if param.AppliesTo(model) {
			shown = append(shown, g.controls[i])
		}
	}
	rows := (len(shown) + g.columns - 1) / g.columns
	area := b.CutBottom(min(float32(rows)*rowHeight, b.H))
	for i, widget := range shown {
		p.Place(widget, area.Row(i/g.columns, rows, 0).Column(i%g.columns, g.columns, 0))
	}
}
