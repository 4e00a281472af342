package ui

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

// newPresetsPage returns the Presets page.
func (w *window) newPresetsPage() fyne.Widget {
	filter, list, details, programs := w.newFilter(), w.newPresetList(), w.newDetails(), w.newPrograms()
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		unit := b.W / 100
		p.Place(filter, b.CutLeft(17*unit))
		b.CutLeft(gap)
		p.Place(programs, b.CutRight(21*unit))
		b.CutRight(gap)
		p.Place(details, b.CutRight(22*unit))
		b.CutRight(gap)
		p.Place(list, b)
	})
}

func (w *window) findPreset() {
	w.showPage(presetsPage)
	w.draw()
	w.frame.Canvas().Focus(w.search)
}

func (w *window) refilter(change func(*session.Filter)) {
	filter := w.catalog.Filter()
	change(&filter)
	w.catalog.SetFilter(filter)
	w.changed()
}

func (w *window) newFilter() fyne.Widget {
	w.search = control.NewField(w.hub, "", "Search")
	w.search.OnChanged = func(text string) { w.refilter(func(f *session.Filter) { f.Search = text }) }
	w.search.OnSubmitted = func(string) {
		w.frame.Canvas().Unfocus()
		if len(w.catalog.Shown) > 0 {
			w.open(session.Origin(w.catalog.Shown[0]))
		}
	}
	banks := control.NewPages(w.hub, "Show the factory bank, your own, or both.", []string{"All", "Factory", "User"},
		func() int { return int(w.catalog.Filter().Bank) },
		func(bank int) { w.refilter(func(f *session.Filter) { f.Bank = session.Bank(bank) }) })
	all := func() []string { return append([]string{""}, w.catalog.Tags...) }
	tags := control.NewList(w.hub, "Show only the presets with a tag.", control.Rows{
		Count:  func() int { return len(all()) },
		Chosen: func() int { return slices.Index(all(), w.catalog.Filter().Tag) },
		Choose: func(row int) { w.refilter(func(f *session.Filter) { f.Tag = all()[row] }) },
		Draw: func(p *look.Pen, b look.Box, row int) {
			name := "All tags"
			if row > 0 {
				name = w.catalog.Tags[row-1]
			}
			p.Text(b, name, look.Prose())
		},
	})
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Find")
		p.Place(w.search, b.CutTop(control.FieldHeight))
		p.Place(banks, b.CutTop(buttonHeight+2*gap).Inset(0, gap))
		p.Place(tags, b)
	})
}

// inputNeeded returns a label and a colour that say whether a preset is played by voice, keys or
// both.
func inputNeeded(p *presets.Preset) (string, look.Color) {
	switch {
	case session.NeedsVoice(p):
		return "needs a voice", look.Voice
	case session.UsesMicrophone(p):
		return "keys and voice", look.Plain
	}
	return "keys alone", look.Hands
}

func (w *window) newPresetList() fyne.Widget {
	list := control.NewList(w.hub, "Click a preset to play it. Up and Down go through the list.", control.Rows{
		Count:  func() int { return len(w.catalog.Shown) },
		Chosen: func() int { return w.catalog.Index(w.doc.Origin()) },
		Choose: func(row int) { w.open(session.Origin(w.catalog.Shown[row])) },
		Empty: "No preset matches. Clear the search, or choose another bank or tag. " +
			"The presets that you save are in User.",
		Draw: func(p *look.Pen, b look.Box, row int) {
			entry, faint := w.catalog.Shown[row], look.Font(look.Small, look.Faint)
			bank := "user"
			if entry.Path == "" {
				bank = "factory"
			}
			needs, ink := inputNeeded(entry.Preset)
			p.Text(b.CutRight(48), bank, faint.Right())
			p.Text(b.CutRight(96), needs, look.Font(look.Small, ink))
			p.Text(b.CutRight(56), entry.Preset.Model(), faint)
			p.Text(b, entry.Preset.Name, look.Font(look.Body, look.Bright))
		},
	})
	explain := w.button("Why?", "Show what is wrong with each file.", func() {
		for _, problem := range w.catalog.Problems {
			w.complain(problem)
		}
	})
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, fmt.Sprintf("Presets (%d)", len(w.catalog.Shown)))
		if n := len(w.catalog.Problems); n > 0 {
			line := b.CutBottom(buttonHeight)
			p.Place(explain, line.CutRight(explain.Width()))
			text := fmt.Sprintf("%d of your preset files could not be read.", n)
			p.Text(line.Inset(8, 0), text, look.Font(look.Body, look.Alarm))
		}
		p.Place(list, b)
	})
}

func (w *window) newDetails() fyne.Widget {
	buttons := []fyne.Widget{
		w.button("Save", "Save this sound (Ctrl+S).", w.save),
		w.button("Save as…", "Save it under another name, or change its description and tags (Ctrl+Shift+S).",
			w.saveAs),
		w.button("Import…", "Copy a preset file into your bank (Ctrl+O). Dropping one on the window just opens it.",
			w.chooseImport),
		w.button("Export…", "Write this sound to a file of your choice.", w.exportPreset),
		w.button("Revert…", "Go back to the saved preset.", func() { w.open(w.doc.Origin()) }).
			With(enabled(func() bool { return w.doc.Unsaved() && w.doc.Origin() != "" })),
		w.button("Delete…", "Delete this preset from your bank.", w.deletePreset).With(enabled(w.inLibrary)),
	}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "This sound")
		placeButtons(p, &b, 2, buttons)
		preset := w.doc.Preset()
		p.Text(b.CutTop(28), preset.Name, look.Font(look.Heading+2, look.Bright).Strong())
		if preset.Author != "" {
			p.Text(b.CutTop(20), "by "+preset.Author, look.Prose())
		}
		needs, ink := inputNeeded(preset)
		p.Text(b.CutTop(22), look.Capital(preset.Model())+", "+needs, look.Font(look.Body, ink))
		b.CutTop(gap)
		if w.doc.Unsaved() {
			p.Text(b.CutBottom(26), "Has unsaved changes", look.Font(look.Body, look.Voice))
		}
		const tagsHeight = 26
		b.H -= tagsHeight // kept for the tags, which follow the description wherever it ends
		p.Paragraph(&b, preset.Description, look.Prose())
		p.Text(b.CutTop(tagsHeight), strings.Join(preset.Tags, "  ·  "), look.Font(look.Small, look.Faint))
	})
}
