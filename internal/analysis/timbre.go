package analysis

import (
	"math"

	"stringphone/internal/dsp"
)

// Sibilance returns how much the latest frame is an "s" or "sh", from 0 to 1.
func (t *FormantTracker) Sibilance() float64 {
	const vowel, sibilant = 2300, 4500 // Hz
	return fraction(t.centroid(), vowel, sibilant)
}

// Brightness returns the latest frame's brightness, from 0 to 1.
func (t *FormantTracker) Brightness() float64 {
	const hum, hiss = 250, 5000 // Hz
	return logFraction(t.centroid(), hum, hiss)
}

// centroid returns the latest frame's root-mean-square frequency in Hz.
func (t *FormantTracker) centroid() float64 {
	const highCentre = 7000 // Hz
	s, e := &t.latest, t.emphasis
	perRadian := t.rate / (2 * math.Pi)
	low := max(s.lags[0]-(1-e)*(1-e)*s.low, 0) / e * perRadian * perRadian
	return math.Sqrt((low + s.high*highCentre*highCentre) / (s.low + s.high + dsp.Tiny))
}

// Openness returns how open the latest vowel is, from 0 for "ee" and "oo" to 1
// for "ah". It is the centre of the band in which the first formant moves.
func (t *FormantTracker) Openness() float64 {
	const (
		lowest, highest, step = 200, 1100, 50 // Hz
		closed, open          = 350, 800      // Hz
	)
	var sum, moment float64
	for hz := float64(lowest); hz <= highest; hz += step {
		// This is the cosine transform of the autocorrelation, with half of the pre-emphasis taken out.
		recurrence, cos, before := 2*math.Cos(2*math.Pi*hz/t.rate), 1.0, math.Cos(2*math.Pi*hz/t.rate)
		p := t.latest.lags[0] / 2
		for i := 1; i <= t.latest.order; i++ {
			cos, before = recurrence*cos-before, cos
			p += t.latest.lags[i] * cos * (1 - float64(i)/float64(t.latest.order+1))
		}
		p = max(p, 0) / hz
		sum, moment = sum+p*p, moment+p*p*hz
	}
	if sum == 0 {
		return 0
	}
	return fraction(moment/sum, closed, open)
}
