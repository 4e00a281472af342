package presets

import "slices"

// table declares every parameter once. The defaults are the preset init, and
// stand in for missing keys, so none may change within a format version.
var table = slices.Concat(
	[]Param{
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

		linear("input.gain", "Gain", "dB", -36, 36, 0, "Microphone gain."),
		logarithmic("input.highpass", "High-pass", "Hz", 20, 800, 70,
			"Removes rumble, hum and pops below this frequency."),
		linear("input.gate", "Gate", "dB", -90, -20, -58, "The voice must be louder than this to be heard."),
		amount("input.dry", "Dry", 0, "How much of the untouched voice joins the sound."),

		amount("exciter.mic", "Mic", 1, "How hard the microphone drives the resonators.").perNote(),
		amount("exciter.pluck", "Keys", 0,
			"How hard a key plucks, bows or strikes, without a microphone.").perNote().unsmoothed().noMicMin(0.8),
		amount("exciter.voice", "Voice", 1,
			"The microphone's own waveform: sympathetic ringing.").perNote().only(driven...),
		amount("exciter.breath", "Breath", 0,
			"Noise that follows the microphone, and reaches every key.").perNote().only(driven...),
		amount("exciter.tone", "Tone", 0,
			"Pulses at each key's own pitch that follow the microphone.").perNote().only(driven...),
		amount("exciter.whiten", "Whiten", 0,
			"Takes the vowel out of the voice, so that the formant filter adds it only once.").only(driven...),
		amount("exciter.consonants", "Consonants", 0,
			"Adds real hiss to the tone on sounds such as s and t.").only(driven...),
		amount("exciter.even", "Evenness", 0, "Makes every key answer equally, whatever note is sung.").only(driven...),
		linear("exciter.dynamics", "Dynamics", "", 0.3, 1, 1, "Below 1, a murmur and a scream come closer together."),
		amount("exciter.memory", "Memory", 0, "A new key takes up what the voice left ringing.").only("string"),
	},
	only("string",
		logarithmic("string.decay", "Decay", "s", 0.02, 30, 2,
			"How long the fundamental takes to fall by 60 dB.").noMicMin(1.5),
		amount("string.brightness", "Brightness", 0.7, "How long the upper partials last."),
		amount("string.stiffness", "Stiffness", 0, "Stretches the partials, from wire through piano to bell."),
		linear("string.position", "Position", "", 0, 0.5, 0,
			"Where the string is picked: nasal near the end, hollow at 0.5, off at 0."),
	),
	only("saber",
		logarithmic("saber.decay", "Decay", "s", 0.1, 30, 14, "How long the fundamental takes to fall by 60 dB."),
		amount("saber.brightness", "Brightness", 1, "How long the upper partials last."),
		linear("saber.direction", "Direction", "", 0, 0.98, 0.9,
			"Pick direction: a hard up-stroke at 0, a soft down-stroke above."),
		linear("saber.position", "Position", "", 0.02, 0.5, 0.13,
			"Where the string is picked, as a share of its length."),
		amount("saber.dynamics", "Dynamics", 0.7, "How much darker a soft stroke is."),
	),
	only("wall",
		amount("wall.speed", "Speed", 0.5, "Speed of the bow: louder as it rises."),
		amount("wall.force", "Force", 0.5, "Pressure of the bow, from a whisper to a scrape.").role(RoleForce),
		amount("wall.roughness", "Roughness", 0.1, "Grain of the surface under the bow."),
		choice("wall.glide", "Slide", "Whether a slide passes through semitones or sweeps.", "stepped", "continuous"),
	),
	only("rub",
		amount("rub.speed", "Speed", 0.5, "Speed of the stick: louder as it rises."),
		amount("rub.friction", "Friction", 0.5, "Grip of the stick, from a pure tone to a sawtooth.").role(RoleForce),
		amount("rub.damping", "Damping", 0.3,
			"How quickly a mass fades once the voice stops. A key's own stroke rubs on through the release."),
		choice("rub.pickup", "Pickup", "Displacement is round, velocity is bright.", "displacement", "velocity"),
	),
	only("modal",
		choice("modal.object", "Object",
			"What is struck. Learned plays the preset's own modes, or the bar if it has none.",
			"bar", "marimba", "plate", "membrane", "bell", "glass", "learned"),
		choice("modal.action", "Action",
			"What a key does to the object.", "impact", "roll", "scratch").role(RoleAction),
		amount("modal.material", "Material", 0.5,
			"Plastic, wood, ceramic, glass, metal: each rings longer. A learned object is itself at 0.5."),
		logarithmic("modal.size", "Size", "×", 0.25, 4, 1,
			"A larger object is lower: twice the size is an octave down."),
		amount("modal.position", "Point", 0.25,
			"Where the object is struck, from its edge to its middle.").role(RolePoint),
		amount("modal.hardness", "Hardness", 0.6, "From a soft mallet to a steel one."),
		amount("modal.speed", "Speed", 0.5, "Speed of a roll or a scratch."),
	),
	[]Param{
		duration("env.attack", "Attack", 10, 0.002, "Time to reach full level."),
		duration("env.decay", "Decay", 10, 0.1, "Time to fall to the sustain level."),
		amount("env.sustain", "Sustain", 1, "Level while the key is held.").perNote(),
		duration("env.release", "Release", 20, 0.3, "Time to fall silent after the key is let go."),
		choice("env.shape", "Shape", "The curve of each stage.", "exponential", "linear"),
		amount("env.velocity", "Velocity", 0.7, "How much softer a soft key is."),
		linear("env.level", "Level", "dB", -48, 12, 0, "Level of each note; route pressure here for swells.").perNote(),

		amount("body.amount", "Body", 0, "Resonances of a wooden body."),
		logarithmic("body.size", "Body size", "×", 0.35, 2, 1, "From violin through guitar, at 1, to double bass."),

		amount("formant.mix", "Mix", 0, "How much the mouth's shape colours the sound."),
		integer("formant.order", "Order", "", 2, 64, 30, "Detail of the mouth's shape: the order of the LPC filter."),
		linear("formant.shift", "Shift", "st", -12, 12, 0, "A larger mouth below 0, a smaller one above."),
		amount("formant.sharpness", "Sharpness", 0.5, "How narrow the vowel's peaks are."),
		duration("formant.linger", "Linger", 2, 0, "How long a loud vowel lingers into what follows it."),
		duration("formant.hold", "Hold", 30, 0,
			"How long the last vowel outlasts breaths and consonants; set it near the decay."),
		choice("formant.freeze", "Freeze", "Holds the present vowel. Controller 69 does too.", "off", "on"),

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

		amount("reverb.mix", "Mix", 0, "From dry to reverberation alone."),
		logarithmic("reverb.t60_low", "Low decay", "s", 0.1, 30, 2, "Decay time below the crossover."),
		logarithmic("reverb.t60_high", "High decay", "s", 0.05, 30, 0.5, "Decay time above the crossover."),
		logarithmic("reverb.crossover", "Crossover", "Hz", 200, 10000, 4000,
			"Where the low decay gives way to the high."),
		logarithmic("reverb.size", "Size", "×", 0.2, 2, 1, "Size of the room."),
		amount("reverb.diffusion", "Diffusion", 0.7, "From distinct echoes to a smooth wash."),

		linear("output.gain", "Gain", "dB", -60, 18, 0, "Level of the preset, before the limiter."),
	},
)

// driven lists the models that are fed the exciter's blend. The others take
// only the microphone's level, as a strum or a bow.
var driven = []string{"string", "modal"}

var indexByID, defaults = func() (map[string]int, []float64) {
	index, values := map[string]int{}, make([]float64, len(table))
	for i, p := range table {
		index[p.ID], values[i] = i, p.Default
	}
	return index, values
}()

// sliderSmoothing is long enough to hide a jump and too short to feel.
const sliderSmoothing = 0.03 // s

func linear(id, label, unit string, low, high, initial float64, help string) Param {
	return Param{
		ID: id, Label: label, Help: help, Unit: unit,
		Min: low, Max: high, Default: initial, Taper: Linear, Smoothing: sliderSmoothing,
	}
}

// amount declares a slider from 0 to 1.
func amount(id, label string, initial float64, help string) Param {
	return linear(id, label, "", 0, 1, initial, help)
}

func logarithmic(id, label, unit string, low, high, initial float64, help string) Param {
	p := linear(id, label, unit, low, high, initial, help)
	p.Taper = Logarithmic
	return p
}

// duration declares a time in seconds from 0 up, which is not smoothed.
func duration(id, label string, high, initial float64, help string) Param {
	p := linear(id, label, "s", 0, high, initial, help).unsmoothed()
	p.Taper = Cubic
	return p
}

func integer(id, label, unit string, low, high, initial float64, help string) Param {
	p := linear(id, label, unit, low, high, initial, help).unsmoothed()
	p.Integer = true
	return p
}

// choice declares a selector whose default is its first choice.
func choice(id, label, help string, choices ...string) Param {
	p := integer(id, label, "", 0, float64(len(choices)-1), 0, help)
	p.Choices = choices
	return p
}

// only declares a model's own parameters. Each note can have its own value of the sliders among them.
func only(model string, params ...Param) []Param {
	for i, p := range params {
		params[i] = p.only(model)
		params[i].PerNote = !p.Integer
	}
	return params
}

func (p Param) only(models ...string) Param { p.Models = models; return p }
func (p Param) perNote() Param              { p.PerNote = true; return p }
func (p Param) unsmoothed() Param           { p.Smoothing = 0; return p }
func (p Param) role(r Role) Param           { p.Role = r; return p }
func (p Param) noMicMin(v float64) Param    { p.NoMicMin = v; return p }
