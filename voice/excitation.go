package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// response says how a resonator answers a steady excitation.
type response struct {
	noiseGain float64 // the gain at which the wave or the breath makes it ring at their own level
	toneGain  float64 // the same for a sawtooth at hz
	hz        float64
	retained  float64 // the share of its power that is left after a control period
}

// sourceGains are the gains of the exciter's sources for one resonator. The zero value is no excitation.
type sourceGains struct {
	wave, breath, tone float32
	lastWave           float32 // the wave's gain in the control period before
}

// excitation blends the exciter's wave, breath and tone for one resonator.
//
// A sung note that falls on a resonance rings some 20 dB louder than one that
// does not. For exciter.even, a feedback loop compares the resonator's power with
// what it ought to hold, and corrects the gain of the excitation. Decays are
// therefore untouched, and the partial that matches the sung note still stands out.
type excitation struct {
	in *inputs
	excitationState
	wave, breath, tone, even control
}

type excitationState struct {
	gains      sourceGains
	fixed      bool       // there is no tone to advance and no level to correct
	amounts    [3]float64 // of the sources, by their controls and exciter.mic
	correction float64    // the gain that the feedback loop applies
	expected   float64    // the power that the resonator ought to hold
	lagged     float64    // the same, smoothed as the measured power is
	phase      float64    // of the tone at the start of this control period, in cycles
	step       float64    // of the tone, in cycles per frame
}

func newExcitation(k kit) excitation {
	return excitation{
		in: k.inputs, wave: k.bind("exciter.voice"), breath: k.bind("exciter.breath"),
		tone: k.bind("exciter.tone"), even: k.bind("exciter.even"),
	}
}

func (x *excitation) reset() { x.excitationState = excitationState{correction: 1} }

// expect notes the power that a pluck or a strike has put in, so that the feedback loop leaves it alone.
func (x *excitation) expect(power float64) { x.expected += power }

// tick sets the gains for a control period. changed says that the controls or the response have changed.
func (x *excitation) tick(r *response, changed bool) {
	x.gains.lastWave = x.gains.wave
	if changed || !x.fixed || x.in.exciter.sibilant {
		x.update(r, changed)
	}
}

func (x *excitation) update(r *response, changed bool) {
	const (
		hissOverTone = 2     // in the treble, during a full consonant
		sawToUnit    = 1.732 // a sawtooth's RMS amplitude is 1/√3
	)
	if changed {
		mic := x.in.mic.value()
		x.amounts = [3]float64{x.wave.value() * mic, x.breath.value() * mic, x.tone.value() * mic}
	}
	e, wave, breath, tone := x.in.exciter, x.amounts[waveSource], x.amounts[breathSource], x.amounts[toneSource]
	if tone > 0 {
		x.advanceTone(r.hz)
	}
	correcting := x.even.value() > 0 || x.correction != 1
	if correcting {
		x.correct((wave*wave+breath*breath+tone*tone)*float64(e.power), r.retained)
	}
	x.fixed = tone == 0 && !correcting
	x.gains.wave = float32(x.correction * r.noiseGain * wave)
	x.gains.breath = float32(x.correction*r.noiseGain*(breath+hissOverTone*tone*e.sibilance)) * e.tiltGain
	x.gains.tone = float32(x.correction * r.toneGain * tone * sawToUnit)
}

// correct moves the correction by the ratio of expected to measured power. fed is the power of the excitation.
func (x *excitation) correct(fed, retained float64) {
	const faint, least, most = 1e-12, 0.02, 3
	x.expected = dsp.Lerp(fed+faint, x.expected, retained)
	x.lagged = dsp.Lerp(x.lagged, x.expected, float64(x.in.exciter.powerLag))
	ratio := (x.lagged + faint) / (float64(x.in.power) + faint)
	x.correction = smooth(x.correction, dsp.Lerp(1, dsp.Clamp(ratio*ratio, least, most), x.even.value()))
}

// advanceTone moves the tone's phase on to this control period, and sets its frequency.
func (x *excitation) advanceTone(hz float64) {
	time := x.in.time
	step := hz / time.rate
	if x.step == 0 { // the tone starts at this frame, which may be within a period
		x.phase = -step * float64(time.Phase)
	}
	x.phase += x.step * float64(time.Period)
	x.phase, x.step = x.phase-math.Floor(x.phase), step
}

// prepare makes the sources that this resonator needs for the present span, and returns their gains.
func (x *excitation) prepare() sourceGains {
	e := x.in.exciter
	if x.gains.breath != 0 {
		e.makeBreath()
	}
	if !e.live {
		return sourceGains{}
	}
	if x.gains.tone != 0 {
		x.makeTone()
	}
	return x.gains
}

func (x *excitation) makeTone() {
	e, time := x.in.exciter, x.in.time
	phase := x.phase + x.step*float64(time.Phase)
	cycles := dsp.Slope{Start: float32(phase - math.Floor(phase)), Step: float32(x.step)}
	// Each jump is rounded over a frame at the reference rate, so higher rates sound alike.
	edge := max(2, 1/(x.step*max(1, time.rate/dsp.ReferenceRate)))
	dsp.Saw(e.sources[toneSource][:len(e.level)], e.level, cycles, float32(edge))
}
