// Package presets holds StringPhone's parameter table, its preset file, the
// factory bank and the user's library. It makes no sound.
package presets

import (
	"slices"
	"strings"

	"stringphone/internal/file/tomldoc"
)

// Preset is a whole sound. The zero value has every parameter at its default.
type Preset struct {
	Name, Author, Description string
	Tags                      []string
	Routes                    []Route
	MacroNames                [len(macroIDs)]string // of macro.a to macro.d; see Label
	Object                    Object                // what the modal model plays as "learned"
	Tuning                    Tuning

	values   []float64    // by index in table; nil until one is set
	unknown  []unknownKey // keys of a newer version, which saving keeps
	comments tomldoc.Comments
}

// Object is a struck object, described by its modes of vibration.
type Object struct {
	Root  int // the key that plays it at its own pitch
	Modes []Mode
}

// Mode is one way in which an object rings.
type Mode struct {
	Frequency float64   // Hz
	Decay     float64   // T60 in seconds
	Gains     []float64 // amplitude at each strike point

	unknown string
}

// Tuning holds the text of a Scala scale (.scl) and of its keyboard map (.kbm).
// Either may be empty; the zero value is equal temperament with A at 440 Hz.
type Tuning struct {
	Scale, Keymap string
}

// unknownKey is a line that this version does not understand.
type unknownKey struct {
	section string // empty at the top level
	line    string // key = value
}

// Get returns a parameter's value, or 0 if there is no such ID.
func (p *Preset) Get(id string) float64 {
	i, ok := indexByID[strings.ToLower(id)]
	if !ok {
		return 0
	}
	return p.allValues()[i]
}

// allValues returns the values by index in table. The caller must not change them.
func (p *Preset) allValues() []float64 {
	if p.values == nil {
		return defaults
	}
	return p.values
}

// Set changes a parameter. It refuses an unknown ID and a value out of range.
func (p *Preset) Set(id string, value float64) error {
	i, err := indexOf(id)
	if err != nil {
		return err
	}
	if err := table[i].check(value); err != nil {
		return err
	}
	// Copies of the preset share the old slice, so it is replaced and never changed.
	p.values = slices.Clone(p.allValues())
	p.values[i] = value
	return nil
}

// SetText changes a parameter to a value as a person writes it.
func (p *Preset) SetText(id, text string) error {
	param, err := Lookup(id)
	if err != nil {
		return err
	}
	value, err := param.Parse(text)
	if err != nil {
		return err
	}
	return p.Set(id, value)
}

// Model returns the name of the chosen model.
func (p *Preset) Model() string {
	return table[indexByID["model"]].Format(p.Get("model"))
}

// Equal reports whether two presets hold the same text, values, routes, object and
// tuning. Unlike a comparison of their files, it does not allocate.
func (p *Preset) Equal(q *Preset) bool {
	sameMode := func(a, b Mode) bool {
		return a.Frequency == b.Frequency && a.Decay == b.Decay && slices.Equal(a.Gains, b.Gains) &&
			a.unknown == b.unknown
	}
	sameRoot := len(p.Object.Modes) == 0 || p.Object.Root == q.Object.Root // without modes, it is not saved
	return slices.Equal(p.allValues(), q.allValues()) && slices.Equal(p.Routes, q.Routes) &&
		sameRoot && slices.EqualFunc(p.Object.Modes, q.Object.Modes, sameMode) && p.Tuning == q.Tuning &&
		p.Name == q.Name && p.Author == q.Author && p.Description == q.Description &&
		p.MacroNames == q.MacroNames && slices.Equal(p.Tags, q.Tags) && slices.Equal(p.unknown, q.unknown)
}

// Clone returns a copy that shares nothing that can be changed.
func (p *Preset) Clone() *Preset {
	c := *p
	c.Tags, c.Routes = slices.Clone(p.Tags), slices.Clone(p.Routes)
	c.Object.Modes = slices.Clone(p.Object.Modes)
	for i, mode := range c.Object.Modes {
		c.Object.Modes[i].Gains = slices.Clone(mode.Gains)
	}
	return &c
}
