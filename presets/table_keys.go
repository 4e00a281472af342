package presets

// keyParams choose the model, and say how keys become notes.
var keyParams = []Param{
	choice("model", "Model", "The resonator that each key plays.", "string", "saber", "wall", "rub", "modal"),
	integer("voices", "Voices", "", 1, 128, 32, "How many notes sound at once; the newest always does."),

	choice("keys.mode", "Mode",
		"Mono plays one note, and overlapping keys slide without a new attack.", "poly", "mono"),
	duration("keys.glide", "Glide", 2, 0, "How long a legato slide takes."),
	integer("keys.transpose", "Transpose", "st", -36, 36, 0, "Shifts every key by semitones."),
	linear("keys.tune", "Tune", "ct", -100, 100, 0, "Fine tuning in cents.").perNote(),
	integer("keys.bend", "Bend range", "st", 0, 48, 2,
		"Range of the pitch wheel, until the keyboard sets its own."),
	amount("keys.spread", "Spread", 0,
		"Places the notes across the stereo field; the mono sum is unchanged.").perNote(),
	choice("keys.layout", "Layout", "Spread scatters neighbouring keys, or runs from left to right with the pitch.",
		"scattered", "pitch"),

	linear("tempo", "Tempo", "BPM", 20, 300, 120,
		"Beats per minute. A host, MIDI clock, a MIDI file or the backing track overrides it.").unsmoothed(),
}
