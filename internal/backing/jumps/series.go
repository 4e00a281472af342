package jumps

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
)

// interpolate reads x at a fractional position by Catmull-Rom interpolation, and as 0 outside it.
func interpolate[T float32 | float64](x []T, position float64) float64 {
	i := int(math.Floor(position))
	if i < 1 || i+2 >= len(x) {
		if i < 0 || i >= len(x) {
			return 0
		}
		return float64(x[i])
	}
	t := position - float64(i)
	a, b, c, d := float64(x[i-1]), float64(x[i]), float64(x[i+1]), float64(x[i+2])
	return b + t/2*(c-a+t*(2*a-5*b+4*c-d+t*(3*(b-c)+d-a)))
}

// combMean is the mean of x at start and every period after it, up to end.
func combMean[T float32 | float64](x []T, start, end, period float64) float64 {
	sum, n := 0.0, 0.0
	for position := start; position < end; position += period {
		sum += interpolate(x, position)
		n++
	}
	return sum / max(n, 1)
}

// argmax returns the x from low to high, in steps, at which f is greatest.
func argmax(low, high, step float64, f func(x float64) float64) (x, value float64) {
	x, value = low, math.Inf(-1)
	for try := low; try <= high; try += step {
		if v := f(try); v > value {
			x, value = try, v
		}
	}
	return x, value
}

func mean(x []float32) float64 {
	sum := 0.0
	for _, v := range x {
		sum += float64(v)
	}
	return sum / float64(max(len(x), 1))
}

// between returns the elements of x whose indices round to lie from start to end:
// at least one, even outside x.
func between[T any](x []T, start, end float64) []T {
	from := min(max(int(math.Round(start)), 0), len(x)-1)
	return x[from:min(max(int(math.Round(end)), from+1), len(x))]
}

// autocorrelation returns the unbiased correlation of x with itself up to lags.
func autocorrelation(x []float64, lags int) []float64 {
	size := 1 << int(math.Ceil(math.Log2(float64(len(x)+lags))))
	padded := make([]float64, size)
	copy(padded, x)
	fft := fourier.NewFFT(size)
	bins := fft.Coefficients(nil, padded)
	for i, c := range bins {
		bins[i] = complex(real(c)*real(c)+imag(c)*imag(c), 0)
	}
	fft.Sequence(padded, bins)
	result := make([]float64, lags)
	for lag := range result {
		result[lag] = padded[lag] / (padded[0] + math.SmallestNonzeroFloat32) * float64(len(x)) / float64(len(x)-lag)
	}
	return result
}

func squaredDistance(a, b []float32) float64 {
	// Four sums, so that each addition need not wait for the last. Lengths are multiples of four.
	var s0, s1, s2, s3 float32
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		d0, d1, d2, d3 := a[0]-b[0], a[1]-b[1], a[2]-b[2], a[3]-b[3]
		s0, s1, s2, s3 = s0+d0*d0, s1+d1*d1, s2+d2*d2, s3+d3*d3
	}
	return float64(s0 + s1 + s2 + s3)
}
