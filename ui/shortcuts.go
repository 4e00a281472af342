package ui

import (
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/ui/internal/look"
)

func (w *window) newShortcutCard() fyne.Widget {
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Keys and mouse")
		legends := w.keyboard.Legends
		last := legends[len(legends)-4:]
		for _, line := range [][2]string{
			{strings.Join(legends[:6], " ") + " …", "Play notes"},
			{last[0] + "  " + last[1], "Octave down, up"},
			{last[2] + "  " + last[3], "Softer, louder"},
			{"Space", "Sustain pedal"},
			{"Escape", "Panic"},
			{"Ctrl+Left, Right", "Previous, next preset"},
			{"Ctrl+Z, Ctrl+Y", "Undo, redo"},
			{"Drag, wheel, arrows", "Move a slider"},
			{"With Shift", "Move it finely"},
			{"Click, then type", "Enter a value"},
			{"Double-click", "Reset it"},
			{"Right-click", "MIDI learn, routing"},
		} {
			row := b.CutTop(25)
			p.Text(row.Column(0, 2, 0), line[0], look.Font(look.Body, look.Bright))
			p.Text(row.Column(1, 2, 0), line[1], look.Prose())
		}
	})
}
