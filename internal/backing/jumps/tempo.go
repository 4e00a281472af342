package jumps

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/stat"
)

// Steady music has sharp lines in the spectrum of its onsets, and every line is
// a multiple of the bar's frequency. So the strongest gives a pulse that divides
// the bar, in any metre. The pattern is the number of pulses after which the
// music best repeats: one bar or a few. Bar and beat are divisions of it.
const (
	slowestPulse   = 0.9  // Hz
	fastestPulse   = 10.0 // Hz
	pulseWindow    = 2048 // hops, some 24 s
	shortestBar    = 0.85 // s
	longestPattern = 6.2  // s
	patternSearch  = 32.0 // s within which a pattern's repeats are sought
	slowestBPM     = 48.0
	tempoSpread    = 0.85 // octaves either side of the usual tempo
	minSalience    = 0.14 // of a beat that is steady
)

// metre is a bar and its division.
type metre struct {
	bar   float64 // hops
	beats int
}

func (m metre) beat() float64 { return m.bar / float64(m.beats) }

// pulsePeriod returns, in hops, the period of the strongest line in the spectrum of the onset
// envelope.
func (o *onsets) pulsePeriod() float64 {
	const size = 4 * pulseWindow
	length := min(pulseWindow, len(o.envelope))
	fft, taper := fourier.NewFFT(size), window.NewValues(window.Hann, length)
	power, padded, bins := make([]float64, size/2+1), make([]float64, size), make([]complex128, size/2+1)
	for start := 0; start+length <= len(o.envelope); start += length / 2 {
		taper.TransformTo(padded[:length], o.envelope[start:start+length])
		for i, c := range fft.Coefficients(bins, padded) {
			power[i] += real(c)*real(c) + imag(c)*imag(c)
		}
	}
	perHz := size / o.hops(1)
	powerAt := func(bin float64) float64 { return interpolate(power, bin) }
	bin, _ := argmax(slowestPulse*perHz, fastestPulse*perHz, 0.1, powerAt)
	return o.refinePeriod(size / bin)
}

// refinePeriod fits a period, in hops, to the peaks of the autocorrelation at its multiples,
// doubling the range of lags each time.
func (o *onsets) refinePeriod(period float64) float64 {
	const firstReach = 8.0 // s
	for reach := o.hops(firstReach); ; reach *= 2 {
		reach = min(reach, float64(len(o.autocorr)))
		slack := 2 * period / reach // moves the last multiple by two hops
		fit := func(p float64) float64 { return combMean(o.autocorr, p, reach-4, p) }
		period, _ = argmax(period-slack, period+slack, slack/40, fit)
		if reach == float64(len(o.autocorr)) {
			return period
		}
	}
}

// periodCorrelations returns the autocorrelation of the onsets at the first multiples of a period,
// in ascending order. It is 1 for a metronome, and about 0 for chance.
func (o *onsets) periodCorrelations(period float64) []float64 {
	const multiples = 12
	all := make([]float64, max(1, min(multiples, int(float64(len(o.autocorr))/period))))
	for i := range all {
		all[i] = max(interpolate(o.autocorr, float64(i+1)*period), 0)
	}
	slices.Sort(all)
	return all
}

// salience returns the mean of a period's periodCorrelations.
func (o *onsets) salience(period float64) float64 {
	return stat.Mean(o.periodCorrelations(period), nil)
}

// steady reports whether the music has a beat of so many hops. It ignores the highest third of the
// correlations, since looped speech correlates at a few multiples, but a beat at all of them.
func (o *onsets) steady(beat float64) bool {
	all := o.periodCorrelations(beat)
	return o.rms >= minOnsetRMS && stat.Mean(all[:len(all)-len(all)/3], nil) >= minSalience
}

// chooseMetre divides a pattern of so many hops into bars and beats. It finds the pulse first, and then chooses
// between that, its half and its double.
func (o *onsets) chooseMetre(pattern float64, legacy bool) metre {
	const usualPulse, usualBeat = 112, 120 // BPM
	pulse := o.bestMetre(pattern, usualPulse, func(float64) float64 { return 1 })
	if legacy {
		return pulse
	}
	return o.bestMetre(pattern, usualBeat, func(beat float64) float64 {
		if math.Abs(math.Remainder(math.Log2(beat/pulse.beat()), 1)) > 0.01 {
			return 0
		}
		return o.countability(beat, pattern)
	})
}

// bestMetre scores each division of a pattern by the salience of its beat, how common its metre is, how near its tempo
// is to the usual one, and what weigh makes of its beat.
func (o *onsets) bestMetre(pattern, usualBPM float64, weigh func(beat float64) float64) metre {
	// How likely each number of beats in a bar is, against four.
	odds := map[int]float64{2: 0.3, 3: 0.9, 4: 1, 5: 0.9, 6: 0.5, 7: 0.9, 9: 0.4, 11: 0.7, 13: 0.7}
	chosen, bestScore := metre{pattern, 4}, math.Inf(-1)
	for _, bars := range []float64{1, 2, 4, 3, 0.5} {
		for count := MinBeats; count <= MaxBeats; count++ {
			m, weight := metre{pattern / bars, count}, odds[count]
			misfit := bars > 1 && m.bar < o.hops(shortestBar) || bars < 1 && m.bar > o.hops(longestPattern)
			if weight == 0 || misfit || m.beat() > o.hops(60/slowestBPM) {
				continue
			}
			switch bars {
			case 3:
				weight *= 0.5 // phrases of three bars are rare
			case 0.5:
				weight *= 0.8 // bars with two like halves are less rare
			}
			if o.ticksPerBeat(m.beat()) == 3 {
				weight *= 0.75 // more often two bars of a waltz than one of compound time
			}
			weight *= weigh(m.beat())
			octaves := math.Log2(o.hops(60)/m.beat()/usualBPM) / tempoSpread
			if score := weight * math.Pow(o.salience(m.beat()), 1.5) / (1 + octaves*octaves); score > bestScore {
				chosen, bestScore = m, score
			}
		}
	}
	if chosen.beats == 2 {
		return metre{2 * chosen.bar, 4} // if two beats are half a bar, jumps by them would break the bar
	}
	return chosen
}

// countability tells the beat that a musician would count from its half and its double, which are as salient.
// Lengths are in hops.
func (o *onsets) countability(beat, pattern float64) float64 {
	// In a backbeat, bass drum and snare take turns: beats an even number apart are alike, and the others opposite.
	const reach = 8.5 // beats
	even, odd := combMean(o.drums, 2*beat, reach*beat, 2*beat), combMean(o.drums, beat, reach*beat, 2*beat)
	weight := 1 + max(even-odd, 0)/2
	if o.ticksPerBeat(beat) == 1 {
		weight *= 0.8 // a pulse with nothing between its attacks is more often the eighth note
	}
	if math.Abs(math.Remainder(pattern/beat, 1)) > 0.45 {
		weight *= 0.4 // every other pattern would start between two beats
	}
	return weight
}

// beatsInBar chooses how many beats of a given length make a bar.
func beatsInBar(s *spectra, o *onsets, beat float64) int {
	n := int(math.Round(patternLength(s, o, beat) / beat))
	for _, beats := range []int{4, 3, 5, 7, 11, 13} {
		if n%beats == 0 {
			return beats
		}
	}
	return 4
}
