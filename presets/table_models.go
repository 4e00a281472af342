package presets

import "slices"

// modelParams belong to one model each.
var modelParams = slices.Concat(
	only("string",
		logarithmic("string.decay", "Decay", "s", 0.02, 30, 2,
			"How long the fundamental takes to fall by 60 dB.").noMicMin(1.5),
		amount("string.brightness", "Brightness", 0.7, "How long the upper partials last."),
		amount("string.stiffness", "Stiffness", 0, "Stretches the partials, from wire through piano to bell."),
		linear("string.position", "Position", "", 0, 0.5, 0,
			"Where the string is picked: nasal near the end, hollow at 0.5, off at 0."),
		detune("string.detune"), variation("string.variation"),
	),
	only("saber",
		logarithmic("saber.decay", "Decay", "s", 0.1, 30, 14, "How long the fundamental takes to fall by 60 dB."),
		amount("saber.brightness", "Brightness", 1, "How long the upper partials last."),
		linear("saber.direction", "Direction", "", 0, 0.98, 0.9,
			"Pick direction: a hard up-stroke at 0, a soft down-stroke above.").role(RolePoint),
		linear("saber.position", "Position", "", 0.02, 0.5, 0.13,
			"Where the string is picked, as a share of its length."),
		amount("saber.dynamics", "Dynamics", 0.7, "How much darker a soft stroke is."),
		detune("saber.detune"), variation("saber.variation"),
	),
	only("wall",
		amount("wall.speed", "Speed", 0.5, "Speed of the bow: louder as it rises."),
		amount("wall.force", "Force", 0.5, "Pressure of the bow, from a whisper to a scrape.").role(RoleForce),
		amount("wall.roughness", "Roughness", 0.1, "Grain of the surface under the bow."),
		amount("wall.brightness", "Brightness", 0,
			"Mixes in the force of the bow itself, which is bright. Small loudspeakers need it on low keys."),
		choice("wall.glide", "Slide", "Whether a slide passes through semitones or sweeps.", "stepped", "continuous"),
	),
	only("rub",
		amount("rub.speed", "Speed", 0.5, "Speed of the stick: louder as it rises."),
		amount("rub.friction", "Friction", 0.5, "Grip of the stick, from a pure tone to a sawtooth.").role(RoleForce),
		amount("rub.force", "Force", 0.5,
			"Pressure of the stick, which at 0 does not touch. High force and friction drag the mass and pluck it."),
		amount("rub.damping", "Damping", 0.3,
			"How quickly a mass comes to rest when the stick lifts, or once the voice stops. "+
				"At 0 it rings for as long as the envelope's release."),
		amount("rub.brightness", "Brightness", 0,
			"Mixes in the force of the stick itself, which is bright. Small loudspeakers need it on low keys."),
		choice("rub.pickup", "Pickup", "Displacement is round, velocity is bright.", "displacement", "velocity"),
	),
	only("modal",
		choice("modal.object", "Object",
			"What is struck. Rosewood and carillon are a marimba and a bell after recordings. "+
				"Learned plays the preset's own modes, or the bar if it has none.",
			"bar", "marimba", "plate", "membrane", "bell", "glass", "learned", "rosewood", "carillon"),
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
		variation("modal.variation"),
		linear("modal.contact", "Contact", "", 0, 2, 0,
			"Noise of the contact: a mallet's knock, a scratch's hiss. At 1 a knock starts as loud as the ringing."),
		logarithmic("modal.contact_tone", "Contact tone", "Hz", 100, 10000, 2500,
			"The middle of the contact noise. A soft mallet lowers it by up to two octaves."),
		logarithmic("modal.contact_decay", "Contact decay", "s", 0.002, 1, 0.05,
			"How long the contact noise takes to fall by 60 dB."),
	),
	only("pipe",
		choice("pipe.mouthpiece", "Mouthpiece", "A reed is hollow, as a clarinet is. A jet is airy, as a flute is.",
			"reed", "jet"),
		amount("pipe.pressure", "Pressure", 0.5, "Blowing pressure for an ordinary breath: brighter as it rises.").
			role(RoleForce),
		amount("pipe.brightness", "Brightness", 0.6, "From a wide wooden bore to a narrow metal one."),
		amount("pipe.noise", "Air", 0.3, "How much the breath and the voice itself are heard in the tone."),
	),
)

// detune declares the second plane of a string model.
func detune(id string) Param {
	return linear(id, "Detune", "ct", 0, 20, 0,
		"Between the string's two planes of vibration: the partials beat and the tail lingers. Off at 0.")
}

// variation declares how much the strokes on a model differ.
func variation(id string) Param {
	return amount(id, "Variation", 0, "How much one stroke differs from the next in level, tone and position.")
}

// envelopeParams shape the level of each note.
var envelopeParams = []Param{
	duration("env.attack", "Attack", 10, 0.002, "Time to reach full level."),
	duration("env.decay", "Decay", 10, 0.1, "Time to fall to the sustain level."),
	amount("env.sustain", "Sustain", 1, "Level while the key is held.").perNote(),
	duration("env.release", "Release", 20, 0.3, "Time to fall silent after the key is let go."),
	choice("env.shape", "Shape", "The curve of each stage.", "exponential", "linear"),
	amount("env.velocity", "Velocity", 0.7, "How much softer a soft key is."),
	linear("env.level", "Level", "dB", -48, 12, 0, "Level of each note; route pressure here for swells.").perNote(),
}
