package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// section is a titled group of parameters.
type section struct {
	title    string
	prefixes []string // of its parameters' IDs; a whole ID in noteSections takes that parameter from the others
	accent   look.Color
	columns  int
	width    float32 // relative to the others in its row
}

// chain lists the signal chain in order.
func chain() []section {
	resonator := append([]string{"model", "body"}, parameter("model").Choices...)
	return []section{
		{"Input", []string{"input"}, look.Voice, 1, 1.4},
		{"Exciter", []string{"exciter"}, look.Voice, 2, 2.1},
		{"Resonator", resonator, look.Hands, 4, 4.3},
		{"Envelope", []string{"env"}, look.Hands, 3, 2.9},
		{"Formant", []string{"formant"}, look.Voice, 3, 2.9},
		{"Drive and wah", []string{"drive", "wah"}, look.Effect, 1, 1.3},
		{"Compressor", []string{"comp"}, look.Effect, 3, 3},
		{"Reverb", []string{"reverb"}, look.Effect, 2, 2.1},
		{"Output", []string{"output"}, look.Effect, 1, 1.1},
	}
}

// keysSection returns the section that is shown in the dock, outside the signal chain.
func keysSection() section {
	return section{title: "Keys", prefixes: []string{"keys", "voices"}, accent: look.Hands, columns: 2}
}

// sections returns every section. Each parameter is in exactly one.
func sections() []section {
	return slices.Concat(chain(), noteSections(), slices.Concat(effectSections()...), []section{keysSection()})
}

// params returns the section's parameters, for every model.
func (s section) params() []presets.Param {
	return slices.DeleteFunc(presets.Params(), func(p presets.Param) bool { return !s.contains(p.ID) })
}

func (s section) contains(id string) bool {
	prefix, _, _ := strings.Cut(id, ".")
	names := func(s section) bool { return slices.Contains(s.prefixes, id) }
	return names(s) || slices.Contains(s.prefixes, prefix) && !slices.ContainsFunc(noteSections(), names)
}

// parameter looks up an ID that is known to exist.
func parameter(id string) presets.Param {
	param, _ := presets.Lookup(id)
	return param
}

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
