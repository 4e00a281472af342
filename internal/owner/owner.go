// Package owner holds the sound on the controlling side. The window, play and
// every source of control read and change it here, and the owner keeps the
// engine's live copy in step.
package owner

import (
	"math"
	"sync"

	"stringphone/internal/command"
	"stringphone/presets"
)

var params = presets.Params()

// Owner holds one sound. Its methods are safe on any goroutine.
type Owner struct {
	mu     sync.Mutex
	preset *presets.Preset // it is replaced at each change, and never edited
	engine func(command.Command)
	loads  int // presets that this engine has been sent
}

// New takes a preset, which nobody may change afterwards.
func New(p *presets.Preset) *Owner { return &Owner{preset: p, engine: func(command.Command) {}} }

// Preset returns the sound. Do not change it. The pointer differs after every change.
func (o *Owner) Preset() *presets.Preset {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.preset
}

// Attach sends a new engine the whole sound, and from then on every change.
// engine must not wait, or call the owner.
func (o *Owner) Attach(engine func(command.Command)) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.engine, o.loads = engine, 0
	return o.load(o.preset)
}

// Load changes the whole sound without a click, and takes the preset as New does.
// If the preset is not valid, the old sound stays.
func (o *Owner) Load(p *presets.Preset) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.load(p)
}

func (o *Owner) load(p *presets.Preset) error {
	sound, err := command.Compile(p)
	if err != nil {
		return err
	}
	o.preset = p
	o.loads++
	o.engine(command.Load(sound))
	return nil
}

// Set changes the parameter at an index in presets.Params. It brings the value
// into range, and ignores NaN and an unknown index.
func (o *Owner) Set(param int, value float64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	changed := o.set(param, value)
	if changed {
		o.engine(command.Set(param, o.preset.Get(params[param].ID)))
	}
}

// Follow takes up a change that the engine already has, such as that of a MIDI
// knob. loads is the number of presets that the engine had received by then: a
// change to a sound that has since been replaced is ignored.
func (o *Owner) Follow(param int, value float64, loads int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if loads == o.loads {
		o.set(param, value)
	}
}

func (o *Owner) set(param int, value float64) (changed bool) {
	if param < 0 || param >= len(params) {
		return false
	}
	p := params[param]
	value = min(max(value, p.Min), p.Max)
	if p.Integer {
		value = math.Round(value)
	}
	next := *o.preset
	if next.Get(p.ID) == value || next.Set(p.ID, value) != nil {
		return false
	}
	o.preset = &next
	return true
}
