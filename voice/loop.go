package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// stringSettings are what a model asks of its string.
type stringSettings struct {
	hz, decay             float64 // the decay is the fundamental's T60, in s
	brightness, stiffness float64 // 0 to 1
}

// shortestLoop is the least delay that is asked of the loop filter, in strides.
// The margin is for the correction of the interpolator's phase.
const shortestLoop = dsp.ShortestLoop + 0.2

// loopDesign is a string's feedback loop, solved for one pitch, decay and timbre.
type loopDesign struct {
	dsp.LoopPoint         // the loop filter's setting
	period        float64 // frames
	stiff         bool    // the wave also passes through the all-pass filters
	pole          float64 // of those filters
	roundTrip     float64 // the gain of the whole loop at the fundamental
}

// designLoop solves the loop so that, at the fundamental, its delay is exactly
// one period and its gain gives exactly the decay. period and stride are in frames.
func designLoop(period, stride, rate float64, s stringSettings) loopDesign {
	d := loopDesign{period: period}
	filterDelay := period / stride
	groupDelay := period // the frames that the fundamental's energy takes round the loop
	if s.stiffness > 0 {
		pole, phaseDelay, allpassGroupDelay := designDispersion(period, s.stiffness)
		if rest := (period - phaseDelay) / stride; rest > shortestLoop {
			d.stiff, d.pole, filterDelay, groupDelay = true, pole, rest, period-phaseDelay+allpassGroupDelay
		}
	}
	omega := 2 * math.Pi * stride / period // radians per stride
	sin, cos := math.Sincos(omega / 2)
	var interpolatorGain float64
	d.Delay, interpolatorGain = correctInterpolator(filterDelay, omega, sin, cos)
	d.roundTrip = dsp.Decay(groupDelay/rate, s.decay)

	// The loss filter's gain at the fundamental is 1 - loss·depth. The loss that
	// the brightness asks for is stated at the reference rate. On a high key that
	// could take more than the whole decay allows, so it is limited to a share of
	// the decay, which keeps the gain at 0 Hz below 1. Where the interpolator alone
	// takes more than that share, the loss is negative. Every partial still fades,
	// because the interpolator's own loss rises much faster with frequency.
	depth, scale, share := 4*sin*sin, rate/stride/dsp.ReferenceRate, dsp.Lerp(0.8, 0.1, s.brightness)
	limit := (1 - dsp.Decay(share*groupDelay/rate, s.decay)/interpolatorGain) / depth
	d.Loss = min((1-s.brightness)/4*scale*scale, 0.25, limit)
	d.Gain = d.roundTrip / (interpolatorGain * (1 - d.Loss*depth))
	return d
}

// correctInterpolator returns the delay to ask of the Lagrange interpolator so that
// its phase delay at omega is want, and its gain there. sin and cos are of omega/2.
func correctInterpolator(want, omega, sin, cos float64) (delay, gain float64) {
	const exact = 0.1 // radians per stride, below which its error is under 1e-8
	if omega < exact {
		return want, 1
	}
	// Bessel's form of the polynomial gives the response about the middle of the
	// six taps. A second difference multiplies a sinusoid by -4·sin².
	delay = want
	difference := -4 * sin * sin
	var re, im float64
	for range 2 {
		u := delay - math.Floor(delay) - 0.5
		second := (u*u - 0.25) / 2 * difference
		fourth := second * (u*u - 2.25) * (1.0 / 12) * difference
		re, im = cos*(1+second+fourth), 2*sin*u*(1+second*(1.0/3)+fourth*(1.0/5))
		delay = want + u - math.Atan(im/re)/omega
	}
	return delay, math.Sqrt(re*re + im*im)
}

// designDispersion returns the all-pass filters' pole, and their delays in frames
// at the fundamental. With their corner at c times the fundamental, partial k is
// sharp by a ratio of about 0.42·k²/c³. Stiffness 0.4 is a piano's.
func designDispersion(period, stiffness float64) (pole, phaseDelay, groupDelay float64) {
	const highestCorner, octaves = 40, 4 // c at no stiffness, and how far full stiffness lowers it
	corner := highestCorner * math.Exp(-octaves*math.Ln2*stiffness)
	// These are the corner and the fundamental as the bilinear transform warps them.
	c, f := math.Tan(math.Pi*min(corner/period, 0.25)), math.Tan(math.Pi/period)
	phaseDelay = dsp.DispersionOrder * math.Atan(f/c) * period / math.Pi
	groupDelay = dsp.DispersionOrder * c * (1 + f*f) / (c*c + f*f)
	return (1 - c) / (1 + c), phaseDelay, groupDelay
}
