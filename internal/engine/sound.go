package engine

import (
	"stringphone/internal/dsp"
	"stringphone/internal/tuning"
	"stringphone/presets"
	"stringphone/voice"
)

// Sound is a preset made ready for the audio thread. It never changes.
type Sound struct {
	values        []float64 // by index in presets.Params
	shared        []route   // act on the whole instrument
	perNote       []route   // act on each note; in order of target
	needsFeatures bool      // a route reads the voice's pitch, noisiness or openness
	keys          [128]float64
	object        []voice.Mode
	objectRoot    float64 // Hz
}

// Compile checks a preset and prepares it.
func Compile(p *presets.Preset) (*Sound, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	p = p.Clone()
	keys, err := tuning.Table(p.Tuning.Scale, p.Tuning.Keymap)
	if err != nil {
		return nil, err
	}
	s := &Sound{keys: keys, objectRoot: dsp.HzOf(float64(p.Object.Root))}
	params := presets.Params()
	for _, param := range params {
		s.values = append(s.values, p.Get(param.ID))
	}
	for _, m := range p.Object.Modes {
		s.object = append(s.object, voice.Mode{Frequency: m.Frequency, Decay: m.Decay, Gains: m.Gains})
	}
	s.compileRoutes(p.Routes, params)
	return s, nil
}

// frequency returns a key's pitch in Hz, or 0 if it is unmapped or far outside hearing.
func (s *Sound) frequency(key byte) float64 {
	const lowest, highest = 4, 20000
	if hz := s.keys[key]; hz >= lowest && hz <= highest {
		return hz
	}
	return 0
}
