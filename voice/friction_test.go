package voice

import (
	"fmt"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

func TestFrictionPlaysInTuneAcrossItsControls(t *testing.T) {
	for _, format := range []string{
		"model=wall wall.force=%g wall.speed=%g wall.roughness=%g",
		"model=rub rub.friction=%g rub.speed=%g rub.damping=%g",
	} {
		for corner := range 8 {
			settings := fmt.Sprintf(format, float64(corner&1), float64(corner>>1&1), float64(corner>>2))
			s := plucked(t, []float64{44100, 96000}[corner%3%2], settings)
			var lowest float64
			for key := 36.0; key <= 84; key += 16 {
				hz := sigtest.Hz(key)
				out := strike(s, key, 0.7)
				held := out.Cut(0.3, 0.7)
				if key == 36 {
					lowest = held.Level()
				}
				near(t, held.Cents(hz), 0, 6, "%s, cents on key %g", settings, key)
				near(t, held.Level(), lowest, 3, "%s, level on key %g", settings, key)
				near(t, held.Level(), -26, 20, "%s, level on key %g", settings, key)
				near(t, out.Cut(0.1, 0.15).Level(), held.Level(), 3, "%s, level at 150 ms on key %g", settings, key)
			}
		}
	}
}

func TestMoreForceIsBrighter(t *testing.T) {
	for _, setting := range []string{"model=wall wall.force=", "model=rub rub.friction="} {
		second := func(value string) float64 {
			out := strike(plucked(t, 48000, setting+value), 57, 0.4).Cut(0.2, 0.4)
			return out.Partial(440) - out.Partial(220)
		}
		if rise := second("1") - second("0"); rise < 8 {
			t.Errorf("%s: the second harmonic rises by only %.1f dB", setting, rise)
		}
	}
}

func TestWallSlidesByStepsOrSweeps(t *testing.T) {
	// 0.2 s to 0.4 s into a slide of one semitone that takes a second.
	for glide, want := range map[string]float64{"stepped": 0, "continuous": 30} {
		s := plucked(t, 48000, "model=wall keys.glide=1 wall.glide="+glide)
		note := s.Start(220, 1)
		hear(s, 0.3)
		note.Slide(sigtest.Hz(58))
		near(t, hear(s, 0.4).Cut(0.2, 0.4).Cents(220), want, 3, "cents, %s", glide)
	}
}
