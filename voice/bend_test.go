package voice

import (
	"fmt"
	"math"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

// bent plays on while a function of time bends the note, in semitones, every 5 ms.
func bent(s *Synth, note Note, seconds float64, bend func(t float64) float64) sigtest.Signal {
	const step = 0.005
	out := hear(s, 0)
	for t := 0.0; t < seconds; t += step {
		note.Touch(Touch{Bend: bend(t)})
		out.X = append(out.X, hear(s, step).X...)
	}
	return out
}

// forEachString runs a check on supple and stiff strings, low and high, at two strides.
func forEachString(t *testing.T, settings string, check func(s *Synth, hz float64, what string)) {
	for _, rate := range []float64{48000, 96000} {
		for _, stiffness := range []string{"0", "0.4"} {
			for _, key := range []float64{40, 69, 88} {
				what := fmt.Sprintf("key %g, stiffness %s, rate %g", key, stiffness, rate)
				check(plucked(t, rate, settings+" string.stiffness="+stiffness), sigtest.Hz(key), what)
			}
		}
	}
}

// A vibrato of 0.2 cents keeps the loop moving, and is too small to change what is measured.
func TestAMovingStringKeepsItsPitchPartialsAndDecay(t *testing.T) {
	forEachString(t, "string.decay=3 string.brightness=0.9", func(s *Synth, hz float64, what string) {
		play := func(depth float64) sigtest.Signal {
			note := s.Start(hz, 1)
			defer hear(s, 0.02)
			defer note.Stop()
			return bent(s, note, 0.6, func(t float64) float64 { return depth * math.Sin(2*math.Pi*20*t) }).Cut(0.1, 0.6)
		}
		steady, moving := play(0), play(0.002)
		near(t, moving.Cents(hz), 0, 0.1, "%s, cents", what)
		near(t, moving.T60(hz), 3, 0.05, "%s, T60", what)
		near(t, moving.Cents(2*hz), steady.Cents(2*hz), 0.1, "%s, cents of the second partial", what)
		near(t, moving.T60(2*hz)/steady.T60(2*hz), 1, 0.02, "%s, share of the second partial's T60", what)
	})
}

func TestAStringFollowsASlowBend(t *testing.T) {
	forEachString(t, "string.decay=8", func(s *Synth, hz float64, what string) {
		// The bend rises by 20 cents in a second, and the pitch follows about 12 ms late.
		out := bent(s, s.Start(hz, 1), 0.7, func(t float64) float64 { return 0.2 * t })
		near(t, out.Cut(0.4, 0.6).Cents(hz*math.Exp2(10.0/1200)), -0.2, 0.3, "%s, cents from the bend", what)
	})
}

// These strings are dark, so that a click stands out. A bend upward raises the treble by itself, so they fall.
func TestBendsAndJumpsOfStiffnessDoNotClick(t *testing.T) {
	const faint = 1e-4 // what a step of 0.05% of full scale would give
	for gesture, change := range map[string]func(s *Synth, note Note, t float64){
		"vibrato": func(_ *Synth, n Note, t float64) {
			n.Touch(Touch{Bend: 0.4 * math.Sin(2*math.Pi*6*t)})
		},
		"a fall of an octave": func(_ *Synth, n Note, _ float64) { n.Touch(Touch{Bend: -12}) },
		"stiffness off":       func(_ *Synth, n Note, _ float64) { n.Set("string.stiffness", 0) },
		"stiffness raised":    func(_ *Synth, n Note, _ float64) { n.Set("string.stiffness", 0.9) },
	} {
		forEachString(t, "string.decay=20 string.brightness=0", func(s *Synth, hz float64, what string) {
			note := s.Start(hz, 0.2)
			out := hear(s, 1).Cut(0.9, 1)
			before := out.Click()
			for at := 0.0; at < 0.3; at += 0.005 {
				change(s, note, at)
				out.X = append(out.X, hear(s, 0.005).X...)
			}
			if during := out.Click(); !(during < 2*before+faint) {
				t.Errorf("%s, %s: the treble peaks at %.5f, against %.5f before", gesture, what, during, before)
			}
		})
	}
}

// At this speed the loop filter's fraction strays furthest outside 0 to 1.
func TestTheFastestBendsAddNoTreble(t *testing.T) {
	forEachString(t, "string.decay=30 string.brightness=1", func(s *Synth, hz float64, what string) {
		note := s.Start(hz, 1)
		first := hear(s, 0.2).Cut(0.1, 0.2)
		bent(s, note, 2, func(t float64) float64 { return -12 * math.Mod(math.Floor(t*10), 2) })
		note.Touch(Touch{})
		last := hear(s, 0.4).Cut(0.3, 0.4)
		if !(last.Level() < first.Level() && last.Band(10000, 20000) < first.Band(10000, 20000)) {
			t.Errorf("%s went from %.1f to %.1f dBFS, or gained treble", what, first.Level(), last.Level())
		}
	})
}
