package modes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
)

// Times in seconds.
const (
	noveltyFrame   = 0.012
	noveltyMemory  = 0.06 // covers the beating of close modes
	shortestStrike = 0.03
	longestStrike  = 6
)

const hopsPerFrame = 4

// findStrikes cuts a recording into its strikes, each of which runs to the next.
// leadIn is what comes before the first.
func findStrikes(x []float64, rate float64) (strikes [][]float64, leadIn []float64) {
	const (
		faintest  = 0.005 // of the strongest onset's novelty
		overNoise = 10    // times the median novelty
	)
	size := max(nextPowerOfTwo(int(noveltyFrame*rate*0.7)), 2*hopsPerFrame) // 0.7 makes it the nearest
	hop := size / hopsPerFrame
	memory := int(noveltyMemory*rate) / hop
	novel := novelty(x, size, memory)
	if len(novel) == 0 {
		return nil, nil
	}
	threshold := max(faintest*slices.Max(novel), overNoise*median(slices.Clone(novel)))
	var onsets []int // where each frame that holds one ends
	for i, n := range novel {
		from := max(i-memory, 0)
		if n > threshold && from+floats.MaxIdx(novel[from:min(i+memory+1, len(novel))]) == i {
			onsets = append(onsets, (i+1)*hop)
		}
	}
	ringing := false // the sound so far is that of a strike
	for i, onset := range onsets {
		from, end := max(onset-size-2*hop, 0), len(x)
		if i == 0 {
			leadIn = x[:from]
		}
		if i+1 < len(onsets) {
			end = onsets[i+1] - size - 2*hop
		}
		start := from + attackIndex(x[from:onset], peak(x[max(from-2*size, 0):from]))
		end = min(end, start+int(longestStrike*rate))
		if float64(end-start) < shortestStrike*rate {
			continue
		}
		ringing = (ringing || isSudden(x, start, rate)) && decays(x[start:end], rate)
		if ringing {
			strikes = append(strikes, x[start:end])
		}
	}
	return strikes, leadIn
}

// isSudden reports whether a sound begins all at once, unlike a sung or spoken one.
func isSudden(x []float64, start int, rate float64) bool {
	const (
		gap, span = 0.004, 0.01 // s
		leastRise = 10          // in power
	)
	before := max(start-int(gap*rate), 0)
	return sumOfSquares(x[start:start+int(span*rate)]) > leastRise*sumOfSquares(x[max(before-int(span*rate), 0):before])
}

// decays reports whether a sound is near its loudest at the start.
func decays(x []float64, rate float64) bool {
	const swell = 2.5 // in power, as a resonator tube or a room fills
	size := int(shortestStrike * rate)
	first := sumOfSquares(x[:size])
	for block := range slices.Chunk(x, size) {
		if sumOfSquares(block) > swell*first {
			return false
		}
	}
	return true
}

// novelty returns, for the frame that ends at each hop, the energy in its
// spectrum that recent frames lacked. It finds a strike on an object that is
// still ringing, where the level hardly rises.
func novelty(x []float64, size, memory int) []float64 {
	const margin = 1.3 // by which a bin must rise, in amplitude
	hop, fft := size/hopsPerFrame, fourier.NewFFT(size)
	taper := window.NewValues(window.Hann, size)
	frame, spectrum := make([]float64, size), make([]complex128, size/2+1)
	depth := memory + hopsPerFrame
	past := make([]float64, len(spectrum)*depth) // a ring of magnitudes for each bin
	novel := make([]float64, len(x)/hop)
	for i := range novel {
		end := (i + 1) * hop
		copy(frame[max(size-end, 0):], x[max(end-size, 0):end])
		fft.Coefficients(spectrum, taper.Transform(frame))
		for k, c := range spectrum {
			ring := past[k*depth:][:depth]
			magnitude := math.Sqrt(power(c))
			rise := magnitude
			for age := hopsPerFrame - 1; age <= depth && rise > 0; age++ {
				rise = min(rise, magnitude-margin*ring[(i+depth-age)%depth])
			}
			novel[i] += max(rise, 0) * max(rise, 0)
			ring[i%depth] = magnitude
		}
	}
	return novel
}

// attackIndex returns the first index of x by which the strike has surely landed, given the peak
// amplitude before x. Starting a little late costs nothing, but starting early would bias every
// decay.
func attackIndex(x []float64, before float64) int {
	const clearRise = 1.5 // in amplitude
	after := peak(x)
	if after < clearRise*before {
		return len(x)
	}
	return slices.IndexFunc(x, func(v float64) bool { return math.Abs(v) >= (before+after)/2 })
}
