package voice

import (
	"testing"

	"gonum.org/v1/gonum/stat"

	"stringphone/internal/testrig/sigtest"
)

func TestObjectsHaveThePartialsOfPhysics(t *testing.T) {
	for object, ratios := range map[string][]float64{
		"bar":      {1, 2.7565, 5.4039, 8.933},
		"marimba":  {1, 4, 10},
		"plate":    {1, 2.0939, 2.9061},
		"membrane": {1, 1.5933, 2.1355, 2.2954},
		"bell":     {0.5, 1, 1.2, 2},
		"glass":    {1, 2.8284, 5.4233},
	} {
		out := strike(plucked(t, 48000, "model=modal modal.position=0 modal.hardness=1 modal.object="+object), 57, 0.14)
		for _, ratio := range ratios {
			near(t, out.Cents(220*ratio), 0, 2.5, "%s, cents of partial %g", object, ratio)
		}
	}
}

func TestLearnedObjectPlaysAsRecorded(t *testing.T) {
	modes := []Mode{{500, 2, []float64{1, 0}}, {1234, 0.5, []float64{0.5, 1}}, {15000, 1, []float64{1, 1}}}
	learned := func(rate float64, settings string) sigtest.Signal {
		const base = "model=modal modal.object=learned modal.hardness=1 modal.position=0 env.attack=0 "
		s := plucked(t, rate, base+settings)
		s.SetObject(440, modes)
		return strike(s, 69, 0.3).Cut(0.01, 0.3)
	}
	out := learned(48000, "")
	for _, mode := range modes {
		near(t, out.Cents(mode.Frequency), 0, 0.1, "cents at %g Hz", mode.Frequency)
		near(t, out.T60(mode.Frequency), mode.Decay, 0.02, "T60 at %g Hz", mode.Frequency)
	}
	near(t, learned(48000, "modal.size=2").Cents(250), 0, 0.1, "cents at twice the size")
	near(t, learned(48000, "modal.material=0.6515").T60(500), 4, 0.05, "T60 in a livelier material")
	for what, level := range map[string]float64{
		"a mode with a node at the strike point": learned(48000, "modal.position=1").Partial(500),
		"the alias of a mode above Nyquist":      learned(22050, "").Partial(22050 - 15000),
	} {
		if level > -100 {
			t.Errorf("%s sounds at %.0f dBFS", what, level)
		}
	}
}

func TestRollAndScratchLastWhileTheKeyIsHeld(t *testing.T) {
	for action, lasts := range map[string]bool{"impact": false, "roll": true, "scratch": true} {
		for _, rate := range []float64{44100, 96000} {
			s := plucked(t, rate, "model=modal modal.object=plate modal.material=0.2 modal.action="+action)
			out := strike(s, 60, 3)
			if level := out.Cut(2, 3).Level(); lasts {
				near(t, level, -21.5, 3, "%s at %g Hz", action, rate)
			} else if level > -100 {
				t.Errorf("an impact still sounds at %.0f dBFS", level)
			}
		}
	}
}

func TestStrikesVaryInLevelAndToneButNotInPitch(t *testing.T) {
	for amount, want := range map[string]struct{ level, tone float64 }{"0": {0, 0}, "1": {1.3, 1.5}} {
		s := plucked(t, 22050, "model=modal modal.object=marimba modal.hardness=0.4 modal.variation="+amount)
		var levels, tones []float64
		for range 40 {
			out := strike(s, 57, 0.15).Cut(0.03, 0.15)
			levels, tones = append(levels, out.Level()), append(tones, out.Partial(880)-out.Partial(220))
			near(t, out.Cents(220), 0, 0.5, "variation %s: cents", amount)
		}
		near(t, stat.StdDev(levels, nil), want.level, 0.4, "variation %s: spread of the level in dB", amount)
		near(t, stat.StdDev(tones, nil), want.tone, 0.4, "variation %s: spread of the second mode in dB", amount)
	}
}
