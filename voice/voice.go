package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// voice plays one note: a resonator, an envelope and a place in the stereo field.
// The fields that every control period needs come first, to share cache lines.
type voice struct {
	resonator   resonator // of the present model
	sound       []float32 // what it rendered for the present span
	energy      float32   // sum of squares of that, over this control period
	left, right dsp.Ramp  // the gains after the envelope
	pending     bool      // the note has not rendered yet
	settled     bool      // the pitch, the gains and the envelope stand still, and no control has changed
	edited      bool      // a control or the touch has changed since the last tick
	pedalled    bool      // only a pedal holds the note
	stopped     bool      // the note is being faded out for good
	inputs
	envelope envelope

	serial       uint64     // of the note; 0 while the voice is free
	model        int        // index in models
	goals        [2]float32 // of left and right
	releaseAfter int        // ticks left to a note that was released before it began, as in drum tracks

	controls                                      *controlSet
	modelChoice, layout                           choice
	glide, fineTune, spread, velocitySense, level control
	resonators                                    []resonator // one for each row of models
}

// newVoice builds a voice and its models. It completes the kit with its own parts.
func newVoice(shared inputs, k kit) *voice {
	v := &voice{
		inputs: shared, envelope: newEnvelope(k.controlSet, shared.time.rate), controls: k.controlSet,
		glide: k.bind("keys.glide"), fineTune: k.bind("keys.tune"), spread: k.bind("keys.spread"),
		velocitySense: k.bind("env.velocity"), level: k.bind("env.level"),
	}
	v.keys, v.mic, v.out = k.bind("exciter.pluck"), k.bind("exciter.mic"), make([]float32, v.time.Period)
	k.inputs, k.planes, k.burst = &v.inputs, newPlanes(&v.inputs), newBurst(&v.inputs)
	var names []string
	for _, m := range models {
		names, v.resonators = append(names, m.name), append(v.resonators, m.build(k))
	}
	v.modelChoice = k.bindChoice("model", names...)
	v.layout = k.bindChoice("keys.layout", "scattered", "pitch")
	return v
}

// assign gives the voice a new note, which begins with the next span.
func (v *voice) assign(serial uint64, frequency, velocity float64, controls *controlSet) {
	const goldenRatio = 0x9e3779b97f4a7c15 // its fraction in 64 bits, which spreads the seeds evenly
	v.serial, v.random = serial, dsp.Noise(serial*goldenRatio)
	v.pitch, v.velocity, v.touch = newPitch(frequency), velocity, Touch{}
	v.pending, v.released, v.pedalled, v.stopped, v.releaseAfter = true, false, false, false, 0
	v.envelope.envelopeState, v.power = envelopeState{}, 0
	for i, value := range v.controls.values {
		*value = *controls.values[i]
	}
}

// set changes the control at an index in the voice's own set.
func (v *voice) set(index int, value float64) {
	if at := v.controls.values[index]; *at != value {
		*at, v.edited, v.settled = value, true, false
	}
}

func (v *voice) release() {
	if !v.released && !v.pending && v.envelope.stage != fading {
		v.envelope.begin(releasing)
	}
	v.released, v.settled = true, false
}

func (v *voice) stop() {
	v.released, v.stopped = true, true
	v.fadeOut()
}

// fadeOut silences the note without a click. A note that is still held then begins again.
func (v *voice) fadeOut() {
	if v.envelope.stage != fading {
		v.envelope.begin(fading)
	}
	v.settled = false
}

func (v *voice) ended() bool { return v.released && !v.pending && v.envelope.stage == done }

// begin starts the note, or starts it again on another model.
func (v *voice) begin() {
	v.model = v.modelChoice.index()
	v.pitch.jump(v.bend())
	v.aimGains()
	v.left.Jump(v.goals[0])
	v.right.Jump(v.goals[1])
	v.energy, v.power = 0, 0
	v.pending, v.settled, v.edited, v.changed = false, false, false, true
	v.resonator = v.resonators[v.model]
	v.resonator.start()
	if !v.stopped {
		v.envelope.begin(attacking)
	}
	if v.released {
		v.releaseAfter = 2
	}
}

// bend returns how far the touch and the fine tuning move the pitch, in semitones.
func (v *voice) bend() float64 { return v.touch.Bend + v.fineTune.value()*(1.0/100) }

// tick starts a control period.
func (v *voice) tick() {
	v.power = dsp.Flush(dsp.Lerp(v.power, v.energy*v.exciter.perFrame, v.exciter.powerLag))
	v.energy, v.changed = 0, false
	if !v.settled {
		v.followControls()
	}
	v.resonator.tick()
	if v.restart {
		v.restart = false
		v.fadeOut()
	}
}

// followControls moves the pitch and the gains one control period toward their goals.
func (v *voice) followControls() {
	if v.releaseAfter == 1 && v.envelope.stage < releasing {
		v.envelope.begin(releasing)
	}
	v.releaseAfter = max(v.releaseAfter-1, 0)
	v.changed = v.pitch.tick(v.bend(), v.time.tickTime) || v.edited
	if v.edited {
		v.edited = false
		v.aimGains()
		if v.modelChoice.index() != v.model {
			v.fadeOut()
		}
	}
	// A model that is fading out keeps its settings: the new ones are meant for its successor.
	v.changed = v.changed && v.envelope.stage != fading
	arrived := v.left.Holds(v.goals[0]) && v.right.Holds(v.goals[1])
	if !arrived {
		v.left.Aim(smooth(v.left.Target, v.goals[0]), v.time.Period)
		v.right.Aim(smooth(v.right.Target, v.goals[1]), v.time.Period)
	}
	v.settled = arrived && !v.changed && !v.released && v.gainsConstant()
}

// gainsConstant reports whether the envelope and the panning stand still for the rest of the period.
func (v *voice) gainsConstant() bool {
	return v.left.Step == 0 && v.right.Step == 0 && v.envelope.sustains()
}

// aimGains works out the goals of left and right from the controls.
func (v *voice) aimGains() {
	loudness := dsp.Lerp(1, v.velocity*v.velocity, v.velocitySense.value())
	gain := float32(loudness*(1-v.touch.Mute)*dsp.Gain(v.level.value())) * models[v.model].trim
	// The spread keeps the sum of left and right, and the pan keeps their power.
	pan := v.touch.Pan
	spread := float32(v.spread.value() * v.place() * (1 - math.Abs(pan)))
	left, right := float32(math.Sqrt(1-pan)), float32(math.Sqrt(1+pan))
	v.goals = [2]float32{gain * (1 - spread) * left, gain * (1 + spread) * right}
}

// place returns where the note lies at full spread, from -1 on the left to 1 on the right.
func (v *voice) place() float64 {
	key := v.pitch.startKey
	if v.layout.is("pitch") {
		const middleKey, keysToEdge = 64, 30
		return dsp.Clamp((key-middleKey)/keysToEdge, -1, 1)
	}
	// The place is the sine of an angle that grows by the golden angle with each
	// semitone, so any chord is spread out. The bass stays near the middle.
	const goldenAngle, bassKey, bassRange = 2.39996, 30, 24
	return math.Sin(key*goldenAngle) * dsp.Clamp((key-bassKey)/bassRange, 0, 1)
}

// smooth moves a value one control period toward its goal, with a time constant
// of about 9 ms, which hides the steps of a MIDI controller.
func smooth[T float32 | float64](now, goal T) T {
	const lag, near = 0.25, 1e-5
	if gap := goal - now; gap*gap > near*near {
		return now + gap*lag
	}
	return goal
}
