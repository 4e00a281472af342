// Package session holds the window's state and decisions, which need no display: the sound being
// edited, its undo history, the preset filter, what is saved between runs, and why nothing is
// sounding.
package session

import (
	"slices"

	"stringphone/internal/control"
	"stringphone/internal/owner"

	"stringphone/presets"
)

const historyLength = 500 // steps

// version is one state in the undo history: a preset, which is never changed, and where it came
// from.
type version struct {
	preset *presets.Preset
	origin string          // what Library.Open takes; empty if it is saved nowhere
	saved  *presets.Preset // as it is at origin
}

// Document is the history of the sound being edited, and where that is saved.
type Document struct {
	version // the latest
	// Sound holds the sound itself, which other sources of control change too.
	Sound *owner.Owner
	// Revision rises with every change.
	Revision int

	past, future []version
	gesture      string // consecutive edits with this name are one undo step, until Done
}

// NewDocument starts with a preset as it was opened.
func NewDocument(entry presets.Entry) *Document { return newDocument(opened(entry)) }

func newDocument(v version) *Document { return &Document{version: v, Sound: owner.New(v.preset)} }

func opened(entry presets.Entry) version {
	return version{preset: entry.Preset, origin: Origin(entry), saved: entry.Preset}
}

// Origin returns what Library.Open takes to find an entry again.
func Origin(entry presets.Entry) string {
	if entry.Path != "" {
		return entry.Path
	}
	return entry.Name
}

// Preset returns the sound. Do not change it: use Set or Edit.
func (d *Document) Preset() *presets.Preset { return d.Sound.Preset() }

// Origin returns the factory name or the file that the sound came from.
func (d *Document) Origin() string { return d.origin }

// Unsaved reports whether the sound differs from the one at its origin.
func (d *Document) Unsaved() bool { return d.saved == nil || !d.saved.Equal(d.Preset()) }

// Set changes a parameter.
func (d *Document) Set(id string, value float64) {
	d.RecordOthers()
	d.Sound.Set(control.Index(id), value)
	d.record(id)
}

// RecordOthers records what other sources of control, such as MIDI knobs, have done to the sound,
// and reports whether there was anything. Changes up to the next Done make one undo step.
func (d *Document) RecordOthers() bool { return d.record("others") }

// record adds the sound to the history, and reports whether it had changed.
func (d *Document) record(gesture string) bool {
	now := d.Preset()
	if now == d.preset {
		return false
	}
	d.addStep(gesture, version{preset: now, origin: d.origin, saved: d.saved})
	return true
}

// Edit changes routings, tuning or modes, unless that makes the preset invalid.
// Edits with the same gesture, if it is not empty, make one step.
func (d *Document) Edit(gesture string, edit func(*presets.Preset)) error {
	d.RecordOthers()
	next := d.preset.Clone()
	edit(next)
	err := d.Sound.Load(next)
	d.record(gesture)
	return err
}

// Done ends a gesture, so that the next edit is a step of its own.
func (d *Document) Done() { d.gesture = "" }

// Open changes to another preset. That too can be undone.
func (d *Document) Open(entry presets.Entry) {
	d.RecordOthers()
	d.addStep("", opened(entry))
	d.play()
}

// Saved notes that the sound, perhaps renamed, is now the library's entry.
func (d *Document) Saved(entry presets.Entry) {
	from := d.origin
	d.version, d.gesture = opened(entry), ""
	d.Revision++
	d.play()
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
	d.RecordOthers()
	last := len(*from) - 1
	if last < 0 {
		return
	}
	*to = append(*to, d.version)
	d.setVersion((*from)[last])
	*from, d.gesture = (*from)[:last], ""
	d.play()
}

// play makes the latest version the sound. It cannot fail, since a library gives
// only valid presets, and the history holds only what has been played.
func (d *Document) play() { _ = d.Sound.Load(d.preset) }
