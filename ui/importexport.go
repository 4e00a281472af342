package ui

import (
	"os"
	"path/filepath"

	"stringphone/presets"
	"stringphone/ui/internal/dialogs"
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
	imported := func(entry presets.Entry, err error) error {
		if err != nil {
			return err
		}
		w.catalog.Reload()
		w.tell("Imported “%s”.", entry.Preset.Name)
		// Opening the copy warns only of what is still wrong in it, and not of what saving has repaired.
		w.showWarnings(presets.Entry{Warnings: warnings})
		w.open(entry.Path)
		return nil
	}
	keepBoth := func() { w.complain(imported(w.addCopy(preset))) }
	if w.catalog.IsFactoryName(preset.Name) {
		keepBoth()
		return
	}
	replace := func() error { return imported(w.catalog.Library.Save(preset)) }
	w.complain(w.dialogs.ConfirmOverwrite(w.catalog.Library.Path(preset.Name), replace,
		dialogs.Answer{Label: "Keep both", Do: keepBoth}))
}

func (w *window) exportPreset() { w.export(w.doc.Preset) }

// export asks for a file, and writes to it the preset that sound returns by then.
func (w *window) export(sound func() *presets.Preset) {
	home, _ := os.UserHomeDir() // without one, the working folder
	suggested := filepath.Join(home, filepath.Base(w.catalog.Library.Path(sound().Name)))
	form := w.dialogs.NewForm("Export preset", "One file holds the whole sound, to send to a friend.")
	form.ShowSave("Export", suggested, func(path string) error {
		return w.dialogs.ConfirmOverwrite(path, func() error {
			if err := sound().Save(path); err != nil {
				return err
			}
			w.tell("Exported to %s", path)
			return nil
		})
	})
}
