package dsp

// Complex is a block of complex numbers. Its real and imaginary parts are stored
// apart, as vector instructions need them.
type Complex struct{ Re, Im []float32 }

// NewComplex returns n zeros.
func NewComplex(n int) Complex {
	both := make([]float32, 2*n)
	return Complex{both[:n:n], both[n:]}
}

// Clear sets every number to 0.
func (c Complex) Clear() {
	clear(c.Re)
	clear(c.Im)
}

// Set copies src.
func (c Complex) Set(src Complex) {
	copy(c.Re, src.Re)
	copy(c.Im, src.Im)
}

// Power returns the squared magnitude of one number.
func (c Complex) Power(i int) float32 { return c.Re[i]*c.Re[i] + c.Im[i]*c.Im[i] }

// AddProduct adds x times y.
func (c Complex) AddProduct(x, y Complex) {
	n := len(c.Re)
	re, im, xRe, xIm, yRe, yIm := c.Re, c.Im[:n], x.Re[:n], x.Im[:n], y.Re[:n], y.Im[:n]
	done := vectorPart(n)
	if done > 0 {
		complexProductVec(&re[0], &im[0], &xRe[0], &xIm[0], &yRe[0], &yIm[0], done)
	}
	for i := done; i < n; i++ {
		re[i] += xRe[i]*yRe[i] - xIm[i]*yIm[i]
		im[i] += xRe[i]*yIm[i] + xIm[i]*yRe[i]
	}
}

// butterflies is one stage of an FFT. It takes the block in pairs of runs a and b, each as
// long as twiddles, and makes them a + b·twiddles and a - b·twiddles.
func (c Complex) butterflies(twiddles Complex) {
	re, im, span := c.Re, c.Im[:len(c.Re)], len(twiddles.Re)
	if vectorPart(span) == span {
		butterflyVec(&re[0], &im[0], &twiddles.Re[0], &twiddles.Im[0], len(re)/(2*span), span, span*sampleSize)
		return
	}
	for k, cos := range twiddles.Re {
		sin := twiddles.Im[k]
		for a, b := k, k+span; b < len(re); a, b = a+2*span, b+2*span {
			x, y := re[b]*cos-im[b]*sin, re[b]*sin+im[b]*cos
			re[a], im[a], re[b], im[b] = re[a]+x, im[a]+y, re[a]-x, im[a]-y
		}
	}
}
