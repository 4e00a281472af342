package ui

import (
	"slices"
	"strings"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// section is a titled group of parameters.
type section struct {
	title    string
	accent   look.Color
	prefixes []string // of its parameters' IDs
	// main lists the IDs, or their prefixes, that show while the section is folded.
	main []string
	// switches lists the parameters that switch it on. It is off while they are all at their defaults.
	switches []string
	// importance is its share of the spare room. The least important leave first when room is short.
	importance float32
}

// chain lists the signal chain in order, in the Sound page's two rows: what makes the notes, and
// what happens to them.
func chain() [2][]section {
	list := strings.Fields
	models := parameter("model").Choices
	return [2][]section{{
		{"Keys", look.Hands, list("keys voices follow"), list("keys.mode keys.glide keys.transpose keys.spread"), nil,
			0.5},
		{"Arpeggio", look.Hands, list("arp tempo"), list("arp.mode arp.rate arp.octaves arp.gate"), list("arp.mode"),
			0.7},
		{"Input", look.Voice, list("input"), list("input.gain input.gate input.dry"), nil, 1},
		{"Exciter", look.Voice, list("exciter"),
			list("exciter.mic exciter.pluck exciter.voice exciter.breath exciter.tone exciter.dynamics"), nil, 4},
		{"Resonator", look.Hands, append(list("model body"), models...), models, nil, 5},
		{"Envelope", look.Hands, list("env"), list("env.attack env.decay env.sustain env.release"), nil, 2},
	}, {
		{"Formant", look.Voice, list("formant"), list("formant.mix formant.shift formant.freeze"), list("formant.mix"),
			5},
		{"Filter", look.Effect, list("filter"), list("filter.mode filter.cutoff filter.resonance"), list("filter.mode"),
			3},
		{"Drive", look.Effect, list("drive"), list("drive"), list("drive.amount"), 1.2},
		{"Wah", look.Effect, list("wah"), list("wah.mix wah.frequency wah.follow"), list("wah.mix"), 2},
		{"Compressor", look.Effect, list("comp"), list("comp.threshold comp.ratio comp.makeup"),
			list("comp.ratio comp.makeup"), 1},
		{"EQ", look.Effect, list("eq"), list("eq.low eq.mid eq.high"), list("eq.low eq.mid eq.high"), 1.1},
		{"Chorus", look.Effect, list("chorus"), list("chorus"), list("chorus.mix"), 1.5},
		{"Delay", look.Effect, list("delay"), list("delay.mix delay.time delay.feedback"), list("delay.mix"), 2},
		{"Reverb", look.Effect, list("reverb"), list("reverb.mix reverb.t60_low reverb.size"), list("reverb.mix"), 3},
		{"Space", look.Effect, list("space"), list("space.mode space.azimuth space.distance"), list("space.mode"), 2},
		{"Output", look.Effect, list("output"), list("output"), nil, 0.5},
	}}
}

// sourceSections lists the sources of routings that have controls. They are on the Routing page.
func sourceSections() (all []section) {
	for _, s := range [][2]string{{"Macros", "macro"}, {"LFO 1", "lfo1"}, {"LFO 2", "lfo2"}} {
		all = append(all, section{title: s[0], accent: look.Routed, prefixes: s[1:], main: s[1:]})
	}
	return all
}

// sections returns every section. Each parameter is in exactly one.
func sections() []section { return slices.Concat(chain()[0], chain()[1], sourceSections()) }

// params returns the section's parameters, for every model.
func (s section) params() []presets.Param {
	return slices.DeleteFunc(presets.Params(), func(p presets.Param) bool { return !s.contains(p.ID) })
}

func (s section) contains(id string) bool { return lists(s.prefixes, id) }

// lists reports whether a list has an ID or its prefix.
func lists(names []string, id string) bool {
	prefix, _, _ := strings.Cut(id, ".")
	return slices.Contains(names, prefix) || slices.Contains(names, id)
}

// isOn reports whether the section has an effect on a preset, or a routing can give it one.
func (s section) isOn(p *presets.Preset) bool {
	return s.switches == nil || slices.ContainsFunc(s.switches, func(id string) bool {
		routed := slices.ContainsFunc(p.Routes, func(r presets.Route) bool { return r.Target == id })
		return routed || p.Get(id) != parameter(id).Default
	})
}

// parameter looks up an ID that is known to exist.
func parameter(id string) presets.Param {
	param, _ := presets.Lookup(id)
	return param
}
