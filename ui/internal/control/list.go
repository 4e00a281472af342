package control

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"stringphone/ui/internal/look"
)

// Rows is the content of a List.
type Rows struct {
	Count  func() int
	Chosen func() int // -1 for none
	Choose func(row int)
	Draw   func(p *look.Pen, b look.Box, row int)
	Empty  string // shown when there is no row
}

// List shows rows that the pointer or the arrow keys choose from.
type List struct {
	focusable
	Scroller
	rows       Rows
	hoveredRow int
	lastChosen int // the chosen row when last drawn
}

const listRowHeight = 26 // height

// NewList returns a list of rows.
func NewList(hub *Hub, help string, rows Rows) *List {
	l := &List{Scroller: Scroller{Moved: hub.Changed}, rows: rows, lastChosen: -1}
	l.Hub, l.Help = hub, help
	l.Init(l, l.draw)
	return l
}

func (l *List) draw(p *look.Pen, b look.Box) {
	count, chosen := l.rows.Count(), l.rows.Chosen()
	if count == 0 {
		b = b.Inset(8, 4)
		p.Paragraph(&b, l.rows.Empty, look.Font(look.Body, look.Faint))
		return
	}
	if chosen != l.lastChosen && chosen >= 0 {
		l.Reveal(chosen, int(b.H/listRowHeight))
	}
	l.lastChosen = chosen
	first, end := l.VisibleRows(p, &b, count, listRowHeight)
	for row := first; row < end; row++ {
		box := b.CutTop(listRowHeight)
		if row == chosen {
			p.Framed(box, 4, look.Panel.Mix(look.Hands, 0.2), look.Clear.Or(l.focused, look.Hands.Alpha(0.6)))
		} else if l.Hovered && row == l.hoveredRow {
			p.Fill(box, 4, look.Raised)
		}
		l.rows.Draw(p, box.Inset(8, 0), row)
	}
}

func (l *List) choose(row int) {
	if row >= 0 && row < l.rows.Count() {
		l.rows.Choose(row)
		l.Hub.Changed()
	}
}

// MouseMoved implements desktop.Hoverable.
func (l *List) MouseMoved(e *desktop.MouseEvent) {
	l.hoveredRow = l.first + int(e.Position.Y/listRowHeight)
	l.Refresh()
}

// Tapped implements fyne.Tappable.
func (l *List) Tapped(e *fyne.PointEvent) {
	l.Hub.Canvas.Focus(l)
	if row := int(e.Position.Y / listRowHeight); row < l.visible {
		l.choose(l.first + row)
	}
}

// TypedKey implements fyne.Focusable.
func (l *List) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeyUp || e.Name == fyne.KeyDown {
		l.choose(l.rows.Chosen() - arrowDirection(e.Name))
	}
}
