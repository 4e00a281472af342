package ui

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/internal/file/textfile"
	"stringphone/internal/settings"
	"stringphone/presets"
	"stringphone/ui/internal/dialogs"
	"stringphone/ui/internal/session"
)

// presetMenu returns what can be done with a preset of the library. None of it changes the sound.
func (w *window) presetMenu(entry presets.Entry) []*fyne.MenuItem {
	mark := "Add to the favourites"
	if w.catalog.IsFavourite(entry) {
		mark = "Remove from the favourites"
	}
	factory, full := entry.Path == "", w.isEditor() || len(w.machine.MIDI.Programs) >= settings.MaxPrograms
	return []*fyne.MenuItem{
		{Label: mark, Action: func() { w.catalog.ToggleFavourite(entry) }},
		{Label: "Add to the program list", Disabled: full, Action: func() { w.addProgram(w.catalog.Key(entry)) }},
		fyne.NewMenuItemSeparator(),
		{Label: "Rename…", Disabled: factory, Action: func() { w.askToRename(entry) }},
		{Label: "Duplicate", Action: func() { w.duplicate(entry) }},
		{Label: "Export…", Action: func() { w.export(func() *presets.Preset { return entry.Preset }) }},
		{Label: "Show its folder", Disabled: factory, Action: func() { w.reveal(filepath.Dir(entry.Path)) }},
		{Label: "Delete…", Disabled: factory, Action: func() { w.deletePreset(entry) }},
	}
}

// addCopy saves a preset in the user's bank, with a number after its name if that is taken.
func (w *window) addCopy(p *presets.Preset) (presets.Entry, error) {
	p = p.Clone()
	p.Name = w.catalog.FreeName(p.Name)
	entry, err := w.catalog.Library.Save(p)
	w.catalog.Reload()
	return entry, err
}

func (w *window) duplicate(entry presets.Entry) {
	added, err := w.addCopy(entry.Preset)
	if err != nil {
		w.complain(err)
		return
	}
	w.tell("The copy is in your bank, as “%s”.", added.Preset.Name)
}

func (w *window) askToRename(entry presets.Entry) {
	form := w.dialogs.NewForm(fmt.Sprintf("Rename “%s”", entry.Preset.Name), "")
	field := form.Field("Name", entry.Preset.Name, "")
	form.Show("Rename", func() error { return w.rename(entry, strings.TrimSpace(field.Text)) })
}

// rename gives a user's preset another name and file. The program list, the favourites and the
// undo history follow it.
func (w *window) rename(old presets.Entry, name string) error {
	if name == "" {
		return errors.New("give it a name")
	}
	if err := w.checkOwnName(name); err != nil {
		return err
	}
	path := w.catalog.Library.Path(name)
	moves := !strings.EqualFold(path, old.Path) // some file systems ignore case
	if _, err := os.Lstat(path); err == nil && moves {
		return fmt.Errorf("another of your presets has that name: try “%s”", w.catalog.FreeName(name))
	}
	entry, err := w.catalog.Library.Open(old.Path) // as it is now
	if err != nil {
		return err
	}
	entry.Preset.Name = name
	if !moves {
		err = entry.Preset.Save(entry.Path)
	} else if entry, err = w.catalog.Library.Save(entry.Preset); err == nil {
		err = os.Remove(old.Path)
	}
	if err != nil {
		w.catalog.Reload()
		return err
	}
	w.replaceReferences(old, entry.Name)
	w.doc.Renamed(old.Path, entry)
	w.catalog.Reload()
	return nil
}

// checkOwnName refuses a factory preset's name, which would make two rows that look alike.
func (w *window) checkOwnName(name string) error {
	if w.catalog.IsFactoryName(name) {
		return fmt.Errorf("a factory preset has that name: try “%s”", w.catalog.FreeName(name))
	}
	return nil
}

// isNameOf reports whether a name in the program list or the favourites stands for an entry.
func (w *window) isNameOf(entry presets.Entry, name string) bool {
	found, ok := w.catalog.Find(name)
	return ok && session.Origin(found) == session.Origin(entry)
}

// replaceReferences puts a name in place of an entry's in the program list and the favourites, or
// with "" removes it from them. The catalog must still have the entry.
func (w *window) replaceReferences(old presets.Entry, name string) {
	replace := func(list []string) (next []string) {
		for _, item := range list {
			if !w.isNameOf(old, item) {
				next = append(next, item)
			} else if name != "" {
				next = append(next, name)
			}
		}
		return next
	}
	w.view.Favourites = replace(w.view.Favourites)
	w.editPrograms(replace)
}

func (w *window) deletePreset(entry presets.Entry) {
	text := "Its file will be deleted."
	if entry.Path == w.doc.Origin() {
		text += " The sound stays loaded, so you can still save it again."
	}
	if slices.ContainsFunc(w.machine.MIDI.Programs, func(name string) bool { return w.isNameOf(entry, name) }) {
		text += " It also leaves the program list, where the presets after it move up."
	}
	w.dialogs.Ask(fmt.Sprintf("Delete “%s”?", entry.Preset.Name), text, dialogs.Answer{Label: "Delete", Do: func() {
		if err := os.Remove(entry.Path); err != nil {
			w.complain(fmt.Errorf("cannot delete %w", textfile.PathError(entry.Path, err)))
			return
		}
		w.replaceReferences(entry, "")
		w.doc.MarkDeleted(entry.Path)
		w.catalog.Reload()
	}})
}
