package jumps

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	registerCount = 4    // bass, low middle, high middle, treble
	bandFloor     = 1e-3 // of the mean band power; added before the logarithm, so that quiet detail is no attack
	onsetContext  = 0.25 // s on either side, over which the local mean is taken
	minOnsetRMS   = 0.03 // of the envelope; a held tone or chord has less
	longestLag    = 64.0 // s of autocorrelation
)

// onsets is the onset envelope, or spectral flux: how strongly notes begin at each hop.
type onsets struct {
	geometry
	envelope  []float64                // the mean rise in log power over the bands, less its local mean
	registers [registerCount][]float32 // the summed rise in log power in each register, 0 or more
	autocorr  []float64                // of envelope; 1 at lag 0
	drums     []float64                // the autocorrelation of the bass drum's attacks less the snare's
	rms       float64                  // of envelope
}

func findOnsets(s *spectra) *onsets {
	n := len(s.bands)
	o := &onsets{geometry: s.geometry, envelope: make([]float64, n)}
	for r := range o.registers {
		o.registers[r] = make([]float32, n)
	}
	floor := bandFloor * mean(s.power) / bandCount
	registerOf := func(band int) int { return min((band+4)/6, registerCount-1) } // of 2, 6, 6 and 10 bands
	sums := make([]float64, n+1)
	for i := range n {
		total := 0.0
		for b := 0; b < bandCount && i > 0; b++ {
			// The rise is from the louder of the last two hops, so that flutter is no attack.
			before := max(s.bands[i-1][b], s.bands[max(i-2, 0)][b])
			if now := s.bands[i][b]; now > before {
				rise := math.Log((float64(now) + floor) / (float64(before) + floor))
				o.registers[registerOf(b)][i] += float32(rise)
				total += rise
			}
		}
		sums[i+1] = sums[i] + total/bandCount
	}
	reach := int(o.hops(onsetContext))
	for i := range n {
		// A 1-2-1 filter gives an attack the same shape wherever it falls between hops.
		near := (sums[min(i+2, n)] - sums[max(i-1, 0)] + sums[i+1] - sums[i]) / 4
		from, to := max(i-reach, 0), min(i+reach+1, n)
		o.envelope[i] = near - (sums[to]-sums[from])/float64(to-from)
	}
	o.rms = floats.Norm(o.envelope, 2) / math.Sqrt(float64(n))
	o.autocorr = autocorrelation(o.envelope, min(int(o.hops(longestLag)), n*2/3))
	o.drums = autocorrelation(drumContrast(s), len(o.autocorr))
	return o
}

// drumContrast returns the rise in amplitude under 110 Hz, where a bass drum is, less that from 1.1 to 6 kHz, where a
// snare is. Both are scaled to the same variance, and their difference is smoothed over five hops.
func drumContrast(s *spectra) []float64 {
	n := len(s.bands)
	rises, contrast := make([]float64, n), make([]float64, n+4)
	for _, drum := range []struct {
		low, high int // bands
		sign      float64
	}{{0, 1, 1}, {9, 20, -1}} {
		for i := 2; i < n; i++ {
			rises[i] = 0
			for b := drum.low; b < drum.high; b++ {
				before := max(s.bands[i-1][b], s.bands[i-2][b])
				rises[i] += max(math.Sqrt(float64(s.bands[i][b]))-math.Sqrt(float64(before)), 0)
			}
		}
		scale := drum.sign / (stat.StdDev(rises, nil) + math.SmallestNonzeroFloat32)
		for delay, weight := range []float64{1, 2, 3, 2, 1} {
			floats.AddScaled(contrast[delay:][:n], weight*scale, rises)
		}
	}
	floats.AddConst(-stat.Mean(contrast, nil), contrast)
	return contrast
}
