package voice

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"stringphone/internal/testrig/sigtest"
)

// stringModels holds the settings that make each string model ring for 10 s, by the prefix of its parameters.
var stringModels = map[string]string{
	"string": "string.decay=10 string.position=0.2 string.stiffness=0.1 ",
	"saber":  "model=saber saber.decay=10 ",
}

// swing returns how far a partial falls from its start in half a beat, and how far it then recovers, in dB.
// The first plane's own decay, with a T60 of 10 s, is taken out.
// The planes are taken to be 10 cents apart.
func swing(out sigtest.Signal, hz float64) (fall, rise float64) {
	const cents = 10.0
	const window, fallPerSecond = 0.05, 6 // s, dB
	beat := 1 / (hz * (math.Exp2(cents/1200) - 1))
	at := func(t float64) float64 { return out.Cut(t, t+window).Partial(hz) + fallPerSecond*t }
	trough := at(beat/2 - window/2)
	return at(0.01) - trough, at(beat-window/2) - trough
}

func TestTwoPlanesBeatAtTheirDetuneAndStayInTune(t *testing.T) {
	for model, settings := range stringModels {
		for _, rate := range []float64{44100, 96000} {
			one := strike(plucked(t, rate, settings), 57, 1)
			two := strike(plucked(t, rate, settings+model+".detune=10"), 57, 1)
			for _, hz := range []float64{220, 440} {
				fall, rise := swing(two, hz)
				near(t, fall, 3.1, 0.4, "%s at %g Hz: dB of fall in half a beat of %g Hz", model, rate, hz)
				near(t, rise, 3.3, 0.4, "%s at %g Hz: dB of rise in the other half of %g Hz", model, rate, hz)
				fall, _ = swing(one, hz)
				near(t, fall, 0, 0.15, "%s at %g Hz: dB of fall with one plane", model, rate)
			}
			near(t, two.Cut(0.1, 1).Cents(220), 0, 1.5, "%s: cents", model)
			near(t, two.Cut(0, 0.004).Level(), one.Cut(0, 0.004).Level(), 0.1, "%s: level of the attack", model)
		}
	}
}

func TestTheSecondPlaneLingers(t *testing.T) {
	tail := func(detune string) float64 {
		return strike(plucked(t, 22050, "string.decay=0.5 string.detune="+detune), 69, 1).Cut(0.9, 1).Partial(440)
	}
	near(t, tail("0.5")-tail("0"), 11.5, 2, "dB that it adds after two T60s")
}

func TestDetuneComesAndGoesInAHeldNoteWithoutAClick(t *testing.T) {
	for model, settings := range stringModels {
		s := plucked(t, 48000, settings+"string.brightness=0 saber.brightness=0")
		s.Start(220, 0.3)
		before := hear(s, 1).Cut(0.9, 1)
		s.Set(model+".detune", 10)
		during := hear(s, 1)
		s.Set(model+".detune", 0)
		after := hear(s, 1.2)
		const rounding = 1e-6 // -120 dBFS
		if click := before.Then(during, after).Click(); click > before.Click()+rounding {
			t.Errorf("%s: a click of %g, against %g", model, click, before.Click())
		}
		fall, _ := swing(during, 220)
		near(t, fall, 3.1, 0.4, "%s: dB of beat once detuned", model)
		fall, _ = swing(after.Cut(0.2, 1.2), 220)
		near(t, fall, 0, 0.15, "%s: dB of beat afterwards", model)
	}
}

func TestTheSecondPlaneRunsOnlyWhileDetuned(t *testing.T) {
	s := plucked(t, 48000, "")
	planes := s.Start(220, 1).v.resonators[0].(*stringModel).planes
	for _, detune := range []float64{0, 3, 0} {
		s.Set("string.detune", detune)
		hear(s, 0.2)
		if planes.both != (detune > 0) {
			t.Errorf("at a detune of %g, it runs: %t", detune, planes.both)
		}
	}
}

func TestStrokesVaryAboutTheirMeanAndAlikeInEveryRun(t *testing.T) {
	for model, settings := range stringModels {
		play := func(amount string) (levels, cents []float64) {
			s := plucked(t, 22050, settings+model+".variation="+amount)
			for range 40 {
				out := strike(s, 57, 0.15).Cut(0.03, 0.15)
				levels, cents = append(levels, out.Level()), append(cents, out.Cents(220))
			}
			return levels, cents
		}
		evenLevels, evenCents := play("0")
		levels, cents := play("1")
		near(t, stat.StdDev(evenCents, nil), 0, 0.1, "%s: spread of even strokes in cents", model)
		near(t, stat.StdDev(cents, nil), 1.7, 0.4, "%s: spread in cents", model)
		near(t, stat.Mean(cents, nil), 0, 0.6, "%s: mean cents", model)
		near(t, stat.StdDev(levels, nil), 1.3, 0.4, "%s: spread in dB", model)
		near(t, stat.Mean(levels, nil), stat.Mean(evenLevels, nil), 0.7, "%s: mean level", model)
		if again, _ := play("1"); !slices.Equal(levels, again) {
			t.Errorf("%s: a second run differs", model)
		}
	}
}
