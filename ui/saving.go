package ui

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"stringphone/internal/textfile"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/session"
)

// load changes the sound, and passes on any warnings about its file.
func (w *window) load(entry presets.Entry) {
	w.doc.Open(entry)
	w.warnOf(entry)
	w.changed()
}

func (w *window) warnOf(entry presets.Entry) {
	if len(entry.Warnings) > 0 {
		w.notices.add(strings.Join(entry.Warnings, " · "), true)
	}
}

// displace loads a preset when nobody is at the mouse to be asked.
func (w *window) displace(entry presets.Entry) {
	if w.doc.Unsaved() {
		w.tell("Undo brings back “%s” with its unsaved changes.", w.doc.Preset().Name)
	}
	w.load(entry)
}

// open loads a preset by name or file, asking first if that would discard changes.
func (w *window) open(origin string) {
	entry, err := w.catalog.Library.Open(origin)
	if err != nil {
		w.complain(err)
		return
	}
	if !w.doc.Unsaved() {
		w.load(entry)
		return
	}
	w.ask("Save your changes?", fmt.Sprintf("“%s” has changes that are not saved. Opening “%s” replaces them.", w.doc.Preset().Name, entry.Preset.Name),
		answer{"Save", func() { w.saveThen(func() { w.open(origin) }) }},
		answer{"Discard changes", func() { w.load(entry) }})
}

func (w *window) stepPreset(direction int) {
	w.open(session.Origin(w.catalog.Neighbour(w.doc.Origin(), direction)))
}

// inLibrary reports whether the sound came from one of the user's own presets.
func (w *window) inLibrary() bool {
	return w.catalog.Library.Dir != "" && filepath.Dir(w.doc.Origin()) == filepath.Clean(w.catalog.Library.Dir)
}

func (w *window) save() { w.saveThen(func() {}) }

func (w *window) saveAs() { w.showSaveForm(w.doc.Preset(), func() {}) }

// saveThen saves one of the user's presets in place, and asks for a name for any other.
func (w *window) saveThen(then func()) {
	preset, path := w.doc.Preset(), w.doc.Origin()
	if !w.inLibrary() {
		w.showSaveForm(preset, then)
		return
	}
	w.ask(fmt.Sprintf("Replace “%s”?", preset.Name), "The saved preset will be replaced by the sound as it is now.",
		answer{"Replace", func() { w.saved(presets.Entry{Path: path, Preset: preset}, preset.Save(path), then) }},
		answer{"Save as…", func() { w.showSaveForm(preset, then) }})
}

func (w *window) showSaveForm(draft *presets.Preset, then func()) {
	name := control.NewField(w.hub, draft.Name, "Untitled")
	author := control.NewField(w.hub, draft.Author, "")
	description := control.NewField(w.hub, draft.Description, "How to play it")
	tags := control.NewField(w.hub, strings.Join(draft.Tags, ", "), "voice, pad")
	rows := []row{{"Name", name}, {"Author", author}, {"Description", description}, {"Tags", tags}}
	w.showForm("Save preset", "It joins your own bank. The factory presets never change.", rows, answer{"Save", func() {
		named := w.doc.Preset().Clone()
		named.Name = cmp.Or(strings.TrimSpace(name.Text), "Untitled")
		named.Author, named.Description, named.Tags = strings.TrimSpace(author.Text), strings.TrimSpace(description.Text), nil
		for tag := range strings.SplitSeq(tags.Text, ",") {
			if tag = strings.TrimSpace(tag); tag != "" {
				named.Tags = append(named.Tags, tag)
			}
		}
		w.unlessTaken(w.catalog.Library.Path(named.Name), func() {
			entry, err := w.catalog.Library.Save(named)
			w.saved(entry, err, then)
		}, answer{"Rename…", func() { w.showSaveForm(named, then) }})
	}})
}

// unlessTaken writes at once to a new file, and asks before it replaces an old one.
func (w *window) unlessTaken(path string, write func(), others ...answer) {
	if !exists(path) {
		write()
		return
	}
	w.ask(fmt.Sprintf("Replace “%s”?", filepath.Base(path)), "A file of that name is already in "+filepath.Dir(path)+".",
		append([]answer{{"Replace", write}}, others...)...)
}

func (w *window) saved(entry presets.Entry, err error, then func()) {
	if err != nil {
		w.complain(err)
		return
	}
	w.doc.Saved(entry)
	w.catalog.Reload()
	w.tell("Saved “%s”.", entry.Preset.Name)
	then()
}

func (w *window) deletePreset() {
	path := w.doc.Origin()
	w.ask(fmt.Sprintf("Delete “%s”?", w.doc.Preset().Name), "Its file will be deleted. The sound stays loaded, so you can still save it again.",
		answer{"Delete", func() {
			if err := os.Remove(path); err != nil {
				w.complain(fmt.Errorf("cannot delete %w", textfile.PathError(path, err)))
				return
			}
			w.doc.Orphan()
			w.catalog.Reload()
		}})
}
