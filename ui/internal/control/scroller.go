package control

import (
	"fyne.io/fyne/v2"

	"stringphone/ui/internal/look"
)

// Scroller chooses which of many equal rows are in view, for the widget that embeds it.
type Scroller struct {
	Moved func()

	first, visible, count int
	height                float32
	wheel                 Wheel
}

// VisibleRows returns the rows that fit a box. If some do not, it cuts a scroll bar from it.
func (s *Scroller) VisibleRows(p *look.Pen, b *look.Box, count int, rowHeight float32) (first, end int) {
	s.count, s.height, s.visible = count, b.H, max(int(b.H/rowHeight), 1)
	s.first = max(min(s.first, count-s.visible), 0)
	if count > s.visible {
		bar, perRow := b.CutRight(10).Inset(3, 0), b.H/float32(count)
		p.Fill(bar, 2, look.Grid)
		thumb := look.Box{X: bar.X, Y: bar.Y + perRow*float32(s.first), W: bar.W, H: max(perRow*float32(s.visible), 8)}
		p.Fill(thumb, 2, look.Faint)
	}
	return s.first, min(s.first+s.visible, count)
}

// Reveal scrolls as little as will put a row among the visible ones.
func (s *Scroller) Reveal(row, visible int) { s.first = max(min(s.first, row), row-visible+1) }

// Scrolled implements fyne.Scrollable.
func (s *Scroller) Scrolled(e *fyne.ScrollEvent) {
	s.first -= 2 * s.wheel.Notches(e)
	s.Moved()
}

// Dragged implements fyne.Draggable: the view centres on the pointer's place along the bar.
func (s *Scroller) Dragged(e *fyne.DragEvent) {
	s.first = int(e.Position.Y/s.height*float32(s.count)) - s.visible/2
	s.Moved()
}

// DragEnd implements fyne.Draggable.
func (s *Scroller) DragEnd() {}

// Wheel turns scrolling into whole notches, however finely it arrives.
type Wheel struct{ remainder float32 }

// Notches returns how many notches up a scroll event completes.
func (w *Wheel) Notches(e *fyne.ScrollEvent) int {
	const notch = 25 // Fyne's units for one click of a mouse wheel
	// Fyne turns the wheel sideways while Shift is down.
	w.remainder += (e.Scrolled.DY + e.Scrolled.DX) / notch
	whole := int(w.remainder)
	w.remainder -= float32(whole)
	return whole
}
