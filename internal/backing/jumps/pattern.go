package jumps

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// divisorShare sets when a divisor of the best period is preferred to it: when its score is at
// least this share of the best, less chanceSimilarity.
const divisorShare, chanceSimilarity = 0.97, 0.03

// patternLength returns, in hops, the multiple of pulse at which rhythm, accent and harmony best
// repeat.
func patternLength(s *spectra, o *onsets, pulse float64) float64 {
	const firstRepeats = 8
	similarity := selfSimilarity(s, o, pulse)
	score := func(n float64) float64 {
		var repeats []float64
		for lag := int(n); lag < len(similarity) && len(repeats) < firstRepeats; lag += int(n) {
			repeats = append(repeats, similarity[lag])
		}
		if len(repeats) == 0 {
			return 0
		}
		// The mean alone would favour a period whose few multiples hit a phrase by luck.
		return (combMean(similarity, n, float64(len(similarity)), n) + slices.Min(repeats)) / 2
	}
	low := math.Ceil(o.hops(shortestBar) / pulse)
	high := min(o.hops(longestPattern)/pulse, float64(len(similarity)-1)/2)
	pulses, bestScore := argmax(low, max(low, high), 1, score)
	for n := 1.0; n < pulses; n++ {
		if math.Mod(pulses, n) == 0 && score(n) >= divisorShare*bestScore-chanceSimilarity {
			pulses = n
		}
	}
	for pulses < low {
		pulses *= 2
	}
	return pulses * pulse
}

// selfSimilarity returns a weighted sum of the autocorrelations of rhythm, accent and harmony, at
// each lag in pulses. For harmony it uses the rises in chroma, since chroma itself would always
// favour short lags.
func selfSimilarity(s *spectra, o *onsets, pulse float64) []float64 {
	const rhythmShare, accentShare, harmonyShare = 0.4, 0.15, 0.45
	// A feature counts as constant if it varies by less than flutter times its mean, plus its own floor.
	const flutter, leastRise, leastAccent, leastChange = 0.2, 0.1, 1e-9, 0.02
	n := int(float64(len(o.envelope)) / pulse)
	// Each pulse's cell starts a little before its attack, which must not straddle two.
	phase, _ := o.bestPhase(0, float64(len(o.envelope)), pulse, phaseStep)
	cell := func(i int) (start, end float64) {
		return phase + (float64(i)-0.25)*pulse, phase + (float64(i)+0.75)*pulse
	}
	similarity, track := make([]float64, min(int(o.hops(patternSearch)/pulse), n*2/3)+1), make([]float64, n)
	add := func(weight, least float64, value func(i int) float64) {
		for i := range track {
			track[i] = value(i)
		}
		// A nearly constant feature is weighted down: its variation only follows where the hops fall.
		level, variance := stat.MeanVariance(track, nil)
		floor := flutter*level + least
		floats.AddConst(-level, track)
		floats.AddScaled(similarity, weight*variance/(variance+floor*floor), autocorrelation(track, len(similarity)))
	}
	sum := func(x []float32, i int) float64 {
		start, end := cell(i)
		hops := between(x, start, end)
		return mean(hops) * float64(len(hops))
	}
	for _, rises := range o.registers {
		add(rhythmShare/registerCount, leastRise, func(i int) float64 { return sum(rises, i) })
	}
	add(accentShare, leastAccent, func(i int) float64 { return math.Sqrt(sum(s.power, i)) })
	chroma := make([][12]float32, n)
	for i := range chroma {
		chroma[i] = s.chroma(cell(i))
	}
	for class := range 12 {
		rise := func(i int) float64 { return float64(max(chroma[i][class]-chroma[max(i-1, 0)][class], 0)) }
		add(harmonyShare/12, leastChange, rise)
	}
	return similarity
}
