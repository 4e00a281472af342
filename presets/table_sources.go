package presets

import "slices"

// sourceParams belong to the sources of routes that the instrument makes itself.
var sourceParams = slices.Concat(lfoParams("lfo1"), lfoParams("lfo2"), macroParams())

func lfoParams(lfo string) []Param {
	return []Param{
		logarithmic(lfo+".rate", "Rate", "Hz", 0.05, 20, 1, "Cycles per second, while Sync is off.").unsmoothed(),
		choice(lfo+".shape", "Shape", "The course of a cycle. Steps and drift go to a random value in each.",
			"sine", "triangle", "rise", "fall", "square", "steps", "drift"),
		choice(lfo+".sync", "Sync", "Makes a cycle as long as a note value at the tempo.",
			slices.Concat([]string{"off", "8/1", "4/1", "2/1"}, noteValues)...),
		choice(lfo+".restart", "Restart", "Starts the cycle again when a key goes down while no other is.",
			"off", "on"),
	}
}

// noteValues are fractions of a whole note, longest first. A point makes one dotted, and a t makes it a triplet.
var noteValues = []string{
	"1/1", "1/2.", "1/2", "1/4.", "1/2t", "1/4", "1/8.", "1/4t", "1/8", "1/16.", "1/8t", "1/16", "1/16t", "1/32",
}
