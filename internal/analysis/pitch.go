package analysis

import (
	"math"

	"stringphone/internal/dsp"
)

// The range of the pitch tracker, in Hz.
const (
	lowestPitch  = 62
	highestPitch = 1250
)

// PitchTracker tracks the voice's fundamental with the YIN method (de Cheveigné and
// Kawahara, 2002), at about 12 kHz.
type PitchTracker struct {
	rate    float64 // after decimation
	lowpass dsp.Filter
	past    decimator
	band    []float32
	window  int
	product []float32 // correlation of the newest window with each earlier one, oldest first
	diff    []float64 // squared difference by lag
	norm    []float64 // the cumulative mean normalised difference

	candidate float64 // Hz: the last estimate, which the next must confirm
	// Hz is the last pitch found, or 0 before the first.
	Hz float64
	// Noisiness runs from 0 for a clear note to 1 for a whisper or a hiss.
	Noisiness float64
}

// NewPitchTracker returns a tracker.
func NewPitchTracker(rate float64) *PitchTracker {
	const (
		bandwidth  = 1100  // Hz: the lowest harmonics carry the pitch, and formants only confuse it
		windowTime = 0.022 // s
	)
	hop := dsp.Hop(rate)
	p := &PitchTracker{rate: rate / float64(hop), band: make([]float32, dsp.MaxTick)}
	low := dsp.Lowpass(bandwidth, dsp.Butterworth, rate)
	p.lowpass = dsp.NewFilter(low, low)
	p.window = int(windowTime * p.rate)
	lags := (int(p.rate/lowestPitch) + 9) &^ 7
	p.past = newDecimator(p.window+lags-1, hop)
	p.product, p.diff, p.norm = make([]float32, lags), make([]float64, lags), make([]float64, lags)
	return p
}

// Write takes a span of the gated voice.
func (p *PitchTracker) Write(wave []float32) {
	band := p.band[:len(wave)]
	p.lowpass.Process(band, wave)
	p.past.add(band)
}

// Update measures the latest 40 ms. The pitch holds unless that is periodic.
func (p *PitchTracker) Update() {
	const (
		pure, noisy = 0.05, 0.5 // normalised difference
		periodic    = 0.2       // the largest normalised difference of a pitched sound
		maxRatio    = 1.12      // the largest ratio between two estimates that confirms the pitch
	)
	p.difference()
	lag := p.firstMinimum()
	p.Noisiness = fraction(p.norm[lag], pure, noisy)
	previous := p.candidate
	p.candidate = 0
	if p.norm[lag] > periodic {
		return
	}
	p.candidate = p.rate / p.refine(lag)
	if p.candidate < previous*maxRatio && previous < p.candidate*maxRatio {
		p.Hz = p.candidate
	}
}

// Position returns the pitch from 0, at 70 Hz, to 1, at 1000 Hz.
func (p *PitchTracker) Position() float64 { return logFraction(p.Hz, 70, 1000) }

// difference computes diff and norm for every lag.
func (p *PitchTracker) difference() {
	x := p.past.recent()
	last := len(p.product) - 1
	dsp.Combine(p.product, x, 1, x[last:])
	newest := float64(p.product[last])
	older, sum := newest, 0.0
	p.norm[0] = 1
	for lag := 1; lag <= last; lag++ {
		enters, leaves := float64(x[last-lag]), float64(x[last-lag+p.window])
		older += enters*enters - leaves*leaves
		p.diff[lag] = max(newest+older-2*float64(p.product[last-lag]), 0)
		sum += p.diff[lag]
		p.norm[lag] = 1
		if sum > 0 {
			p.norm[lag] = p.diff[lag] * float64(lag) / sum
		}
	}
}

// firstMinimum returns the shortest lag whose difference is a local minimum, and nearly the least.
func (p *PitchTracker) firstMinimum() int {
	const margin = 0.06
	shortest, best := int(p.rate/highestPitch), math.Inf(1)
	for lag := shortest; lag < len(p.norm)-1; lag++ {
		best = min(best, p.norm[lag])
	}
	for lag := shortest; lag < len(p.norm)-1; lag++ {
		if before, at, after := p.norm[lag-1], p.norm[lag], p.norm[lag+1]; at <= before && at <= after {
			// A short period falls between lags, so the minimum is interpolated.
			floor := at - (after-before)*(after-before)/(8*(before-2*at+after)+dsp.Tiny)
			if floor < 1.5*best+margin {
				p.norm[lag] = max(floor, 0)
				return lag
			}
		}
	}
	return 0
}

// refine interpolates the period between lags. A short one is measured across
// several periods, which divides the error.
func (p *PitchTracker) refine(lag int) float64 {
	const span = 0.005 // s
	period := p.vertex(lag)
	periods := math.Floor(span * p.rate / period)
	if periods < 2 {
		return period
	}
	return p.vertex(int(math.Round(period*periods))) / periods
}

// vertex returns the bottom of the parabola through a lag and its neighbours.
func (p *PitchTracker) vertex(lag int) float64 {
	before, at, after := p.diff[lag-1], p.diff[lag], p.diff[lag+1]
	return float64(lag) + dsp.Clamp((before-after)/(2*max(before-2*at+after, dsp.Tiny)), -1, 1)
}
