// Package session holds the window's state and decisions, which need no display: the sound being
// edited, its undo history, the preset filter, what is saved between runs, and why nothing is
// sounding.
package session

import (
	"bytes"
	"slices"

	"stringphone/presets"
)

// Sound receives every edit, so that it is heard.
type Sound interface {
	Load(*presets.Preset)
	Set(id string, value float64)
}

const historyLength = 500 // steps

// version is one state in the undo history: a preset, which is never changed, and where it came
// from.
type version struct {
	preset  *presets.Preset
	origin  string // what Library.Open takes; empty if it is saved nowhere
	saved   []byte // the content of the preset file at origin
	unsaved bool
}

// Document is the sound being edited.
type Document struct {
	version
	// Sound hears every change. Set it before the first.
	Sound Sound
	// Revision rises with every change.
	Revision int

	past, future []version
	gesture      string // consecutive edits with this name are one undo step, until Done
}

// NewDocument starts with a preset as it was opened.
func NewDocument(entry presets.Entry) *Document { return &Document{version: opened(entry)} }

func opened(entry presets.Entry) version {
	return version{preset: entry.Preset, origin: Origin(entry), saved: entry.Preset.Marshal()}
}

// Origin returns what Library.Open takes to find an entry again.
func Origin(entry presets.Entry) string {
	if entry.Path != "" {
		return entry.Path
	}
	return entry.Name
}

// Preset returns the sound. Do not change it: use Set or Edit.
func (d *Document) Preset() *presets.Preset { return d.preset }

// Origin returns the factory name or the file that the sound came from.
func (d *Document) Origin() string { return d.origin }

// Unsaved reports whether the sound differs from the one at its origin.
func (d *Document) Unsaved() bool { return d.unsaved }

// Set changes a parameter.
func (d *Document) Set(id string, value float64) {
	changed := d.record(id, id, value)
	if changed {
		d.Sound.Set(id, value)
	}
}

// RecordKnob records a change that a MIDI knob has already made to the sound. Knobs that turn
// together make one undo step.
func (d *Document) RecordKnob(id string, value float64) { d.record("knobs", id, value) }

// record adds a parameter's value to the history, and reports whether it was valid and new.
func (d *Document) record(gesture, id string, value float64) bool {
	next := *d.preset
	if next.Get(id) == value {
		return false
	}
	if err := next.Set(id, value); err != nil {
		return false
	}
	d.addStep(gesture, version{preset: &next, origin: d.origin, saved: d.saved})
	return true
}

// Edit changes routings, tuning or modes, unless that makes the preset invalid.
// Edits with the same gesture, if it is not empty, make one step.
func (d *Document) Edit(gesture string, edit func(*presets.Preset)) error {
	next := d.preset.Clone()
	edit(next)
	if err := next.Validate(); err != nil {
		return err
	}
	d.addStep(gesture, version{preset: next, origin: d.origin, saved: d.saved})
	d.Sound.Load(next)
	return nil
}

// Done ends a gesture, so that the next edit is a step of its own.
func (d *Document) Done() { d.gesture = "" }

// Open changes to another preset. That too can be undone.
func (d *Document) Open(entry presets.Entry) {
	d.addStep("", opened(entry))
	d.Sound.Load(d.preset)
}

// Saved notes that the sound, perhaps renamed, is now the library's entry.
func (d *Document) Saved(entry presets.Entry) {
	from := d.origin
	d.version, d.gesture = opened(entry), ""
	d.Revision++
	for _, history := range [][]version{d.past, d.future} {
		for i, old := range history {
			if old.origin == from || old.origin == d.origin {
				renamed := *old.preset
				renamed.Name, renamed.Author = d.preset.Name, d.preset.Author
				renamed.Description, renamed.Tags = d.preset.Description, d.preset.Tags
				history[i] = version{preset: &renamed, origin: d.origin, saved: d.saved}
			}
		}
	}
}

// MarkDeleted records that the sound's file is gone. The sound becomes unsaved, and so does every
// step of the history that came from that file.
func (d *Document) MarkDeleted() {
	for _, history := range [][]version{d.past, d.future} {
		for i, old := range history {
			if old.origin == d.origin {
				history[i] = version{preset: old.preset}
			}
		}
	}
	d.setVersion(version{preset: d.preset})
}

func (d *Document) addStep(gesture string, next version) {
	if gesture == "" || gesture != d.gesture {
		d.past = append(slices.Delete(d.past, 0, max(len(d.past)+1-historyLength, 0)), d.version)
	}
	d.gesture, d.future = gesture, nil
	d.setVersion(next)
}

func (d *Document) setVersion(v version) {
	v.unsaved = !bytes.Equal(v.preset.Marshal(), v.saved)
	d.version = v
	d.Revision++
}

// CanUndo reports whether there is a step to take back.
func (d *Document) CanUndo() bool { return len(d.past) > 0 }

// CanRedo reports whether there is an undone step.
func (d *Document) CanRedo() bool { return len(d.future) > 0 }

// Undo takes back the last step.
func (d *Document) Undo() { d.moveInHistory(&d.past, &d.future) }

// Redo repeats the last step that was undone.
func (d *Document) Redo() { d.moveInHistory(&d.future, &d.past) }

func (d *Document) moveInHistory(from, to *[]version) {
	last := len(*from) - 1
	if last < 0 {
		return
	}
	*to = append(*to, d.version)
	d.setVersion((*from)[last])
	*from, d.gesture = (*from)[:last], ""
	d.Sound.Load(d.preset)
}
