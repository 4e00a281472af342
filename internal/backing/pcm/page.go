package pcm

import (
	"math"
	"slices"

	"stringphone/internal/dsp"
	"stringphone/internal/file/soundfile"
)

// page is stereo sound in block floating point: 16-bit samples that share a scale, a power of two
// chosen by the page's peak. That halves the memory, keeps a 16-bit file exact, and leaves the
// rounding of any other 90 dB under the music.
type page struct {
	scale   float32
	samples []int16
}

// pack makes a page, and overwrites interleaved. Channels after the second go to both sides at half
// their level.
func pack(interleaved []float32, channels int) *page {
	soundfile.MuteDamage(interleaved)
	sides := min(channels, 2)
	for frame := range slices.Chunk(interleaved, channels) {
		for i, x := range frame[sides:] {
			frame[0], frame[1], frame[sides+i] = frame[0]+x/2, frame[1]+x/2, 0
		}
	}
	peak, _ := dsp.Measure(interleaved)
	const bits, leastExponent = 15, -24 // of a sample's magnitude, and of a page's peak
	_, exponent := math.Frexp(float64(peak))
	p := &page{scale: float32(math.Ldexp(1, max(exponent, leastExponent)-bits)), samples: make([]int16, 2*pageFrames)}
	for i := range len(interleaved) / channels {
		for side := range 2 {
			x := interleaved[i*channels+side%sides] / p.scale
			p.samples[2*i+side] = int16(min(math.RoundToEven(float64(x)), math.MaxInt16))
		}
	}
	return p
}
