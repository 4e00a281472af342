package jumps

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

const (
	maxOnsetOffset = 0.01 // s by which the attacks at the two ends of a jump may disagree
	onsetSearch    = 0.08 // s either way
	tempoJumps     = 100  // how many of the best jumps are used to correct the tempo
)

// onsetCorrelation returns the cross-correlation of the onset envelope around the two ends of a
// jump, as a function of an offset in hops, and the floor below which there are too few attacks to
// judge by.
func (m *matcher) onsetCorrelation(p pair) (match func(offset float64) float64, floor float64) {
	reach := m.hops(contextSeconds)
	first := math.Round(max(m.features[p.from].hop-reach, 0))
	here := between(m.envelope, first, first+2*reach)
	there := first + m.features[p.to].hop - m.features[p.from].hop
	return func(offset float64) (sum float64) {
		for i, x := range here {
			sum += x * interpolate(m.envelope, there+float64(i)+offset)
		}
		return sum
	}, float64(len(here)) * minOnsetRMS * minOnsetRMS
}

// keepsBeat reports whether a jump keeps the beat, as it would not where the tempo
// wavers or a given one is slightly wrong.
func (m *matcher) keepsBeat(p pair) bool {
	match, floor := m.onsetCorrelation(p)
	reach := math.Ceil(m.hops(onsetSearch))
	coarse, _ := argmax(-reach, reach, 1, match)
	offset, value := argmax(coarse-0.5, coarse+0.5, 0.125, match)
	return math.Abs(offset) <= m.hops(maxOnsetOffset) || value < floor
}

// onsetFactor returns a factor for the length of the bar that aligns the attacks at the two ends of
// jumps. A tempo fitted to a whole song is biased when instruments that play early or late come and
// go, whereas the two ends of a jump have the same instruments.
func (m *matcher) onsetFactor(pairs []pair) float64 {
	var slopes, weights []float64
	for _, p := range pairs[:min(len(pairs), tempoJumps)] {
		match, floor := m.onsetCorrelation(p)
		coarse, _ := argmax(-1.5, 1.5, 0.25, match)
		if offset, value := argmax(coarse-0.25, coarse+0.25, 0.01, match); value > floor {
			length := m.features[p.to].hop - m.features[p.from].hop
			slopes, weights = append(slopes, offset/length), append(weights, length*length)
		}
	}
	if len(slopes) == 0 {
		return 1
	}
	stat.SortWeighted(slopes, weights)
	return 1 + stat.Quantile(0.5, stat.Empirical, slopes, weights)
}

// rescale multiplies the length of the bars, about a fixed hop.
func (m *matcher) rescale(bars []bar, fixed, factor float64) {
	for i, b := range bars {
		bars[i] = bar{fixed + (b.start-fixed)*factor, b.length * factor}
	}
	for i := range m.features {
		m.features[i].hop = bars[i/m.beatsPerBar].at(i%m.beatsPerBar, m.beatsPerBar)
	}
}
