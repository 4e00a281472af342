package voice

import (
	"fmt"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

func TestEveryKeyIsInTuneAndDecaysAsSet(t *testing.T) {
	for i, c := range []struct{ rate, brightness, stiffness, decay float64 }{
		{22050, 1, 0, 30}, {22050, 0, 1, 2}, {32000, 0.3, 0.2, 4}, {44100, 0, 0, 1}, {44100, 0.7, 0.6, 8},
		{48000, 1, 0, 30}, {48000, 0.5, 1, 3}, {64000, 0.1, 0, 2}, {96000, 0.2, 0.4, 2}, {192000, 0.9, 0, 6},
	} {
		s := plucked(t, c.rate, fmt.Sprintf("string.brightness=%g string.stiffness=%g string.decay=%g",
			c.brightness, c.stiffness, c.decay))
		for key := 108.0; key >= 21; key -= float64(1 + 2*(i%2)) {
			hz := sigtest.Hz(key)
			out := strike(s, key, 0.1+max(0.1, 24/hz)).Cut(0.1, 9)
			near(t, out.Cents(hz), 0, 0.2, "cents on key %g of %v", key, c)
			near(t, out.T60(hz)/c.decay, 1, 0.03, "share of the decay on key %g of %v", key, c)
		}
	}
}

func TestBrightnessSetsHowLongPartialsLastAtAnyRate(t *testing.T) {
	// At 48 kHz the loss filter takes (1-B)/2·(1-cos ω) in each of 220 periods a second.
	for brightness, want := range map[string]float64{"0.2": 0.27, "0.9": 1.42} {
		for _, rate := range []float64{44100, 48000, 96000} {
			out := strike(plucked(t, rate, "string.decay=4 string.brightness="+brightness), 57, 0.2).Cut(0.05, 0.2)
			near(t, out.T60(25*220), want, 0.1*want, "T60 at 5.5 kHz, brightness %s, rate %g", brightness, rate)
		}
	}
}

func TestStiffnessStretchesThePartials(t *testing.T) {
	sharp := func(stiffness string) float64 {
		return strike(plucked(t, 48000, "string.stiffness="+stiffness), 45, 0.5).Cut(0.1, 0.5).Cents(4 * 110)
	}
	near(t, sharp("0"), 0, 0.05, "cents of the fourth partial of a plain string")
	near(t, sharp("0.4"), 4.6, 1, "cents of the fourth partial at a piano's stiffness")
}

func TestPickPositionRemovesThePartialWithANodeThere(t *testing.T) {
	for _, settings := range []string{"string.position=0.25", "model=saber saber.position=0.25"} {
		out := strike(plucked(t, 44100, settings), 45, 0.5).Cut(0.1, 0.5)
		if gap := min(out.Partial(330), out.Partial(550)) - out.Partial(440); gap < 20 {
			t.Errorf("%s: the fourth partial is only %.0f dB down", settings, gap)
		}
	}
}

func TestSlidesArriveWithoutANewPluck(t *testing.T) {
	for _, model := range modelNames(t) {
		s := plucked(t, 48000, "keys.glide=0.1 string.decay=8 modal.position=0 model="+model)
		note := s.Start(220, 1)
		before := hear(s, 0.5).Cut(0.4, 0.5).Level()
		note.Slide(330)
		after := hear(s, 0.6)
		near(t, after.Cut(0.3, 0.6).Cents(330), 0, 2, "%s, cents after the slide", model)
		near(t, after.Cut(0.1, 0.2).Level()-before, -2, 3, "%s, change in level", model)
	}
}

func TestANoteThatHasNotSoundedStartsWhereItIsSlid(t *testing.T) {
	s := plucked(t, 48000, "keys.glide=1")
	s.Start(220, 1).Slide(330)
	near(t, hear(s, 0.2).Cents(330), 0, 1, "cents")
}

func TestSaberPlaysDarkerWhenSoft(t *testing.T) {
	treble := func(velocity float64) float64 {
		s := plucked(t, 48000, "model=saber saber.dynamics=1")
		s.Start(110, velocity)
		out := hear(s, 0.2)
		return out.Band(3000, 5000) - out.Band(100, 600)
	}
	if darker := treble(1) - treble(0.2); darker < 10 {
		t.Errorf("a soft stroke is only %.1f dB darker", darker)
	}
}

// The top keys have a negative loss, which must not let a moving string grow.
func TestVibratoNeverMakesAStringGrow(t *testing.T) {
	for key := 100.0; key <= 127; key++ {
		s := plucked(t, 22050, "string.decay=30 string.brightness=1")
		note := s.Start(sigtest.Hz(key), 1)
		first, last := hear(s, 0.05).Level(), 0.0
		for i := range 60 {
			note.Touch(Touch{Bend: float64(i%3) - 1})
			last = hear(s, 0.02+0.1*float64(i%2)).Level()
		}
		if !(last < first) {
			t.Errorf("key %g went from %.1f to %.1f dBFS", key, first, last)
		}
	}
}
