package ui

import (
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
	name := w.button("Name…", "Give the four macros the names that the Perform page shows.", w.nameMacros)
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

func (w *window) nameMacros() {
	form := w.dialogs.NewForm("Name the macros", "To make one move a slider, right-click the slider and choose Route from.")
	var fields []*control.Field
	for i, id := range macroIDs {
		fields = append(fields, form.Field(parameter(id).Label, w.doc.Preset().MacroNames[i], ""))
	}
	form.Show("Name", func() error {
		return w.doc.Edit("", func(p *presets.Preset) {
			for i, field := range fields {
				p.MacroNames[i] = strings.TrimSpace(field.Text)
			}
		})
	})
}
