package engine

import "slices"

// scale is a set of pitch classes.
type scale struct {
	root  int   // 0 is C
	steps []int // semitones above the root, ascending from 0
}

// scaleSteps has an entry for each choice of keys.scale.
var scaleSteps = map[string][]int{
	"chromatic":        {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
	"major":            {0, 2, 4, 5, 7, 9, 11},
	"minor":            {0, 2, 3, 5, 7, 8, 10},
	"harmonic-minor":   {0, 2, 3, 5, 7, 8, 11},
	"melodic-minor":    {0, 2, 3, 5, 7, 9, 11},
	"dorian":           {0, 2, 3, 5, 7, 9, 10},
	"phrygian":         {0, 1, 3, 5, 7, 8, 10},
	"lydian":           {0, 2, 4, 6, 7, 9, 11},
	"mixolydian":       {0, 2, 4, 5, 7, 9, 10},
	"locrian":          {0, 1, 3, 5, 6, 8, 10},
	"major-pentatonic": {0, 2, 4, 7, 9},
	"minor-pentatonic": {0, 3, 5, 7, 10},
	"blues":            {0, 3, 5, 6, 7, 10},
	"whole-tone":       {0, 2, 4, 6, 8, 10},
}

// bindScale calls apply with the scale now, and again whenever it changes.
func bindScale(ps *parameters, apply func(scale)) {
	type settings struct {
		Root  int `param:"keys.root"`
		Scale int `param:"keys.scale"`
	}
	steps := byChoice(ps, "keys.scale", scaleSteps)
	bind(ps, func(s settings) { apply(scale{s.Root, steps[s.Scale]}) })
}

// byChoice lists a table's entries in the order of a selector's choices. A missing one panics.
func byChoice[T any](ps *parameters, id string, table map[string]T) (entries []T) {
	for _, choice := range ps.find(id).Choices {
		entry, ok := table[choice]
		if !ok {
			panic("engine: nothing is known of " + id + " = " + choice)
		}
		entries = append(entries, entry)
	}
	return entries
}

func (s scale) contains(key int) bool {
	return slices.Contains(s.steps, (key+pitchClasses-s.root)%pitchClasses)
}

// above returns the key that lies so many of the scale's notes above another, which need not be in the scale.
func (s scale) above(key, degrees int) int {
	for degrees > 0 {
		key++
		if s.contains(key) {
			degrees--
		}
	}
	return key
}
