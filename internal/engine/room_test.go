package engine

import (
	"math"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/sigtest"
)

func TestFactoryPresetsAdaptToTheRoomButInitDoesNot(t *testing.T) {
	for _, entry := range factory(t) {
		p := entry.Preset
		if adapts := p.Get("input.adapt") > 0; adapts == (entry.Name == "init") {
			t.Errorf("%s has input.adapt = %v; it must be on in every factory preset but init", entry.Name, adapts)
		}
	}
}

func TestHeldKeysAndTheDryVoiceAreSilentInSteadyNoise(t *testing.T) {
	noise := sigtest.Noise(rate, 1.5, -48)
	for _, name := range []string{"stringphone", "beatbox-wires input.dry=1"} {
		drone := newRig(t, name+bare+" input.adapt=off").on(0, 48, 55).process(noise).Cut(1, 1.5).Level()
		r := newRig(t, name+bare).on(0, 48, 55)
		if left := r.process(noise).Cut(1, 1.5).Level(); left > -80 || drone < -55 {
			t.Errorf("%s drones at %.0f dBFS, and at %.0f without input.adapt", name, left, drone)
		}
		var meters telemetry.Telemetry
		r.Observe(&meters)
		near(t, dsp.Decibels(float64(meters.NoiseFloor)), -47, 1, "%s: the noise floor", name)
		near(t, dsp.Decibels(float64(meters.GateThreshold)), -41, 1, "%s: the gate", name)
	}
}

func TestABreathDoesNotBrightenTheChord(t *testing.T) {
	breath, formant := sigtest.Noise(rate, 0.4, 0), dsp.NewFilter(dsp.Lowpass(1800, 3, rate))
	formant.Process(breath.X, breath.X)
	sung := sigtest.Silence(rate, 0.1).Then(sigtest.Vowel(rate, 0.4, 196, sigtest.Oo, -22), sigtest.Silence(rate, 0.2))
	flare := func(recipe string, under float64) float64 { // the breath is so many dB under the singing
		treble := func(pause sigtest.Signal) float64 {
			return newRig(t, recipe+bare).on(0, 48, 55, 64).process(sung.Then(pause)).Cut(0.8, 1.1).Band(1500, 6000)
		}
		return treble(breath.Times(dsp.Gain(-22-under-breath.Level()))) - treble(breath.Times(0))
	}
	// A louder breath also plays the strings, which adds some treble of its own.
	for under, most := range map[float64]float64{30: 6, 24: 12, 18: 15} {
		guarded, plain := flare("stringphone", under), flare("stringphone formant.guard=0", under)
		if guarded > most || plain < 2*most {
			t.Errorf("a breath %g dB down lifts the treble by %.1f dB, and by %.1f without the guard",
				under, guarded, plain)
		}
	}
	near(t, flare("conversation", 30), 0, 6, "dB by which a breath lifts the treble of conversation")
}

func TestTheBreathGuardPassesSoftVowelsAndConsonants(t *testing.T) {
	loud := sigtest.Silence(rate, 0.1).Then(sigtest.Vowel(rate, 0.3, 147, sigtest.Ah, -16))
	for name, soft := range map[string]sigtest.Signal{
		"a vowel": sigtest.Vowel(rate, 0.3, 147, sigtest.Ee, -44), "a consonant": sigtest.Noise(rate, 0.06, -44),
		"an s after a pause": sigtest.Silence(rate, 0.2).Then(sigtest.Noise(rate, 0.15, -33)),
	} {
		bands := func(recipe string) []float64 {
			end := float64(len(loud.X)+len(soft.X)) / rate
			return newRig(t, recipe+bare).on(0, 45).process(loud.Then(soft)).Cut(end-0.04, end).Bands(100, 500, 1500,
				6000)
		}
		guarded, plain := bands("stringphone"), bands("stringphone formant.guard=0")
		for i := range guarded {
			if math.Abs(guarded[i]-plain[i]) > 1.5 {
				t.Errorf("the guard changes %s from %.1f to %.1f dB", name, plain, guarded)
			}
		}
	}
}
