// Package session holds the window's state and decisions, which need no display: the sound being
// edited, its undo history, the preset filter, what is saved between runs, and why nothing is
// sounding.
package session

import (
	"cmp"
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
	// other is the side of an A/B comparison that is not heard; nil until the first comparison.
	other *presets.Preset
	onB   bool
	// otherEdited says that other has changes, and that the player has not saved this side in its place.
	otherEdited bool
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

// UnsavedBeyond is Unsaved, but for changes to the given parameters.
func (d *Document) UnsavedBeyond(ids []string) bool {
	if d.saved == nil {
		return true
	}
	rest := d.Preset().Clone()
	for _, id := range ids {
		_ = rest.Set(id, d.saved.Get(id)) // a saved value is in range
	}
	return !d.saved.Equal(rest)
}

// SavedValue returns a parameter as it is at the sound's origin, or its default if there is none.
func (d *Document) SavedValue(param presets.Param) float64 {
	if d.saved == nil {
		return param.Default
	}
	return d.saved.Get(param.ID)
}

// Edited returns the sound that has unsaved changes: the one that is heard, or else the other side
// of a comparison. It returns nil if neither has any.
func (d *Document) Edited() *presets.Preset {
	switch {
	case d.Unsaved():
		return d.Preset()
	case d.otherEdited:
		return d.other
	}
	return nil
}

// OnB reports whether side B of the comparison is heard.
func (d *Document) OnB() bool { return d.onB }

// Compare changes to the other side of the comparison. Side B starts as the saved preset.
func (d *Document) Compare() {
	d.RecordOthers()
	next := d.version
	next.preset, next.other, next.onB = cmp.Or(d.other, d.saved, d.preset), d.preset, !d.onB
	next.otherEdited = d.Unsaved()
	d.addStep("", next)
	d.play()
}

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
	next := d.version
	next.preset = now
	d.addStep(gesture, next)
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

// Create changes to a new sound, which is saved nowhere yet.
func (d *Document) Create(p *presets.Preset) error {
	if err := p.Validate(); err != nil {
		return err
	}
	d.RecordOthers()
	d.addStep("", version{preset: p})
	d.play()
	return nil
}

// Saved notes that the sound, perhaps renamed, is now the library's entry.
func (d *Document) Saved(entry presets.Entry) {
	d.preset, d.otherEdited, d.gesture = entry.Preset, false, ""
	d.move(d.origin, entry)
	d.play()
}

// Renamed notes that the preset at an origin is now the library's entry. Unsaved changes to it stay.
func (d *Document) Renamed(origin string, entry presets.Entry) {
	d.RecordOthers()
	d.move(origin, entry)
	d.play()
}

// move gives every version from an origin, or from the entry's, the entry's origin, name and description.
func (d *Document) move(origin string, entry presets.Entry) {
	named := func(p *presets.Preset) *presets.Preset {
		if p == nil {
			return nil
		}
		renamed := *p
		renamed.Name, renamed.Author = entry.Preset.Name, entry.Preset.Author
		renamed.Description, renamed.Tags = entry.Preset.Description, entry.Preset.Tags
		return &renamed
	}
	d.revise(func(v *version) {
		if v.origin == origin || v.origin == Origin(entry) {
			v.preset, v.other, v.origin, v.saved = named(v.preset), named(v.other), Origin(entry), entry.Preset
		}
	})
}

// MarkDeleted records that the file at an origin is gone. Every version that came from it becomes unsaved.
func (d *Document) MarkDeleted(origin string) {
	d.revise(func(v *version) {
		if v.origin == origin {
			v.origin, v.saved = "", nil
		}
	})
}

// revise changes the latest version and every step of the history.
func (d *Document) revise(change func(*version)) {
	change(&d.version)
	for _, history := range [][]version{d.past, d.future} {
		for i := range history {
			change(&history[i])
		}
	}
	d.Revision++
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

// Step is the sound before and after one step of the history.
type Step struct {
	Before, After *presets.Preset // nil if there was no step
	Opened        bool            // it changed to another preset
	Compared      bool            // it changed to the other side of the comparison
}

func stepBetween(before, after version) Step {
	opened := before.origin != after.origin || before.saved != after.saved || before.preset.Name != after.preset.Name
	return Step{before.preset, after.preset, opened, !opened && before.onB != after.onB}
}

// Undo takes back the last step, and returns it.
func (d *Document) Undo() Step {
	if !d.moveInHistory(&d.past, &d.future) {
		return Step{}
	}
	return stepBetween(d.version, d.future[len(d.future)-1])
}

// Redo repeats the last step that was undone, and returns it.
func (d *Document) Redo() Step {
	if !d.moveInHistory(&d.future, &d.past) {
		return Step{}
	}
	return stepBetween(d.past[len(d.past)-1], d.version)
}

func (d *Document) moveInHistory(from, to *[]version) (moved bool) {
	d.RecordOthers()
	last := len(*from) - 1
	if last < 0 {
		return false
	}
	*to = append(*to, d.version)
	d.setVersion((*from)[last])
	*from, d.gesture = (*from)[:last], ""
	d.play()
	return true
}

// play makes the latest version the sound. It cannot fail, since a library gives
// only valid presets, and the history holds only what has been played.
func (d *Document) play() { _ = d.Sound.Load(d.preset) }
