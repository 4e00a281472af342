package session

import (
	"slices"
	"strings"

	"stringphone/presets"
)

// NeedsVoice reports whether keys alone leave a preset silent.
func NeedsVoice(p *presets.Preset) bool { return p.Get("exciter.pluck") == 0 }

// UsesMicrophone reports whether the microphone has any effect on a preset.
func UsesMicrophone(p *presets.Preset) bool {
	follow, _ := presets.Lookup("wah.follow")
	return micExcites(p) || p.Get("input.dry") > 0 || p.Get("formant.mix") > 0 ||
		p.Get("wah.mix") > 0 && follow.Format(p.Get(follow.ID)) == "voice" ||
		slices.ContainsFunc(p.Routes, func(r presets.Route) bool {
			return strings.HasPrefix(r.Source, "voice.") || strings.HasPrefix(r.Via, "voice.")
		})
}

// micExcites reports whether the microphone excites a preset.
func micExcites(p *presets.Preset) bool { return p.Get("exciter.mic") > 0 }

// Follows reports whether the sung pitch plays a preset's notes.
func Follows(p *presets.Preset) bool { return p.Get("keys.follow") > 0 }

// remembers reports whether a preset's keys play a sound that the voice made earlier.
func remembers(p *presets.Preset) bool {
	memory, _ := presets.Lookup("exciter.memory")
	return memory.AppliesTo(p.Model()) && p.Get(memory.ID) > 0 && NeedsVoice(p)
}

// Routes reports whether a source moves anything in a preset.
func Routes(p *presets.Preset, source string) bool {
	return slices.ContainsFunc(p.Routes, func(r presets.Route) bool { return r.Source == source || r.Via == source })
}
