package audio

import (
	"math"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

func TestAMicrophonePairDoesNotCancelInEitherPolarity(t *testing.T) {
	const rate, block = 48000, 128
	voice := sigtest.Vowel(rate, 0.4, 150, sigtest.Ah, -20)
	for _, gain := range []float64{-1, -0.7, -1.4, 1} {
		// Before the voice, both channels hold the same hum, and one of them a broken sample.
		hum := sigtest.Sine(rate, 0.4, 50, 0.002)
		first, second := hum.Then(voice), hum.Then(voice.Times(gain))
		second.X[100] = float32(math.NaN())
		p, mono := newPicker(0, rate), first.Times(0)
		for at := 0; at+block <= len(mono.X); at += block {
			p.pick(mono.X[at:at+block], [][]float32{first.X, second.X}, at)
		}
		for _, from := range []float64{0.405, 0.7} {
			got, want := mono.Cut(from, from+0.04).Level(), first.Cut(from, from+0.04).Level()
			if !(math.Abs(got-want) < 2.5) {
				t.Errorf("with the second channel times %g, at %g s: %.1f dBFS, want %.1f", gain, from, got, want)
			}
		}
	}
}
