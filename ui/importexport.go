package ui

import (
	"os"
	"path/filepath"

	"stringphone/presets"
)

const presetExtension = ".toml"

func (w *window) chooseImport() {
	w.dialogs.ChooseFile("Import a preset", "", []string{presetExtension}, w.importPreset)
}

// importPreset copies a file into the user's bank and opens it.
func (w *window) importPreset(path string) {
	preset, warnings, err := presets.Load(path)
	if err != nil {
		w.complain(err)
		return
	}
	w.complain(w.dialogs.ConfirmOverwrite(w.catalog.Library.Path(preset.Name), func() error {
		entry, err := w.catalog.Library.Save(preset)
		if err != nil {
			return err
		}
		w.catalog.Reload()
		w.tell("Imported “%s”.", preset.Name)
		// Opening the copy warns only of what is still wrong in it, and not of what saving has repaired.
		w.showWarnings(presets.Entry{Warnings: warnings})
		w.open(entry.Path)
		return nil
	}))
}

func (w *window) exportPreset() {
	home, _ := os.UserHomeDir() // without one, the working folder
	suggested := filepath.Join(home, filepath.Base(w.catalog.Library.Path(w.doc.Preset().Name)))
	form := w.dialogs.NewForm("Export preset", "One file holds the whole sound, to send to a friend.")
	form.ShowSave("Export", suggested, func(path string) error {
		return w.dialogs.ConfirmOverwrite(path, func() error {
			if err := w.doc.Preset().Save(path); err != nil {
				return err
			}
			w.tell("Exported to %s", path)
			return nil
		})
	})
}
