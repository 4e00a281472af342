package analysis

import (
	"math"
	"math/cmplx"

	"stringphone/internal/dsp"
)

// FormantSettings says how the formants are estimated. The tags name the instrument's parameters.
type FormantSettings struct {
	Order     int     `param:"formant.order"`
	Shift     float64 `param:"formant.shift"`     // semitones
	Sharpness float64 `param:"formant.sharpness"` // 0 to 1
	Linger    float64 `param:"formant.linger"`    // s: the time constant of the average over frames
	Hold      float64 `param:"formant.hold"`      // s: T60 of the last vowel's weight
	Guard     float64 `param:"formant.guard"`     // 0 to 1: how loud a breath may be, and still be ignored
	Freeze    bool    `param:"formant.freeze=on"`
}

// FormantTracker follows the voice's spectral envelope by linear prediction (LPC).
// While the player is silent, or it is frozen, it holds the last vowel.
type FormantTracker struct {
	Reflection []float64 // the coefficients of the vowel, after the shift
	Low, High  float64   // the gains below and above dsp.FormantEdge

	frameAnalyzer
	settings FormantSettings
	period   float64 // s

	latest  spectrum // the last frame that was measured
	average spectrum // over the frames, for Linger
	weight  float64  // of average, relative to the next frame
	decay   float64  // the fraction of weight that is left after a control period
	hold    vowelHold
	breath  breathDetector
	held    spectrum // average plus the hold's vowel: what the filter is fitted to

	lagWindow          [dsp.MaxOrder + 1]float64
	noiseFloor         float64 // power added to the spectrum, relative to its own
	unshifted, shifted dsp.Predictor
	fitted             *dsp.Predictor // one of those two
	shifter            shifter
	whitener           whitener
}

// NewFormantTracker returns a tracker with no vowel: its response is flat, with the high band 6 dB down.
func NewFormantTracker(rate float64) *FormantTracker {
	t := &FormantTracker{frameAnalyzer: newFrameAnalyzer(rate), whitener: newWhitener(rate), Low: 1, High: 0.5}
	t.period, t.fitted = float64(dsp.TickFrames(rate))/rate, &t.unshifted
	t.unshifted.Error, t.breath = 1, newBreathDetector(rate)
	return t
}

// Write takes a span of the gated voice.
func (t *FormantTracker) Write(wave []float32) {
	t.write(t.whitener.next(len(wave)), wave)
	t.breath.write(wave)
}

// Tick measures the voice if the input is active, and updates the vowel.
func (t *FormantTracker) Tick(active bool, settings FormantSettings) {
	changed := settings != t.settings
	if changed {
		t.configure(settings)
	}
	t.weight = dsp.Flush(t.weight * t.decay)
	power := 0.0
	if active {
		t.measure(&t.latest, settings.Order)
		power = t.latest.low + t.latest.high
	}
	t.breath.tick(power, t.Sibilance())
	t.hold.tick()
	if active && !t.breath.ongoing && !settings.Freeze && t.latest.lags[0] > dsp.Tiny {
		t.held = t.latest
		t.held.add(&t.average, t.weight)
		t.average, t.weight, changed = t.held, 1, true
		t.hold.update(&t.latest, t.Sibilance() > 0 || t.breath.faint)
		t.hold.mixInto(&t.held)
	} else if !settings.Freeze {
		restored := t.hold.restore(&t.held)
		changed = changed || restored
	}
	if changed && t.held.lags[0] > 0 {
		t.fit()
	}
	t.whitener.tick()
}

func (t *FormantTracker) configure(settings FormantSettings) {
	const (
		widest, narrowest   = 240, 15  // Hz: deviation of the Gaussian that smooths the spectrum
		highFloor, lowFloor = -22, -42 // dB: noise added to the spectrum
		leastHold           = 1        // s: the breath guard needs a vowel to return to
	)
	if settings.Sharpness != t.settings.Sharpness || t.lagWindow[0] == 0 {
		width := 2 * math.Pi / t.rate * widest * math.Pow(1.0*narrowest/widest, settings.Sharpness)
		for i := range t.lagWindow {
			t.lagWindow[i] = math.Exp(-0.5 * width * width * float64(i*i))
		}
		t.noiseFloor = math.Pow(10, dsp.Lerp(highFloor, lowFloor, settings.Sharpness)/10)
	}
	hold := settings.Hold
	if settings.Guard > 0 {
		hold = max(hold, leastHold)
	}
	t.hold.set(t.period, hold)
	t.breath.set(settings.Guard, hold)
	t.settings, t.decay = settings, 1-dsp.Lag(t.period, settings.Linger)
}

// fit turns the held spectrum into coefficients and gains.
func (t *FormantTracker) fit() {
	var lags [shiftLags]float64
	order := min(t.settings.Order, t.held.order)
	for i := range order + 1 {
		lags[i] = t.held.lags[i] * t.lagWindow[i]
	}
	lags[0] *= 1 + t.noiseFloor
	t.unshifted.Fit(lags[:order+1])
	t.fitted = &t.unshifted
	if t.settings.Shift != 0 {
		var moved [dsp.MaxOrder + 1]float64
		t.shifter.apply(moved[:order+1], &lags, &t.unshifted, t.settings.Shift)
		moved[0] *= 1 + t.noiseFloor
		t.shifted.Fit(moved[:order+1])
		t.fitted = &t.shifted
	}
	t.Reflection = t.fitted.Reflection[:order]

	// These gains give the voice's own spectrum to a sound that falls by 6 dB
	// an octave, at the same power. Of such a sound's power, the fraction emphasised
	// is left after pre-emphasis, and the fraction highBand lies in the high band.
	emphasised := 1 - t.emphasis*t.emphasis
	const highBand = 2 / math.Pi * emphasisCorner / dsp.FormantEdge * 0.6
	total := t.held.low + t.held.high
	const maxLow, maxHigh = 2.5, 5 // so that an "s" does not move a whole chord's power into the treble
	t.Low = min(math.Sqrt(t.held.lags[0]/(total*emphasised)), maxLow)
	t.High = min(math.Sqrt(t.held.high/(total*highBand)), maxHigh)
	t.whitener.gain = math.Sqrt(t.held.low * emphasised / (t.held.lags[0] * t.unshifted.Error))
}

// Whiten moves the span last given to Write toward its LPC residual, by an
// amount from 0 to 1. phase is where the span starts in its control period.
func (t *FormantTracker) Whiten(wave []float32, amount dsp.Slope, phase int) {
	t.whitener.apply(wave, &t.unshifted, amount, phase)
}

// Response returns the formant filter's gain at a frequency, in dB.
func (t *FormantTracker) Response(hz float64) float64 {
	if hz > dsp.FormantEdge {
		return dsp.Decibels(t.High)
	}
	return dsp.Decibels(t.Low * math.Sqrt(power(t.fitted, hz/t.rate)))
}

// power returns a predictor's spectrum, whose mean is 1, at a frequency in cycles per sample.
func power(p *dsp.Predictor, frequency float64) float64 {
	z := cmplx.Rect(1, -2*math.Pi*frequency)
	var sum complex128
	for i := p.Order - 1; i >= 0; i-- {
		sum = (sum + complex(p.Weights[i], 0)) * z
	}
	sum = 1 - sum
	return p.Error / (real(sum)*real(sum) + imag(sum)*imag(sum))
}
