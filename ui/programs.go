package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/internal/settings"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// newPrograms returns the numbered list that MIDI program changes pick from.
func (w *window) newPrograms() fyne.Widget {
	chosen := -1
	programs := func() []string { return w.machine.MIDI.Programs }
	listed := func(row int) bool { return row >= 0 && row < len(programs()) }
	moveButton := func(icon fyne.Resource, help string, by int) fyne.Widget {
		return control.NewButton(w.hub, control.Face{Icon: icon}, help, func() {
			w.editPrograms(func(list []string) []string {
				list[chosen], list[chosen+by] = list[chosen+by], list[chosen]
				return list
			})
			chosen += by
		}).With(enabled(func() bool { return listed(chosen) && listed(chosen+by) }))
	}
	const addHelp = "Put the present preset at the end of the list. It must have been saved."
	add := w.button("Add this sound", addHelp, func() {
		w.addProgram(w.programName())
		chosen = len(programs()) - 1
	}).With(enabled(func() bool { return w.doc.Origin() != "" && len(programs()) < settings.MaxPrograms }))
	edits := []fyne.Widget{
		moveButton(theme.MoveUpIcon(), "Move the chosen program up.", -1),
		moveButton(theme.MoveDownIcon(), "Move the chosen program down.", 1),
		w.button("Remove", "Take the chosen program off the list. The preset is kept.", func() {
			w.editPrograms(func(list []string) []string { return slices.Delete(list, chosen, chosen+1) })
			chosen = min(chosen, len(programs())-1)
		}).With(enabled(func() bool { return listed(chosen) })),
	}
	enable := w.newSwitch("Whether MIDI program changes pick presets from this list.",
		func(s *settings.Settings) *bool { return &s.MIDI.ProgramChange })
	list := control.NewList(w.hub, "Number 1 is MIDI program 0.", control.Rows{
		Count:  func() int { return len(programs()) },
		Chosen: func() int { return chosen },
		Choose: func(row int) { chosen = row },
		Empty: "List presets in the order of your set. The Perform page steps through them, " +
			"and with this switched on, MIDI program changes pick them.",
		Draw: func(p *look.Pen, b look.Box, row int) {
			name, found := w.programTitle(programs()[row])
			ink := look.Bright.Or(!found, look.Alarm).Or(found && name == w.doc.Preset().Name, look.Hands)
			p.Text(b.CutLeft(30), strconv.Itoa(row+1), look.Font(look.Body, look.Faint))
			p.Text(b, name, look.Font(look.Body, ink))
		},
	})
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		beside, _ := drawCard(p, b, "Programs", look.Bright)
		p.Place(enable, beside.CutRight(enable.Width()).Inset(0, 3))
		b = b.Inset(cardMargin+gap, 2*cardMargin)
		b.CutTop(titleHeight - cardMargin)
		placeButtons(p, &b, len(edits), edits)
		placeButtons(p, &b, 1, []fyne.Widget{add})
		p.Place(list, b)
	})
}

// editPrograms changes a copy of the program list.
func (w *window) editPrograms(change func([]string) []string) {
	if next := change(slices.Clone(w.machine.MIDI.Programs)); !slices.Equal(next, w.machine.MIDI.Programs) {
		w.configure(func(s *settings.Settings) { s.MIDI.Programs = next })
	}
}

func (w *window) addProgram(name string) {
	w.editPrograms(func(list []string) []string { return append(list, name) })
}

// programName returns the shortest name under which the library finds the present preset.
func (w *window) programName() string {
	if entry, ok := w.catalog.Find(w.doc.Origin()); ok {
		return w.catalog.Key(entry)
	}
	return w.doc.Origin()
}

// programTitle returns what to call a preset of the program list, and whether it can be found.
func (w *window) programTitle(name string) (title string, found bool) {
	if entry, ok := w.catalog.Find(name); ok {
		return w.catalog.Title(entry), true
	}
	if _, err := os.Stat(name); err != nil {
		return filepath.Base(name) + " (missing)", false
	}
	return filepath.Base(name), true
}
