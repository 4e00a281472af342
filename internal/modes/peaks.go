package modes

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

const (
	// The least ratio of a peak's power to the median around it. Noise gives only faint peaks, but
	// so many that faint ones need the higher ratio.
	prominence, faintProminence = 20, 44
	faintPeak                   = 0.002 // of the strike's energy
	medianBins                  = 96    // bins on each side that give the median
	shortestWindow              = 0.015 // s
)

// candidate is a peak that may be a mode.
type candidate struct {
	partial         // a guess at the pole
	energy  float64 // that a fit should explain
}

// findPeaks returns the spectral peaks of a signal, the strongest first. It analyses the start
// through windows of halving length, since a mode stands out best in one about as long as it rings.
func findPeaks(x []float64, rate, strikeEnergy float64) (found []candidate) {
	for length := len(x); float64(length) >= shortestWindow*rate; length = nextPowerOfTwo(length) / 2 {
		found = append(found, peaksOfStart(x[:length], strikeEnergy)...)
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(b.energy, a.energy) })
	return found
}

func peaksOfStart(x []float64, strikeEnergy float64) (found []candidate) {
	const (
		fadeIn  = 0.03 // of the window: keeps the skirts of strong peaks from hiding weak ones
		damping = 2    // nepers over the window, of the mode that it matches best
	)
	n := float64(len(x))
	frame := make([]float64, 2*nextPowerOfTwo(len(x)))
	var weight float64
	for i, v := range x {
		t := (float64(i) + 0.5) / n
		rise := min(t/fadeIn, 1)
		w := (1 - t) * (1 - t*t) * rise * rise * (3 - 2*rise)
		frame[i] = v * w
		weight += w * w
	}
	powers := make([]float64, len(frame)/2+1)
	for k, c := range fourier.NewFFT(len(frame)).Coefficients(nil, frame) {
		powers[k] = power(c)
	}
	for k := 2; k < len(powers)-2; k++ {
		p, threshold := powers[k], float64(prominence)
		if 2*p/weight < faintPeak*strikeEnergy {
			threshold = faintProminence
		}
		isPeak := p > max(powers[k-2], powers[k-1]) && p >= max(powers[k+1], powers[k+2])
		if !isPeak || !isProminent(powers, k, threshold) {
			continue
		}
		omega := 2 * math.Pi * float64(k) / float64(len(frame))
		found = append(found, candidate{partial{pole: complex(-damping/n, omega)}, 2 * p / weight})
	}
	return found
}

// isProminent reports whether the power of bin k is threshold times the median of its neighbours,
// and a quarter of that on each side alone. The second test rejects the edge of a band of noise.
func isProminent(powers []float64, k int, threshold float64) bool {
	lower, upper := powers[max(k-medianBins, 0):k], powers[k+1:min(k+1+medianBins, len(powers))]
	under := func(side []float64, level float64) (count int) {
		for _, p := range side {
			if p < level {
				count++
			}
		}
		return count
	}
	level := powers[k] / threshold
	return 2*(under(lower, level)+under(upper, level)) > len(lower)+len(upper) &&
		2*under(lower, 4*level) > len(lower) && 2*under(upper, 4*level) > len(upper)
}
