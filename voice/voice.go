package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// voice plays one note: a resonator, an envelope and a place in the stereo field.
type voice struct {
	synth      *Synth
	resonators []resonator // one of each model
	wire       *wire       // shared by the models that are strings

	serial    uint64 // of its note; 0 when free
	values    []float64
	own       []float64 // the present model's part of values
	model     int
	resonator resonator // that model's
	velocity  float64
	touch     Touch
	pitch     pitch
	envelope  envelope
	drive     drive
	noise     dsp.Noise

	fresh    bool // it has not rendered yet
	dirty    bool // values or touch have changed since the last tick
	changed  bool // during a tick: they had, or the pitch has moved
	released bool
	yielding bool
	stopped  bool
	waiting  bool // for the ensemble to render this span
	brief    int  // ticks left to a note that ended as it began, as drum tracks have them

	gains       [2]float32 // where left and right are heading
	left, right dsp.Ramp
	energy      float32 // of the resonator in this control period
	power       float32 // the same, smoothed, per frame
}

// stopTime is the shortest fade that does not click on a low note.
const stopTime = 0.008 // s

func newVoice(s *Synth) *voice {
	v := &voice{synth: s, values: make([]float64, len(s.values))}
	v.wire = newWire(v)
	for _, m := range models {
		v.resonators = append(v.resonators, m.build(v))
	}
	return v
}

func (v *voice) assign(serial uint64, frequency, velocity float64) {
	*v = voice{
		synth: v.synth, resonators: v.resonators, wire: v.wire, values: v.values,
		serial: serial, velocity: velocity, pitch: newPitch(frequency), fresh: true,
		noise: dsp.Noise(serial * 0x9e3779b97f4a7c15), // the golden ratio spreads the seeds
	}
	copy(v.values, v.synth.values)
}

func (v *voice) set(place int, value float64) {
	if v.values[place] != value {
		v.values[place], v.dirty = value, true
	}
}

func (v *voice) release() {
	if !v.released && !v.fresh && v.envelope.stage != fading {
		v.envelope.begin(releasing)
	}
	v.released = true
}

func (v *voice) stop() {
	v.released, v.stopped = true, true
	v.fade()
}

// fade takes the sound away. A note that is still held then begins again.
func (v *voice) fade() {
	if v.envelope.stage != fading {
		v.envelope.begin(fading)
	}
}

func (v *voice) ended() bool { return v.released && !v.fresh && v.envelope.stage == done }

func (v *voice) level() float64 {
	return math.Sqrt(float64(v.power)) * float64(v.envelope.level()*(v.left.Target+v.right.Target)/2)
}

// chosen returns a selector's value as an index below count.
func chosen(value float64, count int) int { return dsp.Clamp(int(value), 0, count-1) }

// begin starts the note, or starts it again on another model.
func (v *voice) begin() {
	v.model = chosen(v.values[modelChoice], len(models))
	v.own = v.values[v.synth.firsts[v.model]:]
	v.pitch.jump(v.detune())
	v.aimGains()
	v.left.Jump(v.gains[0])
	v.right.Jump(v.gains[1])
	v.drive, v.energy, v.power = drive{push: 1}, 0, 0
	v.fresh, v.dirty, v.changed = false, false, true
	v.resonator = v.resonators[v.model]
	v.resonator.start()
	if !v.stopped {
		v.envelope.begin(attacking)
	}
	if v.released {
		v.brief = 2
	}
}

func (v *voice) detune() float64 { return v.touch.Bend + v.values[fineTune]*(1.0/100) }

func (v *voice) tick() {
	s := v.synth
	v.power = dsp.Flush(dsp.Lerp(v.power, v.energy*s.perFrame, s.exciter.powerLag))
	v.energy = 0
	if v.brief > 0 {
		if v.brief--; v.brief == 0 && v.envelope.stage < releasing {
			v.envelope.begin(releasing)
		}
	}
	v.changed = v.pitch.tick(v.detune(), s.period) || v.dirty
	if v.dirty {
		v.dirty = false
		v.aimGains()
		if chosen(v.values[modelChoice], len(models)) != v.model {
			v.fade()
		}
	}
	v.changed = v.changed && v.envelope.stage != fading // it leaves as it was
	if !v.left.Holds(v.gains[0]) || !v.right.Holds(v.gains[1]) {
		v.left.Aim(ease(v.left.Target, v.gains[0]), s.clock.Period)
		v.right.Aim(ease(v.right.Target, v.gains[1]), s.clock.Period)
	}
	v.resonator.tick()
}

// ease moves a control one period on toward its goal, with a time constant of
// about 9 ms, which hides the jumps of a MIDI controller.
func ease[T float32 | float64](now, goal T) T {
	const lag, near = 0.25, 1e-5
	if gap := goal - now; gap*gap > near*near {
		return now + gap*lag
	}
	return goal
}

func (v *voice) aimGains() {
	loudness := dsp.Lerp(1, v.velocity*v.velocity, v.values[velocitySense])
	gain := float32(loudness*(1-v.touch.Mute)*dsp.Gain(v.values[noteLevel])) * models[v.model].trim
	// Each semitone turns by the golden angle, so any chord is spread out. Bass
	// stays near the middle, and left and right always add up to the same.
	const goldenAngle, bassKey, bassRange = 2.39996, 30, 24
	key := v.pitch.startKey
	pan := float32(v.values[spread] * math.Sin(key*goldenAngle) * dsp.Clamp((key-bassKey)/bassRange, 0, 1))
	v.gains = [2]float32{gain * (1 - pan), gain * (1 + pan)}
}

// prepare begins or ticks the voice, if either is due before the next span.
func (v *voice) prepare() {
	clock := &v.synth.clock
	switch {
	case v.fresh, clock.Phase == 0 && v.envelope.stage == done && !v.released:
		v.begin()
	case clock.Phase == 0:
		v.tick()
	}
}

// mix adds the resonator's sound to the output, through the envelope. nil is silence.
func (v *voice) mix(left, right, out []float32) {
	clock := &v.synth.clock
	var placement dsp.Placement
	for at := 0; at < len(left); {
		phase := clock.Phase + at
		envelope, n := v.envelope.next(v, clock.Period-phase, len(left)-at)
		if out != nil {
			placement.Envelope, placement.Left, placement.Right = envelope, v.left.From(phase), v.right.From(phase)
			v.energy += dsp.Pan(left[at:], right[at:], out[at:at+n], &placement)
		}
		at += n
	}
}

// stroke returns how hard a bow, rub or roll is played, where 1 is a full key:
// by the key, by the voice, or by both.
func (v *voice) stroke() float64 {
	const most = 2.5
	byKey, byVoice := v.values[pluckAmount], v.values[micAmount]*v.synth.exciter.effort()
	return min(math.Sqrt(byKey*byKey+byVoice*byVoice), most) * (1 + v.touch.Speed)
}
