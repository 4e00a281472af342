package modes

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// bin is one frequency ω of a spectrum.
type bin struct {
	residual complex128 // what the partials so far leave unexplained
	w, wn    complex128 // exp(-iω), and its power by the strike's length
}

// spectrum is the transform of a strike, with no window. A damped sinusoid has a
// closed form in it, so least squares over the bins around a peak is close to
// the best possible estimate in noise, and separates peaks that overlap.
type spectrum struct {
	fft     *fourier.FFT
	bins    []bin
	length  int     // of the strike, in samples
	spacing float64 // of the bins, in radians a sample
}

// newSpectrum has the bins up to the frequency top, in radians a sample.
func newSpectrum(length int, top float64) *spectrum {
	size := nextPowerOfTwo(length)
	s := &spectrum{fft: fourier.NewFFT(size), length: length, spacing: 2 * math.Pi / float64(size)}
	s.bins = make([]bin, min(size/2, int(top/s.spacing))+1)
	for k := range s.bins {
		omega := float64(k) * s.spacing
		s.bins[k] = bin{w: cmplx.Rect(1, -omega), wn: cmplx.Rect(1, -omega*float64(length))}
	}
	return s
}

// load sets the residual to the spectrum of x.
func (s *spectrum) load(x []float64) {
	padded := make([]float64, s.fft.Len())
	copy(padded, x)
	for k, value := range s.fft.Coefficients(nil, padded)[:len(s.bins)] {
		s.bins[k].residual = value
	}
}

// replace updates the residual near some partials, as the fitted ones take the place of the old.
// Further off the change is smooth, and is left for the next load.
func (s *spectrum) replace(old, fitted []partial) {
	const widening = 16
	bins := s.band(fitted, widening)
	for i, p := range slices.Concat(old, fitted) {
		t, a := newTransform(p.pole, s.length), p.amplitude
		if i >= len(old) {
			a = -a
		}
		mirrorZ, mirrorZn, mirrorA := cmplx.Conj(t.z), cmplx.Conj(t.zn), cmplx.Conj(a)
		for k := range bins {
			b := &bins[k]
			b.residual += a*(1-t.zn*b.wn)*inverse(1-t.z*b.w) + mirrorA*(1-mirrorZn*b.wn)*inverse(1-mirrorZ*b.w)
		}
	}
}

// band returns the bins that, at a widening of 1, hold most of the partials' energy.
func (s *spectrum) band(partials []partial, widening float64) []bin {
	const halfWidths, leastBins = 8, 24
	low, high := math.Inf(1), 0.0
	for _, p := range partials {
		reach := widening * max(halfWidths*p.damping(), leastBins*s.spacing)
		low, high = min(low, p.omega()-reach), max(high, p.omega()+reach)
	}
	to := min(int(high/s.spacing)+1, len(s.bins))
	return s.bins[min(max(int(low/s.spacing), 1), to):to]
}
