package ui

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

// runningOrder returns the presets that the Perform page steps through, and what they are: the
// program list, or with none the whole library.
func (w *window) runningOrder() (title string, names []string) {
	if programs := w.machine.MIDI.Programs; len(programs) > 0 {
		return "Programs", programs
	}
	for _, entry := range w.catalog.All() {
		names = append(names, session.Origin(entry))
	}
	return "Presets", names
}

// placeInOrder returns the row of the present preset in a running order, or -1. Of a preset that
// is listed twice, it is the row that was last opened, or else the first after that.
func (w *window) placeInOrder(names []string) int {
	current, _ := w.catalog.Find(w.doc.Origin())
	for i := range names {
		row := (w.lastRow + i) % len(names)
		if names[row] == w.doc.Origin() || len(w.machine.MIDI.Programs) > 0 && w.isNameOf(current, names[row]) {
			return row
		}
	}
	return -1
}

// nextRow returns the row after (1) or before (-1) the present preset's, wrapping at the ends and
// passing over a preset that is missing.
func (w *window) nextRow(names []string, direction int) int {
	row := w.placeInOrder(names)
	if row < 0 && direction < 0 {
		row = 0
	}
	for range names {
		row = (row + direction + len(names)) % len(names)
		if _, found := w.programTitle(names[row]); found {
			break
		}
	}
	return row
}

func (w *window) openRow(names []string, row int) {
	w.lastRow = row
	w.openOnStage(names[row])
}

// openOnStage opens a preset. Moving the Perform page's own controls is part of playing, so it asks
// only about other changes.
func (w *window) openOnStage(origin string) {
	entry, err := w.catalog.Library.Open(origin)
	if err != nil || w.doc.UnsavedBeyond(slices.Concat(macroIDs, noteIDs)) {
		w.open(origin)
		return
	}
	w.loadWithoutAsking(entry)
}

// stepPreset opens the next (1) or the previous (-1) preset among those in sight: the Presets page's
// list, the Perform page's running order, or on any other page the whole library.
func (w *window) stepPreset(direction int) {
	entries := w.catalog.All()
	switch {
	case w.page == performPage:
		_, names := w.runningOrder()
		w.openRow(names, w.nextRow(names, direction))
		return
	case w.page == presetsPage && len(w.catalog.Shown) > 0 && !w.dock.enlarged:
		entries = w.catalog.Shown
	}
	w.open(session.Origin(session.Neighbour(entries, w.doc.Origin(), direction)))
}

// newRunningOrder returns the Perform page's list, over a button that names what comes next.
func (w *window) newRunningOrder(scale *float32) fyne.Widget {
	var title string
	var names []string
	size := func() float32 { return look.TextSize(15**scale, look.Body, 24) }
	const help = "Click a preset to play it. The Presets page makes a program list, in the order of your set."
	list := control.NewList(w.hub, help, control.Rows{
		Count:  func() int { return len(names) },
		Chosen: func() int { return w.placeInOrder(names) },
		Choose: func(row int) { w.openRow(names, row) },
		Draw: func(p *look.Pen, b look.Box, row int) {
			if len(w.machine.MIDI.Programs) > 0 {
				p.Text(b.CutLeft(2*size()), strconv.Itoa(row+1), look.Font(size(), look.Faint))
			}
			name, found := w.programTitle(names[row])
			p.Text(b, name, look.Font(size(), look.Bright.Or(!found, look.Alarm)))
		},
	})
	previous := control.NewButton(w.hub, control.Face{Icon: theme.NavigateBackIcon()},
		"Previous preset (Ctrl+Left).", func() { w.stepPreset(-1) })
	next := w.button("", "Next preset (Ctrl+Right).", func() { w.stepPreset(1) })
	next.Ink = look.Hands
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		const titled = 190 // the height from which there is room for a title
		title, names = w.runningOrder()
		if b.H >= titled {
			b = drawPlainCard(p, b, title)
		} else {
			p.Card(b, cardRadius, look.Panel)
			b = b.Inset(gap, gap)
		}
		name, _ := w.programTitle(names[w.nextRow(names, 1)])
		next.Text, next.TextSize, previous.TextSize = "Next: "+name, size(), size()
		row := b.CutBottom(2.3 * size())
		p.Place(previous, row.CutLeft(row.H))
		row.CutLeft(gap)
		p.Place(next, row)
		b.CutBottom(gap)
		list.RowHeight = 1.8 * size()
		p.Place(list, b)
	})
}
