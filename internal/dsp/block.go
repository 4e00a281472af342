// Package dsp holds the delay lines, filters, ramps and vector kernels that the
// models and effects are made of. Constructors allocate; nothing else does.
//
// A vectorised function passes as many whole vectors as a block holds to an assembly
// kernel, where there is one, and does the rest in a plain Go loop. That loop is the
// kernel's twin: it defines what the kernel computes, and a test compares the two.
package dsp

import "math"

//go:generate go run ./gen

const (
	lanes      = 8 // samples in a vector
	sampleSize = 4 // bytes
)

// Vectorized reports whether this build and processor run vector kernels.
func Vectorized() bool { return vectorized }

// vectorPart returns how many of n samples the assembly takes.
func vectorPart(n int) int {
	if !vectorized {
		return 0
	}
	return n &^ (lanes - 1)
}

// Slope is a gain that changes in a straight line across a block.
type Slope struct{ Start, Step float32 }

// Flat returns a gain that does not change.
func Flat(gain float32) Slope { return Slope{Start: gain} }

// Toward returns the slope that leaves one value before its first frame, and
// reaches another at the last of some frames.
func Toward(from, to float64, frames int) Slope {
	step := (to - from) / float64(frames)
	return Slope{float32(from + step), float32(step)}
}

// At returns the gain at a frame.
func (s Slope) At(frame int) float32 { return s.Start + s.Step*float32(frame) }

// From returns the rest of the slope, from a frame on.
func (s Slope) From(frame int) Slope { return Slope{s.At(frame), s.Step} }

// Complement returns one minus the slope.
func (s Slope) Complement() Slope { return Slope{1 - s.Start, -s.Step} }

// Scale sets dst to src times gain. They may be the same block.
func Scale(dst, src []float32, gain Slope) {
	src = src[:len(dst)]
	done := vectorPart(len(dst))
	if done > 0 {
		scaleVec(&dst[0], &src[0], done, gain.Start, gain.Step)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = src[i] * gain.At(i)
	}
}

// Accumulate adds src times gain to dst.
func Accumulate(dst, src []float32, gain Slope) {
	src = src[:len(dst)]
	done := vectorPart(len(dst))
	if done > 0 {
		accumulateVec(&dst[0], &src[0], done, gain.Start, gain.Step)
	}
	for i := done; i < len(dst); i++ {
		dst[i] += src[i] * gain.At(i)
	}
}

// Crossfade moves dst toward src by share, from 0 to 1.
func Crossfade(dst, src []float32, share Slope) {
	Scale(dst, dst, share.Complement())
	Accumulate(dst, src, share)
}

// Multiply sets dst to x times y.
func Multiply(dst, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	done := vectorPart(len(dst))
	if done > 0 {
		multiplyVec(&dst[0], &x[0], &y[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = x[i] * y[i]
	}
}

// MultiplyAdd adds x times y to dst.
func MultiplyAdd(dst, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	done := vectorPart(len(dst))
	if done > 0 {
		multiplyAddVec(&dst[0], &x[0], &y[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] += x[i] * y[i]
	}
}

// Root sets dst to the square root of src, or to 0 where that is negative.
func Root(dst, src []float32) {
	src = src[:len(dst)]
	done := vectorPart(len(dst))
	if done > 0 {
		rootVec(&dst[0], &src[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = float32(math.Sqrt(float64(max(src[i], 0))))
	}
}

// Measure returns a block's largest magnitude and its sum of squares. The sum
// is not finite if any sample is not.
func Measure(x []float32) (peak, energy float32) {
	done := vectorPart(len(x))
	if done > 0 {
		measureVec(&x[0], done, &peak, &energy)
	}
	// peak is a square so far. Positive floats order as their bits do, and integers compare without a branch.
	top := math.Float32bits(peak)
	for _, v := range x[done:] {
		top = max(top, math.Float32bits(v*v))
		energy += v * v
	}
	return float32(math.Sqrt(float64(math.Float32frombits(top)))), energy
}

// Dot returns the sum of x times y.
func Dot(x, y []float32) (sum float32) {
	y = y[:len(x)]
	done := vectorPart(len(x))
	if done > 0 {
		dotVec(&x[0], &y[0], done, &sum)
	}
	for i := done; i < len(x); i++ {
		sum += x[i] * y[i]
	}
	return sum
}

// Energy returns a block's sum of squares.
func Energy(x []float32) float32 { return Dot(x, x) }

// Tame makes a block safe: a sample that is not finite becomes 0, and one beyond
// limit is clipped. It returns the peak that is left.
func Tame(x []float32, limit float32) float32 {
	if peak, energy := Measure(x); peak <= limit && energy <= math.MaxFloat32 {
		return peak
	}
	for i, v := range x {
		if finite := v >= -math.MaxFloat32 && v <= math.MaxFloat32; finite {
			x[i] = min(max(v, -limit), limit)
		} else {
			x[i] = 0
		}
	}
	peak, _ := Measure(x)
	return peak
}

// correlationWidth is the number of outputs for which Combine has a kernel of its own:
// the lags of a linear prediction.
const correlationWidth = 4 * lanes

// Combine sets dst[i] to the sum over j of weights[j]·src[i+j·stride]. It is an
// FIR filter, a correlation, or one row of a matrix. dst must not overlap src.
func Combine(dst, src []float32, stride int, weights []float32) {
	src = src[:len(dst)+(len(weights)-1)*stride]
	done := vectorPart(len(dst))
	switch {
	case stride == 1 && done == correlationWidth && len(weights) >= done && len(weights)%lanes == 0:
		correlateVec(&dst[0], &src[0], &weights[0], len(weights))
	case done > 0:
		combineVec(&dst[0], &src[0], stride*sampleSize, &weights[0], len(weights), done)
	}
	for i := done; i < len(dst); i++ {
		var sum float32
		for j, weight := range weights {
			sum += weight * src[i+j*stride]
		}
		dst[i] = sum
	}
}

// Saw sets dst to level times a sawtooth from -1 to 1. phase is in cycles. Against
// aliasing, each jump is rounded off over 1/edge of a cycle on either side (polyBLEP).
func Saw(dst, level []float32, phase Slope, edge float32) {
	level = level[:len(dst)]
	done := vectorPart(len(dst))
	if done > 0 {
		sawVec(&dst[0], &level[0], done, phase.Start, phase.Step, edge)
	}
	for i := done; i < len(dst); i++ {
		p := phase.At(i)
		p -= float32(int(p))
		after, before := max(1-p*edge, 0), max(1-edge+p*edge, 0)
		dst[i] = (2*p - 1 + after*after - before*before) * level[i]
	}
}
