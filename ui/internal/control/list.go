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
	// Menu, if set, returns the items of a row's right-click menu.
	Menu func(row int) []*fyne.MenuItem
	// Mark, if set, takes the place of Choose for a click within MarkWidth of a row's left end.
	Mark func(row int)
}

// List shows rows that the pointer or the arrow keys choose from.
type List struct {
	focusable
	Scroller
	RowHeight  float32
	rows       Rows
	hoveredRow int
	lastChosen int // the chosen row when last drawn
}

const listRowHeight = 26

// MarkWidth is the width of the left end of a row, where a click can mark it.
const MarkWidth = 28

// NewList returns a list of rows.
func NewList(hub *Hub, help string, rows Rows) *List {
	l := &List{Scroller: Scroller{Moved: hub.Changed}, RowHeight: listRowHeight, rows: rows, lastChosen: -1}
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
	visible := max(int(b.H/l.RowHeight), 1)
	if chosen >= 0 && (chosen != l.lastChosen || visible != l.visible) {
		l.Reveal(min(chosen+1, count-1), visible) // what comes next, too
		l.Reveal(chosen, visible)
	}
	l.lastChosen = chosen
	first, end := l.VisibleRows(p, &b, count, l.RowHeight)
	for row := first; row < end; row++ {
		box := b.CutTop(l.RowHeight)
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
	l.hoveredRow = l.first + int(e.Position.Y/l.RowHeight)
	l.Refresh()
}

// rowAt returns the row at a point, if there is one.
func (l *List) rowAt(point fyne.Position) (row int, ok bool) {
	shown := int(point.Y / l.RowHeight)
	return l.first + shown, shown < l.visible && l.first+shown < l.rows.Count()
}

// Tapped implements fyne.Tappable.
func (l *List) Tapped(e *fyne.PointEvent) {
	l.Hub.Canvas.Focus(l)
	switch row, ok := l.rowAt(e.Position); {
	case !ok:
	case l.rows.Mark != nil && e.Position.X < MarkWidth:
		l.rows.Mark(row)
		l.Hub.Changed()
	default:
		l.choose(row)
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (l *List) TappedSecondary(e *fyne.PointEvent) {
	if row, ok := l.rowAt(e.Position); ok && l.rows.Menu != nil {
		l.Hub.showMenuAt(l, e.Position, l.rows.Menu(row))
	}
}

// TypedKey implements fyne.Focusable.
func (l *List) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeyUp || e.Name == fyne.KeyDown {
		l.choose(l.rows.Chosen() - arrowDirection(e.Name))
	}
}
