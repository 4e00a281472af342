package control

import (
	"fyne.io/fyne/v2"

	"stringphone/ui/internal/look"
)

// LineHeight is the height of a Line with the gap around it.
const LineHeight = FieldHeight + look.Gap

// Line is a labelled control in a form or among the settings.
type Line struct {
	Label  string
	Widget fyne.Widget
}

// Labelled returns a Line.
func Labelled(label string, widget fyne.Widget) Line { return Line{label, widget} }

// PlaceLines cuts lines from the top of a box.
func PlaceLines(p *look.Pen, b *look.Box, labelWidth float32, lines []Line) {
	for _, line := range lines {
		box := b.CutTop(LineHeight).Inset(0, look.Gap/2)
		p.Text(box.CutLeft(labelWidth), line.Label, look.Prose())
		p.Place(line.Widget, box)
	}
}
