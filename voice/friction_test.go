package voice

import (
	"fmt"
	"testing"

	"stringphone/internal/dsp"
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

// above returns what is left of a sound behind a fourth-order high-pass filter.
func above(s sigtest.Signal, hz float64) sigtest.Signal {
	section, out := dsp.Highpass(hz, dsp.Butterworth, s.Rate), s.Times(0)
	highpass := dsp.NewFilter(section, section)
	highpass.Process(out.X, s.X)
	return out
}

func TestBrightnessAddsPartialsAtTheSamePitchAndLevel(t *testing.T) {
	for _, format := range []string{
		"model=wall wall.force=%g wall.brightness=%g", "model=rub rub.friction=%g rub.brightness=%g",
	} {
		for _, force := range []float64{0, 0.5, 1} {
			play := func(key, brightness float64) sigtest.Signal {
				return strike(plucked(t, 48000, fmt.Sprintf(format, force, brightness)), key, 0.6).Cut(0.3, 0.6)
			}
			settings, bright := fmt.Sprintf(format, force, 1.0), play(48, 1)
			near(t, bright.Level()-above(bright, 400).Level(), 0, 12, "%s, dB lost below 400 Hz", settings)
			near(t, bright.Level(), play(48, 0).Level(), 2, "%s, level", settings)
			near(t, bright.Cents(sigtest.Hz(48)), 0, 6, "%s, cents", settings)
			near(t, play(84, 1).Level(), bright.Level(), 3, "%s, level on a high key", settings)
		}
	}
}
