package engine

import (
	"math"
	"slices"
	"sync/atomic"

	"stringphone/internal/dsp"
	"stringphone/presets"
	"stringphone/voice"
)

// parameter is the playing state of one parameter. Routes and smoothing act on
// its position, from 0 to 1 along the slider, so that they follow its taper.
type parameter struct {
	presets.Param
	index        int           // in presets.Params
	requested    atomic.Uint64 // the bits of the value that the preset or the player gave
	base         float64       // that value, raised to NoMicMin if there is no microphone
	basePosition float64       // the position of base
	offset       float64       // what the shared routes add to basePosition
	position     float64       // after the offset and smoothing
	value        float64       // at position; this is what plays
	lag          float64       // the fraction of the way that it glides in a tick; 1 if it is unsmoothed

	moving   bool // it is in parameters.moving
	inSynth  bool
	bindings []*binding
}

// parameters holds every parameter, and hands changes to their users.
type parameters struct {
	list     []*parameter // in the order of presets.Params
	moving   []*parameter // those that may not have reached their goals
	bindings []*binding
	synth    *voice.Synth
	noMic    bool
	started  bool // a tick has run; until then nothing has sounded, and nothing glides
}

// newParameters takes the control period in seconds, and the first values.
func newParameters(period float64, values []float64) *parameters {
	ps := &parameters{moving: make([]*parameter, 0, len(values))}
	for i, declared := range presets.Params() {
		// Param.Smoothing is two time constants, which cover 86% of a change.
		p := &parameter{Param: declared, index: i, value: values[i], lag: dsp.Lag(period, declared.Smoothing/2)}
		p.position = p.Position(p.value)
		ps.list = append(ps.list, p)
	}
	return ps
}

// newSynth builds the synth, and notes which parameters it asks for.
func (ps *parameters) newSynth(rate float64) *voice.Synth {
	ps.synth = voice.New(rate, func(id string) float64 {
		p := ps.find(id)
		p.inSynth = true
		return p.value
	})
	return ps.synth
}

// find returns a parameter, for a user that is being built. An unknown ID panics.
func (ps *parameters) find(id string) *parameter {
	i := slices.IndexFunc(ps.list, func(p *parameter) bool { return p.ID == id })
	if i < 0 {
		panic("engine: no parameter has the ID " + id)
	}
	return ps.list[i]
}

// withRole returns the parameters that have a role, for a user that is being built.
func (ps *parameters) withRole(role presets.Role) []*parameter {
	return slices.DeleteFunc(slices.Clone(ps.list), func(p *parameter) bool { return p.Role != role })
}

// set clamps the value to the parameter's range. It ignores NaN and an unknown index.
func (ps *parameters) set(i int, value float64) {
	if i < 0 || i >= len(ps.list) || math.IsNaN(value) {
		return
	}
	p := ps.list[i]
	p.base = dsp.Clamp(value, p.Min, p.Max)
	if p.Integer {
		p.base = math.Round(p.base)
	}
	p.requested.Store(math.Float64bits(p.base))
	if ps.noMic && p.NoMicMin != 0 {
		p.base = max(p.base, p.NoMicMin)
	}
	p.basePosition = p.Position(p.base)
	ps.markMoving(p)
}

func (ps *parameters) markMoving(p *parameter) {
	if !p.moving {
		p.moving, ps.moving = true, append(ps.moving, p)
	}
}

func (ps *parameters) setNoMic(noMic bool) {
	ps.noMic = noMic
	for i, p := range ps.list {
		if p.NoMicMin != 0 {
			ps.set(i, math.Float64frombits(p.requested.Load()))
		}
	}
}

// load sets every parameter, and removes what the previous preset's routes added.
func (ps *parameters) load(values []float64) {
	for i, p := range ps.list {
		p.offset = 0
		ps.set(i, values[i])
		if p.inSynth {
			ps.synth.Set(p.ID, p.value) // replaces the values that single notes held
		}
	}
}

// tick moves every parameter one control period toward its goal, and reports whether any changed.
func (ps *parameters) tick() bool {
	changed := ps.update(true)
	ps.started = true
	return changed
}

// applyUnsmoothed is tick for the parameters that do not glide. It may run at any frame.
func (ps *parameters) applyUnsmoothed() bool { return ps.update(false) }

func (ps *parameters) update(atTick bool) (changed bool) {
	for _, p := range ps.moving {
		before := p.value
		if atTick || p.lag == 1 {
			p.step(ps.started)
		}
		if p.value == before {
			continue
		}
		changed = true
		if p.inSynth {
			ps.synth.Set(p.ID, p.value)
		}
		for _, b := range p.bindings {
			b.stale = true
		}
	}
	ps.moving = slices.DeleteFunc(ps.moving, func(p *parameter) bool { return !p.moving })
	for _, b := range ps.bindings {
		if b.stale {
			b.stale = false
			b.refresh()
		}
	}
	return changed
}

// step moves the parameter toward its goal with a one-pole smoother, or all the way.
func (p *parameter) step(glide bool) {
	const arrived = 1e-4 // of the slider's travel
	goal := dsp.Clamp(p.basePosition+p.offset, 0, 1)
	if gap := goal - p.position; glide && p.lag < 1 && math.Abs(gap) > arrived {
		p.position += gap * p.lag
	} else {
		p.position, p.moving = goal, false
	}
	if p.position == p.basePosition {
		p.value = p.base // exactly, with no rounding through the taper
	} else {
		p.value = p.At(p.position)
	}
}
