package voice

import (
	"fmt"
	"math"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

const hardStrike = "model=modal modal.hardness=1 modal.position=0 env.attack=0 "

// contactOf returns what modal.contact=1 adds to some keys that are held together, and their sound without it.
func contactOf(t *testing.T, rate float64, settings string, keys ...float64) (noise, modes sigtest.Signal) {
	t.Helper()
	play := func(contact string) sigtest.Signal {
		s := plucked(t, rate, hardStrike+settings+" modal.contact="+contact)
		for _, key := range keys {
			s.Start(sigtest.Hz(key), 1)
		}
		return hear(s, 0.5)
	}
	noise, modes = play("1"), play("0")
	for i, x := range modes.X {
		noise.X[i] -= x
	}
	return noise, modes
}

// balance returns by how many dB the power above a frequency exceeds the power below it.
func balance(s sigtest.Signal, hz float64) float64 {
	const lowest = 20 // Hz
	densities := s.Bands(lowest, hz, s.Rate/2)
	return densities[1] - densities[0] + 10*math.Log10((s.Rate/2-hz)/(hz-lowest))
}

func TestContactNoiseHasItsLevelToneAndDecayAtAnyRate(t *testing.T) {
	for _, rate := range []float64{22050, 48000, 96000} {
		for _, tone := range []float64{1500, 4000} {
			settings := fmt.Sprintf("modal.material=1 modal.contact_decay=1 modal.contact_tone=%g", tone)
			noise, modes := contactOf(t, rate, settings, 48)
			const meanFall = 1.4 // dB, over the first 50 ms
			first := noise.Cut(0, 0.05).Level()
			near(t, first+meanFall, modes.Cut(0, 0.05).Level(), 1.5, "%g Hz at %g: level", tone, rate)
			near(t, first-noise.Cut(0.4, 0.45).Level(), 24, 1.5, "%g Hz at %g: dB of fall in 0.4 s", tone, rate)
			near(t, balance(noise, tone), 0, 2, "%g Hz at %g: dB above the tone, against below", tone, rate)
		}
	}
}

func TestContactNoiseHasTheSameTrebleAtAnyRate(t *testing.T) {
	treble := func(rate float64) float64 {
		noise, _ := contactOf(t, rate, "modal.contact_decay=1 modal.contact_tone=1500", 48)
		return noise.Band(12000, 16000)
	}
	near(t, treble(44100), treble(96000), 1.5, "dB at 12 to 16 kHz")
}

func TestASoftMalletLowersTheContactNoise(t *testing.T) {
	noise, _ := contactOf(t, 48000, "modal.contact_decay=1 modal.contact_tone=6000 modal.hardness=0", 48)
	near(t, balance(noise, 1500), 0, 2, "dB above 1.5 kHz, against below")
}

func TestTheKnocksOfAChordAddInPower(t *testing.T) {
	one, _ := contactOf(t, 48000, "modal.contact_decay=1", 48)
	four, _ := contactOf(t, 48000, "modal.contact_decay=1", 48, 52, 55, 60)
	near(t, four.Level()-one.Level(), 6, 1.5, "dB that four keys add")
}

func TestContactNoiseLastsAsLongAsTheContact(t *testing.T) {
	for action, lasts := range map[string]bool{"impact": false, "roll": true, "scratch": true} {
		noise, _ := contactOf(t, 48000, "modal.contact_decay=0.02 modal.material=0.2 modal.action="+action, 60)
		if level := noise.Cut(0.3, 0.5).Level(); lasts && level < -45 || !lasts && level > -120 {
			t.Errorf("%s: %.0f dBFS after 0.3 s", action, level)
		}
	}
}

func TestContactNoiseDoesNotDependOnTheBlocks(t *testing.T) {
	const settings = hardStrike + "modal.action=roll modal.speed=0 modal.contact=1 modal.contact_decay=0.005"
	whole, pieces := plucked(t, 48000, settings), plucked(t, 48000, settings)
	whole.Start(220, 1)
	pieces.Start(220, 1)
	want, got, right := hear(whole, 0.5), make([]float32, 25), make([]float32, 25)
	for at := 0; at < len(want.X); at += len(got) {
		pieces.Process(Input{}, got, right)
		for i, x := range got {
			if math.Abs(float64(x-want.X[at+i])) > 1e-4 {
				t.Fatalf("frame %d is %g, want %g", at+i, x, want.X[at+i])
			}
		}
	}
}

// The figures are those of a recording of a marimba's F4.
func TestRosewoodRingsAsARealBar(t *testing.T) {
	out := strike(plucked(t, 48000, hardStrike+"modal.object=rosewood"), 65, 0.7)
	early := out.Cut(0.05, 0.15)
	near(t, early.Partial(1400)-early.Partial(349.2), -10.4, 2.5, "dB of the second mode")
	near(t, out.Cut(0.3, 0.7).T60(349.2), 3.6, 0.2, "T60 of the first mode")
	near(t, out.Cut(0, 0.3).T60(1400), 0.63, 0.05, "T60 of the second mode")
	if swell := early.Partial(349.2) - out.Cut(0, 0.02).Partial(349.2); swell < 2 {
		t.Errorf("the tube swells the note by only %.1f dB", swell)
	}
}

func TestCarillonClangsAndThenHums(t *testing.T) {
	out := strike(plucked(t, 48000, hardStrike+"modal.object=carillon"), 67, 2)
	clang := func(from float64) float64 { return balance(out.Cut(from, from+0.1), 1400) }
	if clang(0) < -2 || clang(1.9) > -15 {
		t.Errorf("the modes above 1.4 kHz go from %.1f to %.1f dB, against the rest", clang(0), clang(1.9))
	}
}
