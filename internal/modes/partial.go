package modes

import (
	"math"
	"math/cmplx"
)

// partial is the damped sinusoid 2·Re(amplitude·exp(pole·n)), at sample n.
type partial struct {
	amplitude, pole complex128
}

// omega is the frequency in radians a sample.
func (p partial) omega() float64 { return imag(p.pole) }

// damping is the rate of decay in nepers a sample, and also half the width of
// the peak, in radians a sample.
func (p partial) damping() float64 { return -real(p.pole) }

// overlap is the inner product of two poles' exponentials over n samples.
func overlap(a, b complex128, n int) complex128 {
	s := a + cmplx.Conj(b)
	if cmplx.Abs(s)*float64(n) < 1e-6 {
		return complex(float64(n), 0)
	}
	return (1 - cmplx.Exp(s*complex(float64(n), 0))) / (1 - cmplx.Exp(s))
}

// coherence is how alike two partials are over n samples, from 0 to 1.
func coherence(a, b partial, n int) float64 {
	energies := real(overlap(a.pole, a.pole, n)) * real(overlap(b.pole, b.pole, n))
	return cmplx.Abs(overlap(a.pole, b.pole, n)) / math.Sqrt(energies)
}

// energyOf is the sum of squares of some partials together, over n samples.
func energyOf(n int, partials ...partial) (sum float64) {
	for _, a := range partials {
		for _, b := range partials {
			sum += 2 * real(a.amplitude*cmplx.Conj(b.amplitude)*overlap(a.pole, b.pole, n))
		}
	}
	return sum
}

// subtractFrom takes the partial out of a signal.
func (p partial) subtractFrom(x []float64) {
	const negligible = 1e-24 // power; stopping here also avoids denormal numbers
	value, step := 2*p.amplitude, cmplx.Exp(p.pole)
	for i := 0; i < len(x) && power(value) > negligible; i++ {
		x[i] -= real(value)
		value *= step
	}
}

// transform is the closed-form spectrum of a pole's exponential, truncated to n samples.
type transform struct {
	z, zn, n complex128 // exp(pole), its nth power, and n
}

func newTransform(pole complex128, n int) transform {
	length := complex(float64(n), 0)
	return transform{cmplx.Exp(pole), cmplx.Exp(pole * length), length}
}

// at returns the value at a bin, and its derivative by the pole.
func (t transform) at(b *bin) (value, slope complex128) {
	first, last := t.z*b.w, t.zn*b.wn
	scale := inverse(1 - first)
	value = (1 - last) * scale
	return value, (value*first - t.n*last) * scale
}
