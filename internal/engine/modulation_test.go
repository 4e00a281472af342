package engine

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

func routed(t *testing.T, recipe string, routes ...presets.Route) *rig {
	t.Helper()
	p := preset(t, recipe)
	p.Routes = routes
	return newRigAt(t, rate, p)
}

// lfoAfter runs for some seconds, and returns the value of the first LFO.
func (r *rig) lfoAfter(seconds float64) float64 {
	r.run(seconds)
	return r.routing.lfos[0].read(nil)
}

func TestLFOsHaveTheirShapes(t *testing.T) {
	for shape, eighths := range map[string][]float64{ // at 1/8, 3/8, 5/8 and 7/8 of a cycle
		"sine": {0.854, 0.854, 0.146, 0.146}, "triangle": {0.75, 0.75, 0.25, 0.25}, "square": {1, 1, 0, 0},
		"rise": {0.125, 0.375, 0.625, 0.875}, "fall": {0.875, 0.625, 0.375, 0.125},
	} {
		r := newRig(t, "init lfo1.rate=1 lfo1.shape="+shape)
		r.run(0.875)
		for i, want := range eighths {
			near(t, r.lfoAfter(0.25), want, 0.01, "%s, point %d", shape, i)
		}
	}
	steps, drift := newRig(t, "init lfo1.rate=10 lfo1.shape=steps"), newRig(t, "init lfo1.rate=10 lfo1.shape=drift")
	var values []float64
	for range 1500 { // ticks, in 40 cycles
		values = append(values, steps.lfoAfter(128.0/rate))
		before := drift.lfoAfter(0)
		near(t, drift.lfoAfter(128.0/rate), before, 0.041, "a step of the drift")
	}
	near(t, float64(len(slices.Compact(slices.Clone(values)))), 40, 1, "random steps in 40 cycles")
	near(t, slices.Max(values)-slices.Min(values), 0.95, 0.05, "their range")
}

func TestASynchronisedLFOFollowsTheBeat(t *testing.T) {
	for value, beats := range map[string]float64{"2/1": 8, "1/4": 1, "1/8d": 0.75, "1/4t": 2.0 / 3} {
		r := newRig(t, "init tempo=60 lfo1.shape=rise lfo1.sync="+value)
		near(t, r.lfoAfter(0.5), 0.5/beats, 0.005, "%s at its own tempo", value)
		r.do(command.Command{Kind: command.KindTransport, Transport: command.Transport{Tempo: 120, Beat: -24, Playing: true}})
		near(t, r.lfoAfter(0.1), 0.2/beats, 0.01, "%s during a host's count-in", value)
	}
}

func TestTheFirstKeyRestartsAnLFO(t *testing.T) {
	for _, sync := range []string{"off", "1/2"} {
		r := newRig(t, "init lfo1.shape=rise lfo1.restart=on lfo1.sync="+sync)
		r.run(0.37)
		near(t, r.on(0, 60).lfoAfter(0.2), 0.2, 0.01, "sync %s: after the first key", sync)
		near(t, r.on(0, 64).lfoAfter(0.2), 0.4, 0.01, "sync %s: after a second", sync)
	}
}

func TestAMacroAtItsCentreLeavesTheSoundAsVoiced(t *testing.T) {
	const recipe = ringing + "macro.b=0.3 reverb.mix=0.4"
	r := routed(t, recipe,
		presets.Route{Source: "macro.b", Target: "reverb.mix", Depth: 0.5, Centre: 0.3},
		presets.Route{Source: "macro.b", Target: "drive.amount", Depth: 1, Centre: 0.3, Side: presets.Above},
		presets.Route{Source: "macro.b", Target: "eq.high", Depth: 1, Centre: 0.3, Side: presets.Below})
	if !slices.Equal(r.on(0, 57).run(0.2).X, newRig(t, recipe).on(0, 57).run(0.2).X) {
		t.Error("the routes change the sound")
	}
	for macro, want := range map[float64][3]float64{0: {0.25, 0, -10.8}, 1: {0.75, 0.7, 0}} {
		r.set("macro.b", macro).run(0.3)
		for i, id := range []string{"reverb.mix", "drive.amount", "eq.high"} {
			near(t, r.value(id), want[i], 0.001, "%s with the macro at %g", id, macro)
		}
	}
}

func TestANewPresetNeverHearsTheOldMacro(t *testing.T) {
	r, next := newRig(t, "init macro.a=1"), preset(t, "init macro.a=0.5")
	next.Routes = []presets.Route{{Source: "macro.a", Target: "keys.transpose", Depth: 1, Centre: 0.5, Smoothing: 1}}
	r.run(0.01)
	r.Process(nil, nil, nil, []Event{{0, command.Load(compile(t, next))}})
	near(t, r.value("keys.transpose"), 0, 0, "the transposition as the preset loads")
}

func TestAControllerCanTurnAMacro(t *testing.T) {
	r := routed(t, "init", presets.Route{Source: "macro.c", Target: "reverb.mix", Depth: 0.5},
		presets.Route{Source: "modwheel", Target: "macro.c", Depth: 1})
	r.cc(0, ccModWheel, 127).run(0.3)
	near(t, r.value("reverb.mix"), 0.5, 0.001, "the macro's target")
}

func TestPressureScalesTheVibratoOfItsOwnNote(t *testing.T) {
	r := routed(t, ringing+"lfo1.shape=square lfo1.rate=1",
		presets.Route{Source: "lfo1", Via: "pressure", Target: "keys.tune", Depth: 0.5, Centre: 0.5})
	r.on(0, 57, 65).send(midiin.KeyPressure, 0, 65, 127).expectKeys(t, "in the first half cycle", 57, 65.5)
	r.run(0.05)
	r.expectKeys(t, "in the second", 57, 64.5)
}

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
	r := newRig(t, "init input.dry=1 delay.mix=1 delay.feedback=0 delay.sync=1/8d")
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
		r := newRig(t, ringing+"chorus.mix=1 eq.low=12 reverb.mix=0.05 delay.time=0.2 delay.feedback=0.9 delay.mix="+mix)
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
