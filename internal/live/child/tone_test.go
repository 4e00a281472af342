package child

import (
	"math"
	"testing"

	"stringphone/internal/backing"
)

func TestToneBeepsOnTheLeftAndThenOnTheRight(t *testing.T) {
	const rate, block, beep = 8000, 100, 4800
	track := &trackWithTone{Player: backing.New(rate), rate: rate}
	defer track.Close()
	left, right := make([]float32, 3*beep), make([]float32, 3*beep)
	for from := 0; from < len(left); from += block {
		track.wanted.Store(from == 0 || from == 10*block) // the second must not start it again
		track.Mix(left[from:from+block], right[from:from+block])
	}
	for name, c := range map[string]struct {
		samples       []float32
		hz, amplitude float64
	}{
		"left, first":   {left[:beep], 440, 0.125},
		"right, second": {right[beep : 2*beep], 660, 0.125},
		"right, first":  {right[:beep], 0, 0},
		"left, after":   {left[beep:], 0, 0},
		"right, after":  {right[2*beep:], 0, 0},
	} {
		var cycles, peak float64
		for i, x := range c.samples[1:] {
			peak = max(peak, float64(x))
			if c.samples[i] <= 0 && x > 0 {
				cycles++
			}
		}
		if hz := cycles / beepSeconds; math.Abs(hz-c.hz) > 3 || math.Abs(peak-c.amplitude) > 0.001 {
			t.Errorf("%s: %g Hz at %g, want %g Hz at %g", name, hz, peak, c.hz, c.amplitude)
		}
	}
}
