package dsp

import "math"

// ReferenceRate is the rate in Hz at which per-sample constants are stated.
const ReferenceRate = 48000

// MaxTick is the longest control period, in frames.
const MaxTick = 512

// TickFrames returns the control period at a rate: the power of two nearest 2.7 ms.
func TickFrames(rate float64) int {
	const atReference = 128
	return min(max(int(atReference*math.Exp2(math.Round(math.Log2(rate/ReferenceRate)))), lanes), MaxTick)
}

// Clock cuts time into control periods that start at fixed frames, so that the
// sound does not depend on how the host cuts it into blocks.
type Clock struct {
	Period int // frames
	Phase  int // where the present span starts in its period; 0 means that a tick is due
	span   int
}

// NewClock returns the control clock for a rate.
func NewClock(rate float64) Clock { return Clock{Period: TickFrames(rate)} }

// Next begins a span of at most want frames that ends within the period.
func (c *Clock) Next(want int) int {
	c.Phase += c.span
	if c.Phase == c.Period {
		c.Phase = 0
	}
	c.span = min(want, c.Period-c.Phase)
	return c.span
}

// Ramp is a gain that is given a target at each tick and reaches it by the
// next. The zero value jumps to its first target.
type Ramp struct {
	Slope
	Target  float32
	started bool
}

// Jump sets the gain at once.
func (r *Ramp) Jump(value float32) { *r = Ramp{Flat(value), value, true} }

// Aim starts from the last target toward a new one.
func (r *Ramp) Aim(target float32, frames int) {
	if !r.started {
		r.Jump(target)
	}
	r.Slope, r.Target = Slope{r.Target, (target - r.Target) / float32(frames)}, target
}

// Approach is Aim, but moves by no more than most in one period.
func (r *Ramp) Approach(target, most float32, frames int) {
	if r.started {
		target = Clamp(target, r.Target-most, r.Target+most)
	}
	r.Aim(target, frames)
}

// Holds reports whether the gain stays at value for the whole period.
func (r *Ramp) Holds(value float32) bool { return r.Start == value && r.Target == value }

// Lag returns the share of the way to its input that a one-pole smoother with
// time constant tau covers in one step. Both are in seconds.
func Lag(step, tau float64) float64 {
	if tau <= 0 {
		return 1
	}
	return -math.Expm1(-step / tau)
}

// Gain converts decibels to amplitude.
func Gain(dB float64) float64 { return math.Exp(dB * (math.Ln10 / 20)) }

// Decibels converts amplitude to decibels, from -200 up.
func Decibels(gain float64) float64 { return 20 * math.Log10(max(gain, 1e-10)) }

// Concert A, as a MIDI key and in Hz.
const concertKey, concertHz = 69, 440

// HzOf returns the equal-tempered pitch of a key, which may have a fraction.
func HzOf(key float64) float64 { return concertHz * math.Exp2((key-concertKey)/12) }

// KeyOf is the inverse of HzOf.
func KeyOf(hz float64) float64 { return concertKey + 12*math.Log2(hz/concertHz) }

// Nepers60 is a fall of 60 dB in nepers: ln 1000.
const Nepers60 = 3 * math.Ln10

// Decay returns the amplitude left after some seconds, for a decay time t60.
func Decay(seconds, t60 float64) float64 { return math.Exp(-Nepers60 * seconds / t60) }

// Tiny is an amplitude far below hearing. Even its square is a normal float32,
// so state that is zeroed below it never turns denormal.
const Tiny = 1e-15

// Flush returns 0 for a value below Tiny.
func Flush[T float32 | float64](x T) T {
	if x*x < Tiny*Tiny {
		return 0
	}
	return x
}

// Lerp returns the point that lies share of the way from a to b.
func Lerp[T float32 | float64](a, b, share T) T { return a + (b-a)*share }

// Clamp keeps x between low and high.
func Clamp[T int | float32 | float64](x, low, high T) T {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}
