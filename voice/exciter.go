package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// Input is the microphone for one block. The zero value is silence.
type Input struct {
	// Wave is the voice, finite and as long as the block. Level is its RMS
	// amplitude at each frame; if that is nil, the synth measures it.
	Wave, Level []float32
	// Hiss, from 0 to 1, says how much the voice is an "s" rather than a vowel.
	Hiss float64
}

const (
	// nominalLevel is the RMS amplitude of ordinary singing: -24 dBFS. It is
	// what exciter.dynamics leaves alone, and it bows as hard as a key does.
	nominalLevel = 0.063
	// breathCorner, in Hz, gives the breath the same slope as the tone and a voice.
	breathCorner = 300
)

// The exciter's sources, by their index in dsp.Sources.
const (
	waveSource   = iota // the microphone itself
	breathSource        // noise that follows its level
	toneSource          // a sawtooth that follows its level; each voice writes its own before it reads it
)

// exciter turns the microphone into the signals and measures that all voices share.
type exciter struct {
	// These hold the present span.
	sources      dsp.Sources
	level, white []float32 // the microphone's RMS amplitude, and white noise
	live         bool      // the microphone is not silent
	breathMade   bool

	// These change once in a control period.
	power       float32 // the microphone's mean square in the last period
	smoothPower float64
	heldPower   float64 // what a string that had been sounding all along would still hold
	sibilance   float64 // the share of the tone that is joined by hiss
	sibilant    bool    // sibilance may have changed
	onset       onset
	recorder    recorder
	lastPeak    float32 // peak, in the period before

	powerLag, peakLag float32 // of smoothers that run once in a period
	perFrame          float32 // 1 over the frames in a period

	time                              *timebase
	dynamics, consonants, stringDecay control
	replay                            control
	dynamicsGain                      dsp.Ramp
	peak, heldPeak                    float32 // of the level before that gain: in this period, and with a slow release
	energy                            float32 // sum of squares of the level in this period

	follower          dsp.Filter // measures the level of an Input that has none
	noise             noiseTable
	tilt, treble      dsp.Filter // make the breath from white noise, and a consonant's hiss from the breath
	tiltGain          float32    // restores the power that tilt takes
	trebleShare       dsp.Ramp
	scaled            dsp.Stereo // room for the wave and the level
	silence, hissRoom []float32
}

func newExciter(time *timebase, c *controlSet) *exciter {
	const (
		powerTime, peakTime = 0.02, 0.12 // s
		levelCorner         = 40         // Hz
		rumbleCorner        = 40         // Hz: a string also resonates at 0 Hz, so the breath stays above this
		hissCorner          = 3500       // Hz: keeps a consonant's noise clear of the notes
	)
	rate, block := time.rate, func() []float32 { return make([]float32, time.Period) }
	hiss := dsp.Highpass(hissCorner, dsp.Butterworth, rate)
	return &exciter{
		time: time, perFrame: 1 / float32(time.Period),
		powerLag: float32(dsp.Lag(time.tickTime, powerTime)), peakLag: float32(dsp.Lag(time.tickTime, peakTime)),
		dynamics: c.bind("exciter.dynamics"), consonants: c.bind("exciter.consonants"),
		stringDecay: c.bind("string.decay"), replay: c.bind("exciter.replay"),
		recorder: newRecorder(time),
		follower: dsp.NewFilter(dsp.Lowpass(levelCorner, 0.5, rate)),
		noise:    newNoiseTable(rate),
		tilt:     dsp.NewFilter(dsp.OnePole(breathCorner, rate), dsp.Highpass(rumbleCorner, dsp.Butterworth, rate)),
		tiltGain: float32(math.Sqrt(dsp.ReferenceRate / (math.Pi * breathCorner))),
		treble:   dsp.NewFilter(hiss, hiss),
		sources:  dsp.Sources{breathSource: block(), toneSource: block()},
		silence:  block(), hissRoom: block(), scaled: dsp.NewStereo(time.Period),
	}
}

// tick updates the measures from the control period that has ended. hiss is Input.Hiss.
func (e *exciter) tick(hiss float64) {
	e.heldPeak = dsp.Flush(max(e.peak, e.heldPeak*(1-e.peakLag)))
	e.dynamicsGain.Aim(float32(e.gainAt(e.heldPeak)), e.time.Period)

	e.power = e.energy * e.perFrame
	e.smoothPower = dsp.Flush(dsp.Lerp(e.smoothPower, float64(e.power), float64(e.powerLag)))
	e.onset.tick(math.Sqrt(float64(e.power)), e.comingLevel(), e.time.tickTime)
	// This decay is by the implicit Euler method, which is close enough when it takes many periods.
	loss := 2 * dsp.Nepers60 * e.time.tickTime / e.stringDecay.value()
	newNoise := e.recorder.tick(float64(e.powerLag), 1/(1+loss))
	if newNoise && e.replay.value() > 0 { // it takes the place of the last, even if that was louder
		e.heldPower = 0
	}
	e.heldPower = max(dsp.Flush(e.heldPower/(1+loss)), e.smoothPower)
	e.lastPeak, e.peak, e.energy = e.peak, 0, 0

	e.sibilant = e.sibilance > 0 || e.consonants.value() > 0
	e.sibilance = smooth(e.sibilance, dsp.Clamp(hiss, 0, 1)*e.consonants.value())
	const trebleLead = 50 // the breath loses its bass this much sooner than a consonant makes it loud
	e.trebleShare.Aim(float32(min(trebleLead*e.sibilance, 1)), e.time.Period)
}

// gainAt returns the gain that exciter.dynamics gives to a level.
func (e *exciter) gainAt(level float32) float64 {
	const faintest = nominalLevel / 16 // below this level, it adds no more gain
	if e.dynamics.value() >= 1 {
		return 1
	}
	return math.Pow(float64(max(level, faintest))/nominalLevel, e.dynamics.value()-1)
}

// comingLevel returns the level that a rising onset is heading for, after exciter.dynamics, or else 0.
// It is the power that is smoothed, so that is what is extrapolated.
func (e *exciter) comingLevel() float64 {
	const lead = 0.008 // s: about the delay of the smoothing
	if !e.onset.active {
		return 0
	}
	power := float64(e.peak * e.peak)
	rise := max(power-float64(e.lastPeak*e.lastPeak), 0)
	level := math.Sqrt(power + rise*lead/e.time.tickTime)
	return level * e.gainAt(max(float32(level), e.heldPeak))
}

// read takes the next span from the input: n frames, from a frame on.
func (e *exciter) read(in Input, at, n int) {
	e.white, e.breathMade = e.noise.next(n), false
	var wave, level []float32
	switch {
	case in.Wave == nil:
		wave, level = e.silence[:n], e.silence[:n]
	case in.Level == nil:
		wave, level = in.Wave[at:at+n], e.scaled[1][:n]
		dsp.Multiply(level, wave, wave)
		e.follower.Process(level, level)
		dsp.Root(level, level)
	default:
		wave, level = in.Wave[at:at+n], in.Level[at:at+n]
	}
	e.recorder.write(wave, e.time.Phase)
	peak, energy := dsp.Measure(level)
	e.peak, e.live = max(e.peak, peak), peak > 0
	if !e.dynamicsGain.Holds(1) {
		scaled, gain := e.scaled.Cut(0, n), e.dynamicsGain.From(e.time.Phase)
		dsp.Scale(scaled[0], wave, gain)
		dsp.Scale(scaled[1], level, gain)
		wave, level, energy = scaled[0], scaled[1], dsp.Energy(scaled[1])
	}
	e.sources[waveSource], e.level = wave, level
	e.energy += energy
}

// makeBreath writes the breath for the present span, unless another voice has asked for it already.
func (e *exciter) makeBreath() {
	if e.breathMade {
		return
	}
	e.breathMade = true
	breath := e.sources[breathSource][:len(e.white)]
	e.tilt.Process(breath, e.white)
	if e.trebleShare.Holds(0) {
		e.treble.Reset()
	} else {
		hiss := e.hissRoom[:len(breath)]
		e.treble.Process(hiss, breath)
		dsp.Crossfade(breath, hiss, e.trebleShare.From(e.time.Phase))
	}
	dsp.Multiply(breath, breath, e.level)
}

// blend sets dst to the sum of the sources. The wave's gain is given apart, so that it can be a ramp.
func (e *exciter) blend(dst []float32, wave dsp.Slope, g sourceGains) {
	dsp.Scale(dst, e.sources[waveSource], wave)
	if g.breath != 0 {
		dsp.Accumulate(dst, e.sources[breathSource], dsp.Flat(g.breath))
	}
	if g.tone != 0 {
		dsp.Accumulate(dst, e.sources[toneSource], dsp.Flat(g.tone))
	}
}

// loudness returns the microphone's smoothed RMS amplitude, where ordinary singing is 1.
func (e *exciter) loudness() float64 { return math.Sqrt(e.smoothPower) / nominalLevel }
