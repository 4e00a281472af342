package ui

import (
	"fyne.io/fyne/v2"

	"stringphone/ui/internal/look"
)

// effectSections returns the rows of the Effects page: the effects that the Sound page has no room
// for, then the sources that move things.
func effectSections() [][]section {
	return [][]section{{
		{"Filter", []string{"filter"}, look.Effect, 2, 1},
		{"Equalizer", []string{"eq"}, look.Effect, 2, 1},
		{"Chorus", []string{"chorus"}, look.Effect, 2, 1},
		{"Delay", []string{"delay"}, look.Effect, 2, 1},
		{"Space", []string{"space"}, look.Effect, 2, 1},
	}, {
		{"Macros", []string{"macro"}, look.Routed, 2, 1},
		{"LFO 1", []string{"lfo1"}, look.Routed, 2, 1},
		{"LFO 2", []string{"lfo2"}, look.Routed, 2, 1},
	}}
}

// newEffectsPage returns the Effects page.
func (w *window) newEffectsPage() fyne.Widget {
	const rowHeight = 38
	rows, grids := effectSections(), map[string]*grid{}
	for _, row := range rows {
		for _, s := range row {
			grids[s.title] = w.newGrid(s)
		}
	}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		for r, row := range rows {
			for c, s := range row {
				_, body := drawCard(p, b.Row(r, len(rows), gap).Column(c, len(row), gap), 0, s.title, s.accent)
				grids[s.title].place(p, &body, w.doc.Preset().Model(), rowHeight)
			}
		}
	})
}
