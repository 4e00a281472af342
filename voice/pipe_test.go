package voice

import (
	"slices"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

var mouthpieces = []string{"reed", "jet"}

func TestAPipeIsInTuneAndLevelAtEveryRate(t *testing.T) {
	for _, mouthpiece := range mouthpieces {
		for _, setting := range []string{"", "pipe.pressure=0 pipe.brightness=0", "pipe.pressure=1 pipe.brightness=1"} {
			var levels []float64
			for _, rate := range []float64{22050, 48000, 192000} {
				s := plucked(t, rate, "model=pipe keys.spread=0 pipe.mouthpiece="+mouthpiece+" "+setting)
				for _, key := range []float64{36, 48, 67, 84} {
					held := strike(s, key, 0.5).Cut(0.25, 0.5)
					near(t, held.Cents(sigtest.Hz(key)), 0, 3, "%s %s, key %g at %g Hz", mouthpiece, setting, key, rate)
					levels = append(levels, held.Level())
				}
			}
			near(t, slices.Max(levels)-slices.Min(levels), 0, 4.5, "%s %s: dB between keys", mouthpiece, setting)
		}
	}
}

// blow holds a key while the microphone hears a breath, and then silence.
func blow(t *testing.T, mouthpiece string, level float64) sigtest.Signal {
	s := plucked(t, 48000, "model=pipe exciter.pluck=0 pipe.mouthpiece="+mouthpiece)
	breath := sigtest.Noise(48000, 0.5, level).Then(sigtest.Silence(48000, 0.4))
	out := sigtest.Silence(48000, 0.9)
	s.Start(220, 0.8)
	s.Process(Input{Wave: breath.X}, out.X, make([]float32, len(out.X)))
	return out
}

func TestTheBreathBlowsAPipe(t *testing.T) {
	for _, mouthpiece := range mouthpieces {
		soft, hard := blow(t, mouthpiece, -40), blow(t, mouthpiece, -18)
		brightness := func(s sigtest.Signal) float64 { return s.Partial(5*220) - s.Partial(220) }
		if gain := brightness(hard.Cut(0.2, 0.5)) - brightness(soft.Cut(0.2, 0.5)); gain < 6 {
			t.Errorf("%s: a hard breath lifts the fifth partial by %.1f dB", mouthpiece, gain)
		}
		for _, s := range []sigtest.Signal{soft, hard} {
			held := s.Cut(0.2, 0.5).Level()
			near(t, s.Cut(0.04, 0.06).Level(), held, 6, "%s: dB after 50 ms", mouthpiece)
			if fall := held - s.Cut(0.8, 0.9).Level(); fall < 40 {
				t.Errorf("%s: %.0f dB of fall once the breath stops", mouthpiece, fall)
			}
		}
	}
}
