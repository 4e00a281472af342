package dsp

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
)

func TestFFTMatchesGonumAndInverts(t *testing.T) {
	for _, length := range []int{8, 16, 512, 1024} {
		x, wide := random(length, length), make([]float64, length)
		for i, v := range x {
			wide[i] = float64(v)
		}
		want := fourier.NewFFT(length).Coefficients(nil, wide)
		f, got, back := NewFFT(length), NewComplex(length/2), make([]float32, length)
		f.Forward(got, x)
		for k, re := range got.Re {
			if c := complex128(complex(re, got.Im[k])); cmplx.Abs(c-want[k]) > 1e-4 {
				t.Fatalf("length %d: bin %d is %g, not %g", length, k, c, want[k])
			}
		}
		f.Inverse(back, got)
		for i, v := range back {
			nyquist := real(want[length/2]) * float64(1-i%2*2) / float64(length)
			if math.Abs(float64(v)+nyquist-wide[i]) > 1e-5 {
				t.Fatalf("length %d: sample %d comes back as %g, not %g", length, i, v, wide[i]-nyquist)
			}
		}
	}
}

func BenchmarkFFT(b *testing.B) {
	const length = 512
	b.Run("ours", func(b *testing.B) {
		f, x, out := NewFFT(length), random(1, length), NewComplex(length/2)
		for b.Loop() {
			f.Forward(out, x)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		f, x, out := fourier.NewFFT(length), make([]float64, length), make([]complex128, length/2+1)
		for b.Loop() {
			f.Coefficients(out, x)
		}
	})
}
