package ui

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/internal/tuning"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const (
	scaleExtension  = ".scl"
	keymapExtension = ".kbm"
)

func (w *window) newTuningPicker() *control.Button {
	name := func() string {
		if w.doc.Preset().Tuning == (presets.Tuning{}) {
			return "Equal tuning"
		}
		return "Scala tuning"
	}
	choose := func(title, extension string) func() {
		return func() { w.dialogs.ChooseFile(title, "", []string{extension}, w.loadTuning) }
	}
	const help = "Load a Scala scale or keyboard map into this preset, or drop one on the window."
	picker := control.NewPicker(w.hub, help, name, func() []*fyne.MenuItem {
		now := w.doc.Preset().Tuning
		removeKeymap := func() { w.setTuning(presets.Tuning{Scale: now.Scale}) }
		return []*fyne.MenuItem{
			control.Choice("Equal temperament", now == presets.Tuning{}, func() { w.setTuning(presets.Tuning{}) }),
			control.Choice("Scale (.scl)…", now.Scale != "", choose("Load a Scala scale", scaleExtension)),
			control.Choice("Keyboard map (.kbm)…", now.Keymap != "", choose("Load a keyboard map", keymapExtension)),
			{Label: "Remove the keyboard map", Disabled: now.Keymap == "", Action: removeKeymap},
		}
	})
	picker.Flat, picker.TextSize = true, look.Small
	return picker
}

// loadTuning puts a Scala scale or keyboard map into the preset, beside the other if it has one.
func (w *window) loadTuning(path string) {
	next := w.doc.Preset().Tuning
	var err error
	if strings.EqualFold(filepath.Ext(path), keymapExtension) {
		_, next.Keymap, err = tuning.Load("", path)
	} else {
		next.Scale, _, err = tuning.Load(path, "")
	}
	if err == nil {
		_, err = tuning.Table(next.Scale, next.Keymap)
	}
	if err != nil {
		w.complain(err)
		return
	}
	w.setTuning(next)
	w.tell("Tuned by “%s”, which is now part of this preset.", filepath.Base(path))
}

func (w *window) setTuning(t presets.Tuning) { w.edit("", func(p *presets.Preset) { p.Tuning = t }) }
