package analysis

import (
	"fmt"
	"math"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/testrig/sigtest"
)

// roomRate is low, to keep these long signals cheap.
const roomRate = 24000

// gated passes a signal through an adaptive gate, and returns the input as it is afterwards too.
func gated(s sigtest.Signal) (sigtest.Signal, *Input) {
	in, n := NewInput(s.Rate), dsp.TickFrames(s.Rate)
	out, level, span := s.Times(0), make([]float32, n), make([]float32, n)
	for at := 0; at+n <= len(s.X); at += n {
		in.Tick(InputSettings{Highpass: 70, Gate: -58, Adapt: true})
		copy(span, s.X[at:])
		in.Filter(out.X[at:at+n], level, span)
		in.Gate(out.X[at:at+n], level, span)
	}
	return out, in
}

func atLevel(s sigtest.Signal, dB float64) sigtest.Signal { return s.Times(dsp.Gain(dB - s.Level())) }

// mixed returns a with b added from its start.
func mixed(a, b sigtest.Signal) sigtest.Signal {
	sum := a.Times(1)
	for i, x := range b.X {
		sum.X[i] += x
	}
	return sum
}

// rooms returns steady noises of a length in seconds.
func rooms(seconds float64) map[string]sigtest.Signal {
	hum := func(mains float64, harmonics ...float64) sigtest.Signal {
		return sigtest.Make(roomRate, seconds, func(t float64) (x float64) {
			for i, amplitude := range harmonics {
				x += amplitude * math.Sin(2*math.Pi*mains*float64(i+1)*t)
			}
			return x
		})
	}
	hiss := sigtest.Noise(roomRate, seconds, 0)
	rumble, lowpass := hiss.Times(1), dsp.NewFilter(dsp.OnePole(120, roomRate))
	lowpass.Process(rumble.X, rumble.X)
	return map[string]sigtest.Signal{
		"hiss": hiss, "rumble": rumble, "hum at 50 Hz": hum(50, 1, 0.5, 0.5), "hum at 60 Hz": hum(60, 1, 0.5, 0.5),
		"a transformer": hum(50, 0, 1, 0, 0.3), "a ground loop": hum(60, 0.3, 0, 1),
		"a fan": mixed(rumble, hum(87, 0.1, 0.05)),
	}
}

func TestSteadyNoiseIsGatedWithinSecondsAndSingingIsNot(t *testing.T) {
	word := sigtest.Vowel(roomRate, 0.5, 200, sigtest.Ah, -28)
	for name, noise := range rooms(6) {
		for _, dB := range []float64{-54, -44} {
			for _, start := range []float64{0, 2.5} {
				what := fmt.Sprintf("%s at %g dBFS from %g s", name, dB, start)
				room := mixed(atLevel(noise, dB), sigtest.Silence(roomRate, 4.5).Then(word))
				out, in := gated(sigtest.Silence(roomRate, start).Then(room))
				out = out.Cut(start, start+6)
				if out.Cut(4, 4.49).Peak() != 0 || out.Cut(5.3, 6).Peak() != 0 {
					t.Errorf("%s passes the gate", what)
				}
				if lost := word.Level() - out.Cut(4.5, 5).Level(); lost > 0.5 {
					t.Errorf("%s: a word loses %.1f dB", what, lost)
				}
				if floor := in.Floor(); floor < dB-4 || floor > dB+8 {
					t.Errorf("%s: the floor is at %.1f dBFS", what, floor)
				}
			}
		}
	}
}

func TestLongSoftSoundsAreNotTakenForTheRoom(t *testing.T) {
	const seconds = 8
	vibrato := sigtest.Make(roomRate, seconds, func(t float64) float64 {
		return math.Sin(2*math.Pi*220*t + 0.8*math.Sin(2*math.Pi*5.5*t))
	})
	for name, sound := range map[string]sigtest.Signal{
		"a steady note":          sigtest.Vowel(roomRate, seconds, 147, sigtest.Oo, -44),
		"a note at 120 Hz":       sigtest.Vowel(roomRate, seconds, 120, sigtest.Oo, -36),
		"a faint, wavering note": atLevel(vibrato, -52),
		"a breath":               sigtest.Noise(roomRate, seconds, -36),
	} {
		out, _ := gated(sigtest.Noise(roomRate, 1, -70).Then(sound))
		if lost := sound.Level() - out.Cut(seconds, seconds+1).Level(); lost > 1 {
			t.Errorf("%s has lost %.1f dB after %d s", name, lost, seconds)
		}
	}
}

func TestTheGateComesDownAsSoonAsTheNoiseStops(t *testing.T) {
	whisper := sigtest.Noise(roomRate, 0.3, -52)
	out, _ := gated(sigtest.Noise(roomRate, 3, -44).Then(sigtest.Noise(roomRate, 0.3, -75), whisper))
	if lost := whisper.Level() - out.Cut(3.3, 3.6).Level(); lost > 0.5 {
		t.Errorf("a whisper 0.3 s after a fan has stopped loses %.1f dB", lost)
	}
}

func TestASoftNoteAtTheStartOfTheInputIsHeard(t *testing.T) {
	for _, start := range []float64{0, 0.06, 0.099, 0.15, 0.199, 0.299} {
		for _, dB := range []float64{-44, -36} {
			note := sigtest.Vowel(roomRate, 0.6, 185, sigtest.Ah, dB)
			out, _ := gated(sigtest.Silence(roomRate, start).Then(note))
			if lost := dB - out.Cut(start+0.15, start+0.55).Level(); lost > 0.5 {
				t.Errorf("a note at %g dBFS from %g s loses %.1f dB", dB, start, lost)
			}
		}
	}
}
