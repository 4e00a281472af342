package friction

// bracket is a safeguard for Newton's method on a function that is positive at
// low and negative at high. Whatever the slope does, the guess stays between.
type bracket struct{ low, high float32 }

const (
	// maxIterations bounds a solver's work on one step.
	maxIterations = 16
	// tolerance is the distance from a solution, as a share of the friction curve's
	// width, from which one more Newton step lands well within a thousandth of that width.
	tolerance = 0.01
)

func (b *bracket) clamp(x float32) float32 { return min(max(x, b.low), b.high) }

// next returns a better guess than x, given the function and its slope there,
// and how far x was from a solution. Where the function is nearly flat, its
// value alone would understate that.
func (b *bracket) next(x, value, slope float32) (better, distance float32) {
	if value > 0 {
		b.low = x
	} else {
		b.high = x
	}
	// A step past the middle could bounce from end to end for ever.
	newton, next := x-value/slope, (b.low+b.high)*0.5
	if (newton-x)*(next-newton) >= 0 {
		next = newton
	}
	return next, max(abs(value), abs(next-x))
}

// expMinus returns exp(-x) for x of 0 or more, within 4e-6.
func expMinus(x float32) float32 {
	const largest = 20 // beyond this the result is as good as 0
	t := min(x, largest) * (1.0 / 32)
	tt := t * t
	y := 1 - t + tt*(0.5-t*(1.0/6)) + tt*tt*(1.0/24-t*(1.0/120))
	y *= y
	y *= y
	y *= y
	y *= y
	return y * y
}

func abs(x float32) float32 { return max(x, -x) }
