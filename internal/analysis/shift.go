package analysis

import (
	"math"

	"stringphone/internal/dsp"
)

const (
	shiftHalfWidth = 12 // half the length of the interpolation kernel, in lags
	shiftLags      = 2*dsp.MaxOrder + shiftHalfWidth + 1
)

// shifter moves a spectrum up or down by stretching its autocorrelation. It
// works on the held lags, so a frozen vowel can be shifted too.
type shifter struct {
	semitones float64
	count     int
	first     [dsp.MaxOrder + 1]int
	weights   [dsp.MaxOrder + 1][2 * shiftHalfWidth]float64
}

// apply fills dst with the shifted autocorrelation. p was fitted to lags, and extrapolates them.
func (s *shifter) apply(dst []float64, lags *[shiftLags]float64, p *dsp.Predictor, semitones float64) {
	if semitones != s.semitones || len(dst) != s.count {
		s.design(semitones, len(dst))
	}
	p.Extend(lags[:max(s.first[len(dst)-1]+2*shiftHalfWidth, len(dst))])
	for i := range dst {
		var sum float64
		for j, weight := range s.weights[i] {
			lag := s.first[i] + j
			sum += weight * lags[max(lag, -lag)]
		}
		dst[i] = sum
	}
}

// design makes a windowed sinc for each lag. Shifting up, it also removes what
// would pass the Nyquist frequency.
func (s *shifter) design(semitones float64, count int) {
	s.semitones, s.count = semitones, count
	ratio := math.Exp2(dsp.Clamp(semitones, -12, 12) / 12)
	cutoff := math.Pi * min(1, 1/ratio)
	recurrence := 2 * math.Cos(cutoff)
	for i := range count {
		centre := float64(i) * ratio
		s.first[i] = int(centre) - shiftHalfWidth + 1
		x := float64(s.first[i]) - centre
		sin, before := math.Sin(cutoff*x), math.Sin(cutoff*(x-1))
		for j := range s.weights[i] {
			taper := 1 - x*x/(shiftHalfWidth*shiftHalfWidth)
			s.weights[i][j] = cutoff
			if math.Abs(x) > 1e-6 {
				s.weights[i][j] = sin / x * taper * taper * taper
			}
			x, sin, before = x+1, recurrence*sin-before, sin
		}
	}
}
