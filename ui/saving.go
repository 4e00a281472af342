package ui

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"stringphone/presets"
	"stringphone/ui/internal/dialogs"
)

// load changes the sound, and passes on any warnings about its file.
func (w *window) load(entry presets.Entry) {
	w.doc.Open(entry)
	w.showWarnings(entry)
	w.changed()
}

func (w *window) showWarnings(entry presets.Entry) {
	if len(entry.Warnings) > 0 {
		w.notices.add(strings.Join(entry.Warnings, " · "), true)
	}
}

// loadWithoutAsking loads a preset, and says how to get unsaved changes back. It closes any dialog,
// which could otherwise save or delete the wrong sound.
func (w *window) loadWithoutAsking(entry presets.Entry) {
	w.dialogs.Close()
	if w.doc.Edited() != nil {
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
		w.loadWithoutAsking(entry)
		return
	}
	text := fmt.Sprintf("“%s” has changes that are not saved. Opening “%s” replaces them.",
		w.doc.Preset().Name, entry.Preset.Name)
	w.dialogs.Ask("Save your changes?", text,
		dialogs.Answer{Label: "Save", Do: func() { w.saveThen(func() { w.open(origin) }) }},
		dialogs.Answer{Label: "Discard changes", Do: func() { w.load(entry) }})
}

// inLibrary reports whether the sound came from one of the user's own presets.
func (w *window) inLibrary() bool {
	return w.catalog.Library.Dir != "" && filepath.Dir(w.doc.Origin()) == filepath.Clean(w.catalog.Library.Dir)
}

func (w *window) save() { w.saveThen(func() {}) }

func (w *window) saveAs() { w.showSaveForm(w.doc.Preset(), func() {}) }

// saveThen saves one of the user's presets in place, and asks for a name for any other.
func (w *window) saveThen(then func()) {
	if !w.inLibrary() {
		w.showSaveForm(w.doc.Preset(), then)
		return
	}
	replace := func() {
		entry := presets.Entry{Path: w.doc.Origin(), Preset: w.doc.Preset()}
		if err := entry.Preset.Save(entry.Path); err != nil {
			w.complain(err)
			return
		}
		w.saved(entry)
		then()
	}
	w.dialogs.Ask(fmt.Sprintf("Replace “%s”?", w.doc.Preset().Name),
		"The saved preset will be replaced by the sound as it is now.",
		dialogs.Answer{Label: "Replace", Do: replace},
		dialogs.Answer{Label: "Save as…", Do: func() { w.showSaveForm(w.doc.Preset(), then) }})
}

// showSaveForm asks for a name, author, description and tags, starting from those of draft. It
// saves the current sound under them, and then calls then.
func (w *window) showSaveForm(draft *presets.Preset, then func()) {
	form := w.dialogs.NewForm("Save preset", "It joins your own bank. The factory presets never change.")
	suggested := draft.Name
	if w.catalog.IsFactoryName(suggested) {
		suggested = w.catalog.FreeName(suggested)
	}
	name := form.Field("Name", suggested, "Untitled")
	author := form.Field("Author", draft.Author, "")
	description := form.Field("Description", draft.Description, "How to play it")
	tags := form.Field("Tags", strings.Join(draft.Tags, ", "), "voice, pad")
	// The sound is read as late as can be, since MIDI knobs still turn behind a dialog.
	named := func() *presets.Preset {
		p := w.doc.Preset().Clone()
		p.Name = cmp.Or(strings.TrimSpace(name.Text), "Untitled")
		p.Author, p.Description = strings.TrimSpace(author.Text), strings.TrimSpace(description.Text)
		p.Tags = splitTags(tags.Text)
		return p
	}
	write := func() error {
		entry, err := w.catalog.Library.Save(named())
		if err != nil {
			return err
		}
		w.saved(entry)
		then()
		return nil
	}
	rename := dialogs.Answer{Label: "Rename…", Do: func() { w.showSaveForm(named(), then) }}
	form.Show("Save", func() error {
		if err := w.checkOwnName(named().Name); err != nil {
			return err
		}
		return w.dialogs.ConfirmOverwrite(w.catalog.Library.Path(named().Name), write, rename)
	})
}

func splitTags(text string) (tags []string) {
	for tag := range strings.SplitSeq(text, ",") {
		tag = strings.TrimSpace(tag)
		if tag != "" {
			tags = append(tags, tag)
		}
	}
	return tags
}

// saved records that the sound is now an entry of the library, and says so.
func (w *window) saved(entry presets.Entry) {
	w.doc.Saved(entry)
	w.catalog.Reload()
	w.tell("Saved “%s”.", entry.Preset.Name)
}
