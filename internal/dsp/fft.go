package dsp

import (
	"math"
	"math/bits"
)

// FFT transforms real signals of one length, a power of two from 8, as complex
// ones of half that length. It is for the audio path, where Gonum's would take
// seven times as long. A spectrum has half as many bins as the signal has
// samples: the one at the Nyquist frequency is left out.
type FFT struct {
	stages   []Complex // the turns of each, from a span of 4
	split    Complex   // the turns that part the even samples from the odd
	reversed []int     // each multiple of 4, with its bits reversed
	work     Complex
	packed   []float32
}

// NewFFT makes a transform of length samples.
func NewFFT(length int) *FFT {
	half := length / 2
	f := &FFT{split: halfCircle(half), work: NewComplex(half), packed: make([]float32, length)}
	for span := 4; span < half; span *= 2 {
		f.stages = append(f.stages, halfCircle(span))
	}
	for k := 0; k < half; k += 4 {
		f.reversed = append(f.reversed, int(bits.Reverse(uint(k))>>bits.LeadingZeros(uint(half-1))))
	}
	return f
}

// halfCircle returns exp(-πik/n) for each k below n.
func halfCircle(n int) Complex {
	twiddles := NewComplex(n)
	for k := range n {
		sin, cos := math.Sincos(-math.Pi * float64(k) / float64(n))
		twiddles.Re[k], twiddles.Im[k] = float32(cos), float32(sin)
	}
	return twiddles
}

// Forward sets out to the spectrum of in.
func (f *FFT) Forward(out Complex, in []float32) {
	f.transform(in)
	re, im, half := f.work.Re, f.work.Im, len(f.work.Re)
	out.Re[0], out.Im[0] = re[0]+im[0], 0
	for k, j := 1, half-1; k <= j; k, j = k+1, j-1 {
		evenRe, evenIm, oddRe, oddIm := f.halves(k, re[k], im[k], re[j], -im[j])
		out.Re[k], out.Im[k] = evenRe+oddIm, evenIm-oddRe
		out.Re[j], out.Im[j] = evenRe-oddIm, -evenIm-oddRe
	}
}

// Inverse undoes Forward.
func (f *FFT) Inverse(out []float32, in Complex) {
	re, im, z, half := in.Re, in.Im, f.packed, len(f.work.Re)
	z[0], z[1] = re[0]/2, -re[0]/2
	for k, j := 1, half-1; k <= j; k, j = k+1, j-1 {
		evenRe, evenIm, oddRe, oddIm := f.halves(k, re[k], -im[k], re[j], im[j])
		z[2*k], z[2*k+1] = evenRe+oddIm, evenIm-oddRe
		z[2*j], z[2*j+1] = evenRe-oddIm, -evenIm-oddRe
	}
	f.transform(z)
	scale := 1 / float32(half)
	for k, x := range f.work.Re {
		out[2*k], out[2*k+1] = scale*x, -scale*f.work.Im[k]
	}
}

// halves returns half of a + b, and half of a - b turned for bin k.
func (f *FFT) halves(k int, aRe, aIm, bRe, bIm float32) (evenRe, evenIm, oddRe, oddIm float32) {
	x, y, cos, sin := (aRe-bRe)/2, (aIm-bIm)/2, f.split.Re[k], f.split.Im[k]
	return x + bRe, y + bIm, x*cos - y*sin, x*sin + y*cos
}

// transform leaves in work the spectrum of z, whose two parts alternate. The
// first two stages need no multiplying, and are done while it is gathered.
func (f *FFT) transform(z []float32) {
	quarter := len(z) / 4
	for group, from := range f.reversed {
		a, b, c, d := z[2*from:][:2], z[2*from+2*quarter:][:2], z[2*from+quarter:][:2], z[2*from+3*quarter:][:2]
		re, im := f.work.Re[4*group:][:4], f.work.Im[4*group:][:4]
		sum, rest, nextSum, nextRest := a[0]+b[0], a[0]-b[0], c[0]+d[0], c[1]-d[1]
		re[0], re[1], re[2], re[3] = sum+nextSum, rest+nextRest, sum-nextSum, rest-nextRest
		sum, rest, nextSum, nextRest = a[1]+b[1], a[1]-b[1], c[1]+d[1], d[0]-c[0]
		im[0], im[1], im[2], im[3] = sum+nextSum, rest+nextRest, sum-nextSum, rest-nextRest
	}
	for _, twiddles := range f.stages {
		f.work.butterflies(twiddles)
	}
}
