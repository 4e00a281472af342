package engine

import (
	"math"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
)

func TestTheVowelOpensTheFilter(t *testing.T) {
	treble := func(vowel [2]float64) float64 {
		out := newRig(t, "vowel-filter").on(0, 45).process(sigtest.Vowel(rate, 0.6, 140, vowel, -22))
		bands := out.Cut(0.3, 0.6).Bands(100, 400, 1500, 4000)
		return bands[2] - bands[0]
	}
	if opened := treble(sigtest.Ah) - treble(sigtest.Oo); opened < 20 {
		t.Errorf(`"ah" has %.0f dB more treble than "oo"`, opened)
	}
}

// clickIn is a short sound for the dry input.
var clickIn = sigtest.Silence(rate, 0.05).Then(sigtest.Noise(rate, 0.01, -20))

func TestASynchronisedEchoFollowsTheTempo(t *testing.T) {
	r := newRig(t, "init input.dry=1 delay.mix=1 delay.feedback=0 delay.sync=1/8.")
	for _, bpm := range []float64{100, 150} {
		out := r.set("tempo", bpm).process(clickIn.Then(sigtest.Silence(rate, 0.6)))
		near(t, out.Onset()-0.05-float64(r.Latency())/rate, 0.75*60/bpm, 1e-4, "the echo's time at %g BPM", bpm)
	}
}

func TestTheEngineIsNotSilentBetweenEchoes(t *testing.T) {
	r := newRig(t, "init input.dry=1 delay.mix=0.5 delay.time=1.5 delay.feedback=0.02")
	r.process(clickIn)
	seconds := 0.0
	for ; !r.Silent() && seconds < 10; seconds += 0.05 {
		r.run(0.05)
	}
	if left := r.run(1.6).Peak(); seconds < 3 || seconds > 5 || left > 3e-5 {
		t.Errorf("it is silent after %.1f s, with an echo of %g to come", seconds, left)
	}
}

func TestDistanceTakesTheDirectSoundAndLeavesTheRoom(t *testing.T) {
	levels := func(recipe string) (direct, room float64) {
		in := sigtest.Silence(rate, 0.05).Then(sigtest.Sine(rate, 0.03, 300, 0.1), sigtest.Silence(rate, 0.4))
		out := newRig(t, "init input.dry=1 reverb.mix=0.3 "+recipe).process(in)
		return out.Cut(0.05, 0.085).Level(), out.Cut(0.1, 0.48).Level()
	}
	direct, room := levels("space.distance=8")
	for metres, want := range map[string]float64{"0.5": 6, "1": 0, "8": -18.1} {
		directThere, roomThere := levels("space.mode=binaural space.distance=" + metres)
		near(t, directThere-direct, want, 0.3, "the direct sound at %s m", metres)
		near(t, roomThere-room, 0, 0.3, "the room at %s m", metres)
	}
}

func TestASpreadByPitchRunsFromLeftToRight(t *testing.T) {
	before := math.Inf(1)
	for key := byte(52); key <= 76; key++ {
		level := func(recipe string) float64 { return newRig(t, ringing+recipe).on(0, key).run(0.02).Level() }
		left := level("keys.spread=1 keys.layout=pitch") - level("")
		if left >= before || left < before-0.5 && key > 52 || key == 64 && math.Abs(left) > 0.01 {
			t.Errorf("key %d has %.2f dB on the left, after %.2f", key, left, before)
		}
		before = left
	}
}

func TestPanicClearsTheEchoes(t *testing.T) {
	for _, mix := range []string{"0.05", "1"} {
		const effects = "chorus.mix=1 eq.low=12 reverb.mix=0.05 delay.time=0.2 delay.feedback=0.9 "
		r := newRig(t, ringing+effects+"delay.mix="+mix)
		before := r.on(0, 45, 57).run(0.5)
		after := r.do(command.Do(command.Panic)).run(0.6)
		if left := after.Cut(0.05, 0.6).Peak(); left > 1e-6 || !r.Silent() {
			t.Errorf("mix %s: %.0f dBFS is left", mix, 20*math.Log10(left))
		}
		if after.Click() > before.Click() {
			t.Errorf("mix %s: the panic clicks", mix)
		}
	}
}

// Drive evens the level, and a harder stroke moves power out of a wah's band.
func TestNoPresetIsQuieterWhenStruckHarder(t *testing.T) {
	for _, entry := range factory(t) {
		if entry.Preset.Get("drive.amount") == 0 || entry.Preset.Get("exciter.pluck") == 0 {
			continue
		}
		for _, key := range []byte{40, 64, 76} {
			level := func(velocity byte) float64 {
				return newRigAt(t, rate, entry.Preset).send(midiin.NoteOn, 0, key, velocity).run(0.5).Level()
			}
			if gain := level(127) - level(40); gain < 0 {
				t.Errorf("%s: a hard stroke on key %d is %.1f dB quieter than a soft one", entry.Name, key, -gain)
			}
		}
	}
}
