package soundfile

import (
	"math"
	"math/rand/v2"
)

// quantiser rounds samples to 16 or 24 bits, and clips them. libsndfile's own clipping conversion
// rounds down, which would add DC.
type quantiser struct {
	steps  float64    // Full scale is this many steps.
	dither *rand.Rand // It is nil at 24 bits, where rounding errors lie far under any converter's noise.
}

// newQuantiser returns nil for an encoding that takes floating-point samples.
func newQuantiser(encoding int) *quantiser {
	switch encoding {
	case codeS16: // The seed is fixed, so that the same samples always give the same bytes.
		return &quantiser{steps: 1 << 15, dither: rand.New(rand.NewPCG(1, 1))}
	case codeS24:
		return &quantiser{steps: 1 << 23}
	}
	return nil
}

// quantise returns a sample whose full scale is 2³¹. Triangular dither of ±1 step turns the rounding error into
// steady white noise at −96 dBFS. Silence gets none, so that it stays silent.
func (q *quantiser) quantise(sample float32) int32 {
	const silent = 0x1p-24 // This amplitude is −144 dBFS, and would round to 0 even at 24 bits.
	x := float64(sample)
	if !(math.Abs(x) > silent) {
		return 0
	}
	x *= q.steps
	if q.dither != nil {
		x += q.dither.Float64() - q.dither.Float64()
	}
	return int32(max(-q.steps, min(math.RoundToEven(x), q.steps-1)) * (1 << 31 / q.steps))
}
