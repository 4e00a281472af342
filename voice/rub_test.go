package voice

import (
	"fmt"
	"math"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

// longRub is a rubbed mass whose envelope takes next to nothing from its ring-out.
const longRub = "model=rub env.release=20 env.shape=linear "

// ringOut rubs a key, lifts the stick, and returns the sound before and after.
func ringOut(s *Synth, key float64, lift func(Note)) (rubbed, ringing sigtest.Signal) {
	note := s.Start(sigtest.Hz(key), 1)
	rubbed = hear(s, 0.4).Cut(0.3, 0.4)
	lift(note)
	return rubbed, hear(s, 0.6)
}

func TestALiftedMassRingsOnInTuneAndAsLoud(t *testing.T) {
	lifts := map[string]func(Note){"key-up": Note.Release, "no force": func(n Note) { n.Set("rub.force", 0) }}
	for name, lift := range lifts {
		for i, key := range []float64{36, 60, 96} {
			for _, friction := range []float64{0, 0.5, 1} {
				settings := fmt.Sprintf("rub.damping=0 rub.friction=%g", friction)
				rubbed, ringing := ringOut(plucked(t, []float64{48000, 96000, 44100}[i], longRub+settings), key, lift)
				hz, late := sigtest.Hz(key), ringing.Cut(0.1, 0.6)
				what := fmt.Sprintf("%s, key %g, %s", name, key, settings)
				near(t, late.Cents(hz), 0, 0.5, "%s: cents", what)
				near(t, late.Level(), rubbed.Level(), 3, "%s: level", what)
				if second := late.Partial(2*hz) - late.Partial(hz); second > -50 {
					t.Errorf("%s: the stick still makes a second harmonic of %.0f dB", what, second)
				}
			}
		}
	}
}

func TestDampingSetsTheRingOutFromForEverToNotAtAll(t *testing.T) {
	for _, key := range []float64{48, 84} {
		for damping, want := range map[float64]float64{0: 0, 0.3: 9, 0.5: 35} {
			_, ringing := ringOut(plucked(t, 48000, fmt.Sprint(longRub, "rub.damping=", damping)), key, Note.Release)
			fall := ringing.Cut(0.1, 0.2).Level() - ringing.Cut(0.5, 0.6).Level()
			near(t, fall, want, 1, "key %g, damping %g: dB of fall in 0.4 s", key, damping)
		}
		rubbed, ringing := ringOut(plucked(t, 48000, longRub+"rub.damping=1"), key, Note.Release)
		if fall := rubbed.Level() - ringing.Cut(0.1, 0.2).Level(); fall < 40 {
			t.Errorf("key %g, fully damped, falls by only %.0f dB in 0.1 s", key, fall)
		}
	}
}

func TestTheStickSoundsOnlyWhileItPresses(t *testing.T) {
	s := plucked(t, 48000, "model=rub rub.force=0")
	note := s.Start(220, 1)
	near(t, hear(s, 0.1).Peak(), 0, 0, "with no force")
	last := math.Inf(-1)
	for _, force := range []float64{0.05, 0.25, 0.5, 0.75} {
		note.Set("rub.force", force)
		held := hear(s, 0.4).Cut(0.2, 0.4)
		near(t, held.Cents(220), 0, 6, "cents at a force of %g", force)
		if held.Level() < last+2 {
			t.Errorf("a force of %g gives %.1f dBFS, after %.1f", force, held.Level(), last)
		}
		last = held.Level()
	}
}

func TestAHardGripDragsTheMassAndPlucksIt(t *testing.T) {
	plucks := func(settings string) (count int) {
		out := strike(plucked(t, 48000, "model=rub rub.force=1 rub.damping=0.7 "+settings), 69, 1)
		near(t, out.Cut(0.025, 0.06).Cents(440), 0, 10, "%s: cents of the first pluck", settings)
		near(t, out.Cut(0.02, 0.04).Level(), -20, 3, "%s: its level", settings)
		ringing := false
		for at := 0.0; at < 0.98; at += 0.01 {
			loud := out.Cut(at, at+0.01).Level() > -27
			if loud && !ringing {
				count++
			}
			ringing = loud
		}
		return count
	}
	for settings, want := range map[string]float64{
		"rub.friction=1": 1, "rub.friction=0.5": 7, "rub.friction=0.5 rub.speed=0.4": 6, "rub.friction=0.7": 3,
	} {
		near(t, float64(plucks(settings)), want, 0, "%s: plucks in a second", settings)
	}
}

func TestAKeyThatIsUpAtOnceStillSetsTheMassRinging(t *testing.T) {
	for _, settings := range []string{"rub.friction=0", "rub.friction=1", "rub.force=1"} {
		s := plucked(t, 48000, longRub+"rub.damping=0 "+settings)
		s.Start(220, 1).Release()
		near(t, hear(s, 0.3).Cut(0.1, 0.3).Level(), -23, 9, "%s: level", settings)
	}
}
