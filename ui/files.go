package ui

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"

	"stringphone/internal/tuning"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/hush"
	"stringphone/ui/internal/trackview"
)

const (
	presetExtension = ".toml"
	scaleExtension  = ".scl"
	keymapExtension = ".kbm"
)

func (w *window) showChooser(chooser *dialog.FileDialog, title string) {
	hush.Begin() // it logs the lack of a preferences file, and of a Videos folder
	defer hush.End()
	chooser.SetTitleText(title)
	chooser.SetView(dialog.ListView)
	chooser.Show()
	chooser.Resize(fyne.NewSize(820, 540))
}

func (w *window) chooseFile(title, extension string, take func(path string)) {
	chooser := dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if w.complain(err); err == nil && file != nil {
			w.complain(file.Close())
			take(filepath.FromSlash(file.URI().Path()))
		}
	}, w.frame)
	chooser.SetFilter(storage.NewExtensionFileFilter([]string{extension}))
	w.showChooser(chooser, title)
}

func (w *window) chooseFolder(title string, take func(path string)) {
	w.showChooser(dialog.NewFolderOpen(func(folder fyne.ListableURI, err error) {
		if w.complain(err); err == nil && folder != nil {
			take(filepath.FromSlash(folder.Path()))
			w.changed()
		}
	}, w.frame), title)
}

// dropped opens each file by its kind.
func (w *window) dropped(files []fyne.URI) {
	var songs, sounds []string
	for _, file := range files {
		path := filepath.FromSlash(file.Path())
		switch extension := strings.ToLower(filepath.Ext(path)); {
		case extension == scaleExtension || extension == keymapExtension:
			w.loadTuning(path)
		case trackview.Accepts(path):
			songs = append(songs, path)
		case extension == presetExtension:
			sounds = append(sounds, path)
		default:
			w.complain(fmt.Errorf("cannot open “%s”: drop a preset, a Scala tuning, a song or a set file", filepath.Base(path)))
		}
	}
	if len(songs) > 0 {
		w.showPage(trackPage)
		w.track.Open(songs...)
	}
	if len(sounds) > 0 {
		w.open(sounds[0])
	}
	if len(sounds) > 1 {
		w.tell("Only “%s” was opened: drop one preset at a time.", filepath.Base(sounds[0]))
	}
}

func (w *window) chooseImport() { w.chooseFile("Import a preset", presetExtension, w.importPreset) }

// importPreset copies a file into the user's bank and opens it.
func (w *window) importPreset(path string) {
	preset, _, err := presets.Load(path)
	if err != nil {
		w.complain(err)
		return
	}
	w.unlessTaken(w.catalog.Library.Path(preset.Name), func() {
		entry, err := w.catalog.Library.Save(preset)
		if w.complain(err); err == nil {
			w.catalog.Reload()
			w.tell("Imported “%s”.", preset.Name)
			w.open(entry.Path)
		}
	})
}

// exportPreset asks for a path itself, as Fyne's save dialog empties a file before anything is written.
func (w *window) exportPreset() {
	home, _ := os.UserHomeDir() // without one, the working folder
	name := control.NewField(w.hub, filepath.Base(w.catalog.Library.Path(w.doc.Preset().Name)), "")
	folder := control.NewField(w.hub, home, "")
	browse := w.button("Choose a folder…", "", func() { w.chooseFolder("Export to", folder.SetText) })
	rows := []row{{"File", name}, {"Folder", folder}, {"", browse}}
	w.showForm("Export preset", "One file holds the whole sound, to send to a friend.", rows, answer{"Export", func() {
		file := strings.TrimSpace(name.Text)
		if file == "" {
			w.complain(errors.New("nothing was exported: give the file a name"))
			return
		}
		if !strings.EqualFold(filepath.Ext(file), presetExtension) {
			file += presetExtension
		}
		path := filepath.Join(folder.Text, file)
		w.unlessTaken(path, func() {
			err := w.doc.Preset().Save(path)
			if w.complain(err); err == nil {
				w.tell("Exported to %s", path)
			}
		})
	}})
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
	if w.complain(err); err == nil {
		w.setTuning(next)
		w.tell("Tuned by “%s”, which is now part of this preset.", filepath.Base(path))
	}
}

func (w *window) setTuning(t presets.Tuning) { w.edit("", func(p *presets.Preset) { p.Tuning = t }) }

// edit changes routings, tuning or modes; see Document.Edit.
func (w *window) edit(gesture string, change func(*presets.Preset)) {
	w.complain(w.doc.Edit(gesture, change))
	w.changed()
}

func (w *window) newTuningPicker() *control.Button {
	name := func() string {
		if w.doc.Preset().Tuning == (presets.Tuning{}) {
			return "Equal tuning"
		}
		return "Scala tuning"
	}
	return control.NewPicker(w.hub, "Load a Scala scale or keyboard map into this preset, or drop one on the window.", name, func() []*fyne.MenuItem {
		now := w.doc.Preset().Tuning
		return []*fyne.MenuItem{
			{Label: "Equal temperament", Checked: now == presets.Tuning{}, Action: func() { w.setTuning(presets.Tuning{}) }},
			{Label: "Scale (.scl)…", Checked: now.Scale != "", Action: func() { w.chooseFile("Load a Scala scale", scaleExtension, w.loadTuning) }},
			{Label: "Keyboard map (.kbm)…", Checked: now.Keymap != "", Action: func() { w.chooseFile("Load a keyboard map", keymapExtension, w.loadTuning) }},
			{Label: "Remove the keyboard map", Disabled: now.Keymap == "", Action: func() { w.setTuning(presets.Tuning{Scale: now.Scale}) }},
		}
	})
}
