package dsp

// BankSize is the number of modes in a Bank.
const BankSize = 16

// Bank is a set of two-pole resonators. Each is a complex number that is multiplied
// by its pole at every sample, so its pitch and decay can change while it rings.
type Bank struct {
	Re, Im   [BankSize]float32
	Cos, Sin [BankSize]float32 // the pole's real and imaginary parts
	Gain     [BankSize]float32 // amplitude of the response to a unit impulse
}

// Ring excites every mode with src and adds their sum to dst.
func (b *Bank) Ring(dst, src []float32) {
	src = src[:len(dst)]
	if vectorized && len(dst) > 0 {
		resonateVec(&dst[0], &src[0], len(dst), &b.Re[0])
		return
	}
	for i, x := range src {
		var sum float32
		for m := range BankSize {
			re, im := b.Re[m], b.Im[m]
			b.Re[m] = b.Gain[m]*x + b.Cos[m]*re - b.Sin[m]*im
			b.Im[m] = b.Cos[m]*im + b.Sin[m]*re
			sum += b.Im[m]
		}
		dst[i] += sum
	}
}

// Flush stops the modes that have died away, before they turn denormal.
func (b *Bank) Flush() {
	for m := range BankSize {
		if b.Re[m]*b.Re[m]+b.Im[m]*b.Im[m] < Tiny*Tiny {
			b.Re[m], b.Im[m] = 0, 0
		}
	}
}
