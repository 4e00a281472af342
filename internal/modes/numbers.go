package modes

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
)

func power(c complex128) float64 { return real(c)*real(c) + imag(c)*imag(c) }

// inverse is 1/c, without the care for overflow that makes division slow.
func inverse(c complex128) complex128 {
	scale := 1 / power(c)
	return complex(real(c)*scale, -imag(c)*scale)
}

func peak(x []float64) float64 { return floats.Norm(x, math.Inf(1)) }

func sumOfSquares(x []float64) float64 { return floats.Dot(x, x) }

// median returns the median of x, which it sorts in place.
func median(x []float64) float64 {
	slices.Sort(x)
	return x[len(x)/2]
}

func nextPowerOfTwo(n int) int { return 1 << bits.Len(uint(max(n, 1)-1)) }
