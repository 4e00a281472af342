package demo

import (
	"math"
	"testing"

	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
)

func TestSingerIsOnPitchAndAsLoudAtEveryRate(t *testing.T) {
	level := sigtest.Signal{X: New(48000).Voice, Rate: 48000}.Level()
	for _, rate := range []int{22050, 192000} {
		voice := sigtest.Signal{X: New(rate).Voice, Rate: float64(rate)}
		if math.Abs(voice.Level()-level) > 0.1 || !(voice.Peak() < 1) {
			t.Errorf("at %d Hz the level is %.2f dB, not %.2f, and the peak %g",
				rate, voice.Level(), level, voice.Peak())
		}
		first := song()[0]
		note := voice.Cut(leadIn+first.start*beat, leadIn+(first.start+first.length)*beat)
		if cents := note.Cents(sigtest.Hz(first.key)); math.Abs(cents) > 10 {
			t.Errorf("at %d Hz the first note is off by %.0f cents", rate, cents)
		}
	}
}

func TestEveryKeyIsReleasedBeforeItIsPlayedAgainOrTheVoiceEnds(t *testing.T) {
	const rate = 22050
	p := New(rate)
	var down [128]bool
	for _, e := range p.Events {
		key, on := e.Data1, e.Kind() == midiin.NoteOn
		if down[key] == on || e.Time*rate >= float64(len(p.Voice)) {
			t.Errorf("%+v", e)
		}
		down[key] = on
	}
	if down != [128]bool{} {
		t.Error("a key is left down")
	}
}
