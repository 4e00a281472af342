package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// Vowel is the shape of a mouth. The zero value is flat.
type Vowel struct {
	// Reflection holds up to 64 reflection coefficients, each within ±1, from
	// linear prediction at a rate of about 12 kHz: 11025 Hz where that divides
	// the sample rate, or else the sample rate over the nearest whole number.
	Reflection []float64
	// Low and High are the gains below and above 4.8 kHz. The coefficients
	// shape the low band alone. If both are 0, both count as 1.
	Low, High float64
}

// NewVowel returns the vowel with resonances at the given frequencies in Hz, for a
// Formant at the given sample rate: 730, 1090 and 2440 make an "ah". It takes the first
// eight that lie between 0 and 4.8 kHz, and allocates.
func NewVowel(rate float64, formants ...float64) Vowel {
	const (
		maxFormants = 8
		bandwidth   = 90   // Hz
		length      = 1024 // samples, in which a resonance dies away
		highGain    = 0.1  // gain of the upper band
	)
	rate /= float64(dsp.Hop(rate))
	radius, order := math.Exp(-math.Pi*bandwidth/rate), 0
	impulse := [length]float64{1}
	for _, hz := range formants {
		if hz > 0 && hz < dsp.FormantEdge && order < 2*maxFormants {
			resonate(impulse[:], radius, 2*math.Pi*hz/rate)
			order += 2
		}
	}
	lags := make([]float64, order+1)
	for lag := range lags {
		for i, x := range impulse[lag:] {
			lags[lag] += x * impulse[i]
		}
	}
	var p dsp.Predictor
	p.Fit(lags)
	return Vowel{Reflection: p.Reflection[:order], Low: 1, High: highGain}
}

// resonate passes x through a pair of poles. The angle is in radians a sample.
func resonate(x []float64, radius, angle float64) {
	var last, before float64
	for i := range x {
		x[i] += radius * (2*math.Cos(angle)*last - radius*before)
		last, before = x[i], last
	}
}
