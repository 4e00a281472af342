package ui

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/internal/settings"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

// newPrograms returns the numbered list that MIDI program changes pick from.
func (w *window) newPrograms() fyne.Widget {
	chosen := -1
	programs := func() []string { return w.machine.MIDI.Programs }
	reorder := func(change func([]string) []string) {
		w.configure(func(s *settings.Settings) { s.MIDI.Programs = change(slices.Clone(s.MIDI.Programs)) })
	}
	listed := func(row int) bool { return row >= 0 && row < len(programs()) }
	moveButton := func(icon fyne.Resource, help string, by int) fyne.Widget {
		return control.NewButton(w.hub, control.Face{Icon: icon}, help, func() {
			reorder(func(list []string) []string {
				list[chosen], list[chosen+by] = list[chosen+by], list[chosen]
				return list
			})
			chosen += by
		}).With(enabled(func() bool { return listed(chosen) && listed(chosen+by) }))
	}
	const addHelp = "Put the present preset at the end of the list. It must have been saved."
	add := w.button("Add this sound", addHelp, func() {
		reorder(func(list []string) []string { return append(list, w.programName()) })
		chosen = len(programs()) - 1
	}).With(enabled(func() bool { return w.doc.Origin() != "" && len(programs()) < settings.MaxPrograms }))
	edits := []fyne.Widget{
		moveButton(theme.MoveUpIcon(), "Move the chosen program up.", -1),
		moveButton(theme.MoveDownIcon(), "Move the chosen program down.", 1),
		w.button("Remove", "Take the chosen program off the list. The preset is kept.", func() {
			reorder(func(list []string) []string { return slices.Delete(list, chosen, chosen+1) })
			chosen = min(chosen, len(programs())-1)
		}).With(enabled(func() bool { return listed(chosen) })),
	}
	enable := w.newSwitch("Whether MIDI program changes pick presets from this list.",
		func(s *settings.Settings) *bool { return &s.MIDI.ProgramChange })
	list := control.NewList(w.hub, "Number 1 is MIDI program 0.", control.Rows{
		Count:  func() int { return len(programs()) },
		Chosen: func() int { return chosen },
		Choose: func(row int) { chosen = row },
		Empty: "List presets in the order of your set, and switch this on. " +
			"A keyboard or a foot switch then picks them by number.",
		Draw: func(p *look.Pen, b look.Box, row int) {
			name, ink := programs()[row], look.Plain
			if entry, ok := w.catalog.Find(name); ok {
				name, ink = entry.Preset.Name, look.Bright.Or(session.Origin(entry) == w.doc.Origin(), look.Hands)
			}
			p.Text(b.CutLeft(30), strconv.Itoa(row+1), look.Font(look.Body, look.Faint))
			p.Text(b, name, look.Font(look.Body, ink))
		},
	})
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		beside, _ := drawCard(p, b, 0, "Program changes", look.Bright)
		p.Place(enable, beside.CutRight(enable.Width()).Inset(0, 3))
		b = b.Inset(cardMargin+gap, 2*cardMargin)
		b.CutTop(titleHeight - cardMargin)
		placeButtons(p, &b, len(edits), edits)
		placeButtons(p, &b, 1, []fyne.Widget{add})
		p.Place(list, b)
	})
}

// programName returns the shortest name under which the library finds the present preset.
func (w *window) programName() string {
	origin := w.doc.Origin()
	if entry, ok := w.catalog.Find(origin); ok {
		if first, _ := w.catalog.Find(entry.Name); session.Origin(first) == origin {
			return entry.Name
		}
	}
	return origin
}
