package ui

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const (
	cardRadius  = 8
	titleHeight = 28
	cardMargin  = 3 // inside a card, to its controls, which have a margin of their own
)

// section is one stage of the signal chain.
type section struct {
	title    string
	prefixes []string // of its parameters' IDs
	accent   look.Color
	columns  int
	width    float32 // relative to the others in its row
}

// sections lists the signal chain in order, and then the keys.
func sections() []section {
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
		{"Keys", []string{"keys", "voices"}, look.Hands, 2, 2},
	}
}

// params returns the section's parameters, for every model.
func (s section) params() []presets.Param {
	return slices.DeleteFunc(presets.Params(), func(p presets.Param) bool { return !s.holds(p.ID) })
}

func (s section) holds(id string) bool {
	prefix, _, _ := strings.Cut(id, ".")
	return slices.Contains(s.prefixes, prefix)
}

// parameter looks up an ID that is known to exist.
func parameter(id string) presets.Param {
	param, _ := presets.Lookup(id)
	return param
}

// drawCard draws a titled card, with its place in the chain unless that is 0.
// It returns the rest of the title row, and the space below.
func drawCard(p *look.Pen, b look.Box, place int, title string, accent look.Color) (beside, body look.Box) {
	p.Card(b, cardRadius, look.Panel)
	b = b.Inset(cardMargin, 0)
	b.CutBottom(cardMargin + 1)
	beside = b.CutTop(titleHeight).Inset(gap+1, 0)
	if place > 0 {
		badge := beside.CutLeft(16).Centred(16, 16)
		p.Fill(badge, 8, look.Panel.Mix(accent, 0.22))
		p.Text(badge, strconv.Itoa(place), look.Font(look.Tiny, accent).Strong().Centre())
		beside.CutLeft(gap)
	}
	beside.CutLeft(p.Text(beside, title, look.Font(look.Body, accent).Strong()) + 2*gap)
	return beside, b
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
			g.add(param, control.New(w.hub, param, s.accent, w.bind(param)))
		}
	}
	return g
}

func (g *grid) add(param presets.Param, widget fyne.Widget) {
	g.params, g.controls = append(g.params, param), append(g.controls, widget)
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
