package presets

// keyParams choose the model, and say how keys become notes.
var keyParams = []Param{
	choice("model", "Model", "The resonator that each key plays.", "string", "saber", "wall", "rub", "modal", "pipe"),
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

	choice("keys.follow", "Follow", "While no key is held, the pitch that you sing plays the notes.", "off", "on"),
	amount("follow.bend", "Voice bend", 0, "How much of the voice's scoops and vibrato bends the followed notes."),
	choice("keys.root", "Root", "The first note of the scale.",
		"c", "c#", "d", "d#", "e", "f", "f#", "g", "g#", "a", "a#", "b"),
	choice("keys.scale", "Scale", "Followed notes snap to this scale, and chords are built from it.",
		"chromatic", "major", "minor", "harmonic-minor", "melodic-minor", "dorian", "phrygian", "lydian",
		"mixolydian", "locrian", "major-pentatonic", "minor-pentatonic", "blues", "whole-tone"),
	choice("keys.chord", "Chord", "Adds notes of the scale above each key or followed note.",
		"off", "octave", "fifth", "triad", "seventh", "third"),
	choice("keys.latch", "Latch", "A chord holds until the next one begins.", "off", "on"),

	choice("arp.mode", "Arpeggio", "Plays the held notes one after another, in this order; chord repeats them all.",
		"off", "up", "down", "up-down", "played", "random", "chord"),
	choice("arp.rate", "Rate", "The length of a step. A t marks a triplet, and a point a dotted note.",
		"1/8", "1/16", "1/32", "1/4", "1/2", "1/4t", "1/8t", "1/16t", "1/4.", "1/8.", "1/16."),
	integer("arp.octaves", "Octaves", "", 1, 4, 1, "How many octaves the arpeggio climbs through."),
	linear("arp.gate", "Gate", "", 0.05, 1, 0.8, "The share of each step for which its key is down.").unsmoothed(),
	linear("arp.swing", "Swing", "%", 50, 75, 50, "Delays every second step: 50 is even, 67 a shuffle.").unsmoothed(),
	linear("tempo", "Tempo", "BPM", 20, 300, 120,
		"Beats per minute. A host, MIDI clock, a MIDI file or the backing track overrides it.").unsmoothed(),
}
