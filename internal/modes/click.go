package modes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"stringphone/internal/dsp"
	"stringphone/presets"
)

// Click is the noise of a strike: what its modes leave unexplained. The zero value is no click.
type Click struct {
	Level float64 // its RMS amplitude at the start, over that of the modes
	Tone  float64 // Hz: half of its power lies below this
	Decay float64 // T60 in seconds
}

// findClick measures the click in the residual of a strike, from which the modes have been subtracted.
func findClick(residual []float64, modes []presets.Mode, rate float64) Click {
	const (
		span      = 0.2  // s in which the click is sought
		overNoise = 4    // in power: the least by which it starts above the room's noise
		faintest  = 0.01 // the least Level
	)
	residual = withoutRumble(residual, rate)
	noise := noisePower(residual, rate)
	residual = residual[:min(int(span*rate), len(residual)/2)]
	excess := sumOfSquares(residual) - noise*float64(len(residual))

	// An exponential decay gives up all but 1/e of its energy in one time constant.
	frames := 0
	for sum := 0.0; sum < (1-1/math.E)*excess && frames < len(residual); frames++ {
		sum += residual[frames]*residual[frames] - noise
	}
	if frames == 0 {
		return Click{}
	}
	var ringing float64
	for _, m := range modes {
		ringing += m.Gains[0] * m.Gains[0] / 2
	}
	initial := excess / float64(frames)
	if initial < overNoise*noise || initial < faintest*faintest*ringing {
		return Click{}
	}
	const timeConstants = 3 // hold 95% of the energy
	return Click{
		Level: math.Sqrt(initial / ringing),
		Tone:  medianFrequency(residual[:min(timeConstants*frames, len(residual))], rate),
		Decay: 2 * dsp.Nepers60 * float64(frames) / rate,
	}
}

// withoutRumble returns x without the thud of a table or a microphone stand, which is no part of a click.
func withoutRumble(x []float64, rate float64) []float64 {
	const corner = 100 // Hz
	highpass, out := dsp.Highpass(corner, dsp.Butterworth, rate), make([]float64, len(x))
	var first, second [2]float32
	for i, v := range slices.Backward(x) { // backward, so that the abrupt start of x sets off no ringing
		out[i] = float64(highpass.Step(highpass.Step(float32(v), &first), &second))
	}
	return out
}

// noisePower returns the mean square of the steady noise in a residual: the median over its second half.
func noisePower(residual []float64, rate float64) float64 {
	const blockTime = 0.01 // s
	var powers []float64
	for block := range slices.Chunk(residual[len(residual)/2:], int(blockTime*rate)) {
		powers = append(powers, sumOfSquares(block)/float64(len(block)))
	}
	return median(powers)
}

// medianFrequency returns the frequency in Hz below which half of the power of x lies.
func medianFrequency(x []float64, rate float64) float64 {
	const fewestPoints = 1024
	padded := make([]float64, nextPowerOfTwo(max(len(x), fewestPoints)))
	copy(padded, x)
	var powers []float64
	for _, c := range fourier.NewFFT(len(padded)).Coefficients(nil, padded) {
		powers = append(powers, power(c))
	}
	floats.CumSum(powers, powers)
	bin, _ := slices.BinarySearch(powers, powers[len(powers)-1]/2)
	return float64(bin) * rate / float64(len(padded))
}

// meanClick returns one click for all the strike points. The louder ones count for more of its tone and decay.
func meanClick(clicks []Click) Click {
	var sum Click
	for _, c := range clicks {
		sum.Level += c.Level
		sum.Tone += c.Level * c.Tone
		sum.Decay += c.Level * c.Decay
	}
	if sum.Level == 0 {
		return Click{}
	}
	const digits = 2 // a burst of noise cannot be measured more closely
	return Click{
		Level: round(sum.Level/float64(len(clicks)), digits),
		Tone:  round(sum.Tone/sum.Level, digits), Decay: round(sum.Decay/sum.Level, digits),
	}
}
