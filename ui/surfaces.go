package ui

import (
	"fyne.io/fyne/v2"

	"stringphone/internal/notename"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/surface"
)

const highestNote = 120 // the limit of the modal object's note; small objects ring high

func fixed(options ...option) func() []option { return func() []option { return options } }

func (w *window) newPianoView() *surfaceView {
	shift := func(text, help string, octaves, limit int) option {
		canShift := func() bool { return w.view.Octave != limit }
		return w.button(text, help, func() { w.keyboard.Shift(octaves) }).With(enabled(canShift))
	}
	return &surfaceView{name: "Piano", surface: surface.NewPiano(w.shared, w.keyboard), options: fixed(
		shift("– Octave", "Move the computer keys down an octave. So does the first key of the bottom row.",
			-1, surface.LowestOctave),
		shift("+ Octave", "Move the computer keys up an octave. So does the second key of the bottom row.",
			1, surface.HighestOctave),
	)}
}

// newModelViews returns, by model, the views of the models that have a surface of their own.
func (w *window) newModelViews() map[string]*surfaceView {
	layout := &w.view.Layout
	root := w.newNotePicker("The lowest note of the scale.", "From ", &layout.Root, surface.HighestRoot)
	scaleName := func() string { return look.Capital(surface.ScaleNames()[layout.Scale]) }
	scale := control.NewPicker(w.hub, "The scale.", scaleName, func() []*fyne.MenuItem {
		return control.Choices(surface.ScaleNames(), layout.Scale, func(i int) { layout.Scale = i })
	})
	novice := control.NewSwitch(w.hub, "Novice has two strings an octave apart, and no wrong notes.",
		"Six strings", "Novice", func() bool { return layout.Novice }, func(on bool) { layout.Novice = on })
	openStrings := func() string { return surface.FormatStrings(layout.Strings) }
	strings := control.NewPicker(w.hub, "The notes of the open strings.", openStrings, w.stringsMenu)
	action := control.NewPages(w.hub, "What the pointer does to the object.", surface.Actions(),
		func() int { return layout.Action }, func(i int) { layout.Action = i })
	note := w.newNotePicker("The note that the object plays.", "Note ", &layout.Note, highestNote)
	learn := w.button("Learn from the microphone…", "Strike a real object, and play it from the keys.", w.learnObject)

	return map[string]*surfaceView{
		"saber": {name: "Fretboard", surface: surface.NewFretboard(w.shared, layout), options: func() []option {
			if layout.Novice {
				return []option{novice, root, scale}
			}
			return []option{novice, strings}
		}},
		"wall":  {name: "Wall", surface: surface.NewWall(w.shared, layout), options: fixed(root, scale)},
		"rub":   {name: "Masses", surface: surface.NewMasses(w.shared), options: fixed()},
		"modal": {name: "Object", surface: surface.NewObject(w.shared, layout), options: fixed(action, note, learn)},
	}
}

// newNotePicker returns a picker that sets *key, with a submenu for each octave that starts under
// below.
func (w *window) newNotePicker(help, prefix string, key *int, below int) option {
	name := func() string { return prefix + notename.Of(*key) }
	return control.NewPicker(w.hub, help, name, func() (octaves []*fyne.MenuItem) {
		for c := surface.LowestRoot; c < below; c += 12 {
			names := make([]string, 12)
			for i := range names {
				names[i] = notename.Of(c + i)
			}
			notes := control.Choices(names, *key-c, func(i int) { *key = c + i })
			octaves = append(octaves, control.Submenu(names[0]+" to "+names[11], notes))
		}
		return octaves
	})
}

func (w *window) stringsMenu() (items []*fyne.MenuItem) {
	for _, tuning := range surface.Tunings() {
		tune := func() { w.view.Strings = tuning.Strings }
		items = append(items, control.Choice(tuning.Name, tuning.Strings == w.view.Strings, tune))
	}
	return append(items, fyne.NewMenuItem("Another tuning…", func() {
		form := w.dialogs.NewForm("Tune the strings", "Six notes, from the bottom string up. Middle C is C4.")
		notes := form.Field("Notes", surface.FormatStrings(w.view.Strings), "E2 A2 D3 G3 B3 E4")
		form.Show("Tune", func() error { return w.view.Tune(notes.Text) })
	}))
}
