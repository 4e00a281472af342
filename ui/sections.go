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
	prefixes []string // of its parameters' IDs
	accent   look.Color
	columns  int
	width    float32 // relative to the others in its row
}

// chain lists the signal chain in order.
func chain() []section {
	resonator := append([]string{"model", "body"}, parameter("model").Choices...)
	return []section{
		{"Input", []string{"input"}, look.Voice, 1, 1.4},
		{"Exciter", []string{"exciter"}, look.Voice, 2, 2.1},
		{"Resonator", resonator, look.Hands, 4, 4.3},
		{"Envelope", []string{"env"}, look.Hands, 3, 2.9},
		{"Formant", []string{"formant"}, look.Voice, 3, 2.9},
		{"Drive and wah", []string{"drive", "wah"}, look.Effect, 1, 1.3},
		{"Compressor", []string{"comp"}, look.Effect, 3, 3},
		{"Reverb", []string{"reverb"}, look.Effect, 2, 2.1},
		{"Output", []string{"output"}, look.Effect, 1, 1.1},
	}
}

// keysSection is in the dock, and no part of the chain.
func keysSection() section {
	return section{title: "Keys", prefixes: []string{"keys", "voices"}, accent: look.Hands, columns: 2}
}

// sections holds every parameter once.
func sections() []section { return append(chain(), keysSection()) }

// params returns the section's parameters, for every model.
func (s section) params() []presets.Param {
	return slices.DeleteFunc(presets.Params(), func(p presets.Param) bool { return !s.contains(p.ID) })
}

func (s section) contains(id string) bool {
	prefix, _, _ := strings.Cut(id, ".")
	return slices.Contains(s.prefixes, prefix)
}

// parameter looks up an ID that is known to exist.
func parameter(id string) presets.Param {
	param, _ := presets.Lookup(id)
	return param
}
