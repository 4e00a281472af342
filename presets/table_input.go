package presets

// inputParams say how the microphone is heard, and how it excites the notes.
var inputParams = []Param{
	linear("input.gain", "Gain", "dB", -36, 36, 0, "Microphone gain."),
	logarithmic("input.highpass", "High-pass", "Hz", 20, 800, 70,
		"Removes rumble, hum and pops below this frequency."),
	linear("input.gate", "Gate", "dB", -90, -20, -58, "The voice must be louder than this to be heard."),
	choice("input.adapt", "Adapt", "Keeps the gate above the room's steady noise, and gates the dry voice too.",
		"off", "on"),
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
	amount("exciter.replay", "Replay", 0,
		"With Memory, a key plays the latest noise itself into its string, in place of a pluck.").only("string"),
}

// driven lists the models that are fed the exciter's blend. The others take
// only the microphone's level, as a strum or a bow.
var driven = []string{"string", "modal"}
