package command

import (
	"slices"
	"strings"

	"stringphone/internal/tuning"
	"stringphone/presets"
)

// Sound is a preset that has been checked, with its names resolved and its tuning
// computed, so that the audio thread can load it. Only Compile makes one, and
// nothing may change it. gob can carry it to another process of the same program.
type Sound struct {
	Values []float64 // by index in presets.Params
	Routes []Route
	Keys   [128]float64 // each key's frequency in Hz, or 0 if the key is silent
	Object presets.Object
}

// Route is a presets.Route with indices in place of names.
type Route struct {
	Source, Target   int // in presets.Sources and in presets.Params
	Depth, Smoothing float64
	Centre           float64
	Side             presets.Side
	Via              int // in presets.Sources, or NoSource
}

// NoSource is the Via of a route that has none.
const NoSource = -1

// Compile checks a preset and makes its Sound.
func Compile(p *presets.Preset) (*Sound, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	keys, err := tuning.Table(p.Tuning.Scale, p.Tuning.Keymap)
	if err != nil {
		return nil, err
	}
	s := &Sound{Keys: keys, Object: p.Clone().Object}
	const lowestHz, highestHz = 4, 20000 // a key far outside hearing is silent
	for key, hz := range keys {
		if hz < lowestHz || hz > highestHz {
			s.Keys[key] = 0
		}
	}
	params, sources := presets.Params(), presets.Sources()
	for _, param := range params {
		s.Values = append(s.Values, p.Get(param.ID))
	}
	for _, r := range p.Routes {
		target := slices.IndexFunc(params, func(p presets.Param) bool { return p.ID == strings.ToLower(r.Target) })
		s.Routes = append(s.Routes, Route{
			Source: slices.Index(sources, r.Source), Target: target, Depth: r.Depth, Smoothing: r.Smoothing,
			Centre: r.Centre, Side: r.Side, Via: slices.Index(sources, r.Via),
		})
	}
	return s, nil
}
