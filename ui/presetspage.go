package ui

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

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
		if !w.isEditor() {
			p.Place(programs, b.CutRight(21*unit))
			b.CutRight(gap)
		}
		p.Place(details, b.CutRight(22*unit))
		b.CutRight(gap)
		p.Place(list, b)
	})
}

func (w *window) findPreset() {
	w.showPage(presetsPage)
	w.draw()
	w.frame.Canvas().Focus(w.search)
	w.search.TypedShortcut(&fyne.ShortcutSelectAll{})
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
	const allRow, favouritesRow, firstTagRow = 0, 1, 2
	names := func() []string { return append([]string{"All tags", "Favourites"}, w.catalog.Tags...) }
	tags := control.NewList(w.hub, "Show only your favourites, or the presets with a tag.", control.Rows{
		Count: func() int { return len(names()) },
		Chosen: func() int {
			switch filter := w.catalog.Filter(); {
			case filter.Favourites:
				return favouritesRow
			case filter.Tag != "":
				return firstTagRow + slices.Index(w.catalog.Tags, filter.Tag)
			}
			return allRow
		},
		Choose: func(row int) {
			w.refilter(func(f *session.Filter) {
				f.Favourites, f.Tag = row == favouritesRow, ""
				if row >= firstTagRow {
					f.Tag = names()[row]
				}
			})
		},
		Draw: func(p *look.Pen, b look.Box, row int) {
			p.Text(b, names()[row], look.Font(look.Body, look.Plain.Or(row == favouritesRow, look.Voice)))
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

// starOf returns the icon that shows whether a preset is a favourite, and its colour.
func starOf(favourite bool) (fyne.Resource, fyne.ThemeColorName) {
	if favourite {
		return look.Star(true), theme.ColorNameWarning
	}
	return look.Star(false), theme.ColorNamePlaceHolder
}

func (w *window) newPresetList() fyne.Widget {
	const roomyName = 220 // the width for a name from which the model is shown too
	const help = "Click a preset to play it, or its star to make it a favourite. Right-click for more."
	list := control.NewList(w.hub, help, control.Rows{
		Count:  func() int { return len(w.catalog.Shown) },
		Chosen: func() int { return w.catalog.Index(w.doc.Origin()) },
		Choose: func(row int) { w.open(session.Origin(w.catalog.Shown[row])) },
		Mark:   func(row int) { w.catalog.ToggleFavourite(w.catalog.Shown[row]) },
		Menu:   func(row int) []*fyne.MenuItem { return w.presetMenu(w.catalog.Shown[row]) },
		Empty: "No preset matches. Clear the search, or choose another bank or tag. " +
			"The presets that you save are in User, and those whose star you click are in Favourites.",
		Draw: func(p *look.Pen, b look.Box, row int) {
			entry, faint := w.catalog.Shown[row], look.Font(look.Small, look.Faint)
			bank := "user"
			if entry.Path == "" {
				bank = "factory"
			}
			needs, ink := inputNeeded(entry.Preset)
			icon, tint := starOf(w.catalog.IsFavourite(entry))
			p.Icon(b.CutLeft(control.MarkWidth-6).Centred(14, 14), icon, tint)
			p.Text(b.CutRight(44), bank, faint.Right())
			p.Text(b.CutRight(88), needs, look.Font(look.Small, ink))
			if b.W >= roomyName {
				p.Text(b.CutRight(56), entry.Preset.Model(), faint)
			}
			p.Text(b, w.catalog.Title(entry), look.Font(look.Body, look.Bright))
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
		control.NewMenu(w.hub, "More", "Export, revert, rename or delete this sound.", w.soundMenu),
	}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "This sound")
		placeButtons(p, &b, 2, buttons)
		preset := w.doc.Preset()
		title := look.Font(look.Heading+2, look.Bright).Strong()
		p.Text(b.CutTop(28), preset.Name, title.Shrunk(preset.Name, b.W, look.Body))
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

// soundMenu returns what else can be done with the present sound.
func (w *window) soundMenu() []*fyne.MenuItem {
	entry, _ := w.catalog.Find(w.doc.Origin())
	return []*fyne.MenuItem{
		{Label: "Export…", Action: w.exportPreset},
		{Label: "Revert…", Disabled: !w.doc.Unsaved() || w.doc.Origin() == "",
			Action: func() { w.open(w.doc.Origin()) }},
		{Label: "Rename…", Disabled: entry.Path == "", Action: func() { w.askToRename(entry) }},
		{Label: "Delete…", Disabled: entry.Path == "", Action: func() { w.deletePreset(entry) }},
	}
}
