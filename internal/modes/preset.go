package modes

import (
	"strconv"

	"stringphone/internal/dsp"
	"stringphone/presets"
)

// Preset returns a sound in which the object's root key rings as it was recorded.
func Preset(name string, o Object) *presets.Preset {
	const shortestRelease, longestRelease = 1, 10 // s
	release := float64(shortestRelease)
	for _, m := range o.Modes {
		release = max(release, min(m.Decay, longestRelease))
	}
	p := &presets.Preset{
		Name: name, Object: o.Object, Tags: []string{"learned", "percussion"},
		Description: "An object learned from a tap: strike it from the keys, or hold them and sing.",
	}
	for id, value := range map[string]string{
		"model": "modal", "modal.object": "learned", "modal.hardness": "1", "modal.position": "0",
		"exciter.pluck": "1", "env.attack": "0", "env.release": strconv.FormatFloat(release, 'f', 1, 64),
	} {
		_ = p.SetText(id, value) // constants within range, as a test shows
	}
	if o.Click.Level == 0 {
		return p
	}
	for id, value := range map[string]float64{
		"modal.contact": o.Click.Level, "modal.contact_tone": o.Click.Tone, "modal.contact_decay": o.Click.Decay,
	} {
		param, _ := presets.Lookup(id) // these exist, as a test shows
		_ = p.Set(id, dsp.Clamp(value, param.Min, param.Max))
	}
	return p
}
