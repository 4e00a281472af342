package session

import (
	"math"
	"math/rand/v2"

	"stringphone/presets"
)

// span is the values that Randomise may give a parameter, in the parameter's own unit.
type span struct {
	id        string
	low, high float64
}

// playable lists what Randomise changes: the tone and the room, within values at which every note
// still speaks. It leaves alone the pitch, the gains, the gate, the keys and what excites the notes.
var playable = []span{
	{"string.decay", 0.8, 12}, {"string.brightness", 0.5, 1}, {"string.stiffness", 0, 0.3}, {"string.position", 0, 0.4},
	{"saber.decay", 2, 20}, {"saber.brightness", 0.5, 1}, {"saber.position", 0.06, 0.4}, {"saber.dynamics", 0.3, 0.9},
	{"string.detune", 0, 4}, {"string.variation", 0, 0.6}, {"saber.detune", 0, 4}, {"saber.variation", 0, 0.6},
	{"wall.force", 0.3, 0.8}, {"wall.roughness", 0, 0.6},
	{"rub.friction", 0.3, 0.9}, {"rub.damping", 0.1, 0.6}, {"rub.brightness", 0.1, 0.6},
	{"modal.material", 0.35, 0.85}, {"modal.position", 0.1, 0.9}, {"modal.hardness", 0.2, 0.9},
	{"modal.variation", 0, 0.6}, {"modal.contact", 0, 0.5},
	{"pipe.pressure", 0.35, 0.75}, {"pipe.brightness", 0.3, 0.9}, {"pipe.noise", 0.1, 0.6},
	{"env.release", 0.15, 3}, {"body.amount", 0, 0.6}, {"body.size", 0.5, 1.6},
	{"formant.shift", -6, 6}, {"formant.sharpness", 0.3, 0.7},
	{"chorus.mix", 0, 0.5}, {"chorus.rate", 0.2, 1.5}, {"chorus.depth", 0.2, 0.7},
	{"delay.mix", 0, 0.25}, {"delay.feedback", 0.15, 0.5},
	{"reverb.mix", 0.05, 0.4}, {"reverb.t60_low", 0.8, 5}, {"reverb.t60_high", 0.4, 2}, {"reverb.size", 0.6, 1.6},
}

// Randomise moves each parameter of the tone and the room most of the way to a random playable
// value. However often it is called, no value strays further out of its span than it began.
func Randomise(p *presets.Preset, random *rand.Rand) {
	const kept = 0.3 // share of the old position, so that the sound keeps some of its character
	for _, s := range playable {
		param, err := presets.Lookup(s.id)
		if err != nil || !param.AppliesTo(p.Model()) {
			continue
		}
		low, high := param.Position(s.low), param.Position(s.high)
		position := kept*param.Position(p.Get(s.id)) + (1-kept)*(low+(high-low)*random.Float64())
		_ = p.Set(s.id, math.Round(100*param.At(position))/100) // between two values that are in range
	}
}
