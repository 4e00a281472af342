package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// newSourcesColumn returns the side of the Routing page: the macros and the LFOs, or else what has
// been learned from MIDI.
func (w *window) newSourcesColumn() fyne.Widget {
	var panels []*panel
	for _, s := range sourceSections() {
		panels = append(panels, w.newPanel(s, nil))
	}
	name := w.button("Name…", "Give the four macros the names that the Perform page shows.",
		func() { w.nameMacros(macroIDs...) })
	name.TextSize, panels[0].option = look.Small, name
	var showsLearned bool
	tabs := control.NewSwitch(w.hub, "The sources that the preset has, or the MIDI controls that you have taught.",
		"Macros and LFOs", "MIDI learn", func() bool { return showsLearned }, func(on bool) { showsLearned = on })
	learned := w.newKnobList()
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		const roomy = 520 // the height from which both fit
		if b.H >= roomy {
			p.Place(learned, b.CutBottom(0.4*b.H))
			b.CutBottom(gap)
		} else {
			p.Place(tabs, b.CutTop(24))
			b.CutTop(gap / 2)
			if showsLearned {
				p.Place(learned, b)
				return
			}
		}
		for i, c := range panels {
			p.Place(c, b.Row(i, len(panels), gap/2))
		}
	})
}

// macroMenu returns the items that only a macro's right-click menu has.
func (w *window) macroMenu(id string) []*fyne.MenuItem {
	return []*fyne.MenuItem{
		control.Submenu("Route to", w.targetMenu("", func(target string) { w.addRoute(id, target) })),
		fyne.NewMenuItem("Rename…", func() { w.nameMacros(id) }),
	}
}

// nameMacros asks for the preset's names for some macros.
func (w *window) nameMacros(ids ...string) {
	form := w.dialogs.NewForm("Macro names", "They are saved with the preset, and shown under the dials.")
	fields := map[int]*control.Field{}
	for _, id := range ids {
		i := slices.Index(macroIDs, id)
		fields[i] = form.Field(parameter(id).Label, w.doc.Preset().MacroNames[i], "")
	}
	form.Show("Name", func() error {
		return w.doc.Edit("", func(p *presets.Preset) {
			for i, field := range fields {
				p.MacroNames[i] = strings.TrimSpace(field.Text)
			}
		})
	})
}
