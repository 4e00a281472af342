package presets

import "slices"

// effectParams belong to the effects, in the order of the signal chain.
var effectParams = []Param{
	amount("body.amount", "Body", 0, "Resonances of a wooden body."),
	logarithmic("body.size", "Body size", "×", 0.35, 2, 1, "From violin through guitar, at 1, to double bass."),

	amount("formant.mix", "Mix", 0, "How much the mouth's shape colours the sound."),
	integer("formant.order", "Order", "", 2, 64, 30, "Detail of the mouth's shape: the order of the LPC filter."),
	linear("formant.shift", "Shift", "st", -12, 12, 0, "A larger mouth below 0, a smaller one above."),
	amount("formant.sharpness", "Sharpness", 0.5, "How narrow the vowel's peaks are."),
	duration("formant.linger", "Linger", 2, 0, "How long a loud vowel lingers into what follows it."),
	duration("formant.hold", "Hold", 30, 0,
		"How long the last vowel outlasts breaths and consonants; set it near the decay."),
	amount("formant.guard", "Breath guard", 0,
		"Keeps a breath from brightening the notes that still ring. Higher values catch louder breaths."),
	choice("formant.freeze", "Freeze", "Holds the present vowel. Controller 69 does too.", "off", "on"),

	choice("filter.mode", "Mode", "What the resonant filter passes.",
		"off", "lowpass", "highpass", "bandpass", "notch"),
	logarithmic("filter.cutoff", "Cutoff", "Hz", 20, 20000, 2000, "Corner or centre of the filter."),
	amount("filter.resonance", "Resonance", 0.2, "Height of the peak at the cutoff, or narrowness of the band."),
	choice("filter.slope", "Slope", "Steepness of the low-pass and the high-pass, in dB per octave.", "12", "24"),
	amount("filter.mix", "Mix", 1, "How much of the sound passes through the filter."),

	amount("drive.amount", "Drive", 0, "Overdrive; bypassed at 0."),
	amount("wah.mix", "Wah", 0, "How much of the sound passes through the wah; bypassed at 0."),
	logarithmic("wah.frequency", "Frequency", "Hz", 500, 3000, 2000, "Centre of the wah."),
	logarithmic("wah.damping", "Damping", "", 0.1, 1, 0.4, "Width of the wah's peak."),
	choice("wah.follow", "Follow",
		"What sweeps the wah: its slider, the mod wheel, controller 4 or the voice.",
		"slider", "wheel", "pedal", "voice"),

	linear("comp.threshold", "Threshold", "dB", -60, 0, -10, "Level above which the compressor acts."),
	logarithmic("comp.ratio", "Ratio", ":1", 1, 20, 1, "How strongly it acts; off at 1."),
	linear("comp.knee", "Knee", "dB", 0, 24, 6, "Width of the bend around the threshold."),
	logarithmic("comp.attack", "Attack", "s", 0.0001, 0.5, 0.01, "Time constant of a rising level.").unsmoothed(),
	logarithmic("comp.release", "Release", "s", 0.005, 5, 0.2, "Time constant of a falling level.").unsmoothed(),
	linear("comp.makeup", "Make-up", "dB", -12, 24, 0, "Gain after compression."),
	choice("comp.detector", "Detector", "Whether it follows peaks or average power.", "peak", "rms"),
	choice("comp.topology", "Form", "Whether it listens to its input or to its output.", "feedforward", "feedback"),

	linear("eq.low", "Low", "dB", -18, 18, 0, "Lifts or cuts the bass, below 200 Hz."),
	linear("eq.mid", "Mid", "dB", -18, 18, 0, "Lifts or cuts a band two octaves wide."),
	logarithmic("eq.frequency", "Frequency", "Hz", 150, 6000, 1000, "Centre of the middle band."),
	linear("eq.high", "High", "dB", -18, 18, 0, "Lifts or cuts the treble, above 3 kHz."),

	amount("chorus.mix", "Mix", 0, "From dry to the detuned copies alone."),
	logarithmic("chorus.rate", "Rate", "Hz", 0.05, 8, 0.6, "How fast the copies waver."),
	amount("chorus.depth", "Depth", 0.4, "How far the copies are detuned, up to 25 cents."),

	amount("delay.mix", "Mix", 0, "From dry to the echoes alone."),
	logarithmic("delay.time", "Time", "s", 0.01, 4, 0.375, "Time between echoes, while Sync is off.").unsmoothed(),
	choice("delay.sync", "Sync", "Makes the time a note value at the tempo.",
		slices.Concat([]string{"off"}, noteValues)...),
	amount("delay.feedback", "Feedback", 0.35, "How much of each echo comes back."),
	logarithmic("delay.tone", "Tone", "Hz", 300, 20000, 3000, "Each repeat loses treble above this."),
	choice("delay.pattern", "Pattern", "Whether echoes keep their place, or alternate between left and right.",
		"stereo", "ping-pong"),

	choice("space.mode", "Mode", "Binaural places the sound around a listener who wears headphones.",
		"stereo", "binaural"),
	linear("space.azimuth", "Azimuth", "°", -180, 180, 0,
		"Direction from the front, positive to the right.").unsmoothed(),
	linear("space.elevation", "Elevation", "°", -90, 90, 0, "Direction above the horizon.").unsmoothed(),
	logarithmic("space.distance", "Distance", "m", 0.25, 20, 1,
		"Farther is softer and duller, against the same reverb."),
	linear("space.width", "Width", "°", 0, 180, 60, "The arc around the place over which Spread lays the notes."),

	amount("reverb.mix", "Mix", 0, "From dry to reverberation alone."),
	logarithmic("reverb.t60_low", "Low decay", "s", 0.1, 30, 2, "Decay time below the crossover."),
	logarithmic("reverb.t60_high", "High decay", "s", 0.05, 30, 0.5, "Decay time above the crossover."),
	logarithmic("reverb.crossover", "Crossover", "Hz", 200, 10000, 4000,
		"Where the low decay gives way to the high."),
	logarithmic("reverb.size", "Size", "×", 0.2, 2, 1, "Size of the room."),
	amount("reverb.diffusion", "Diffusion", 0.7, "From distinct echoes to a smooth wash."),
	amount("reverb.modulation", "Modulation", 0, "Keeps the room's modes moving, so that no key booms or drops out."),

	linear("output.gain", "Gain", "dB", -60, 18, 0, "Level of the preset, before the limiter."),
}
