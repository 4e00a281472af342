package engine

import (
	"slices"
	"testing"

	"stringphone/internal/command"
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
	for value, beats := range map[string]float64{"2/1": 8, "1/4": 1, "1/8.": 0.75, "1/4t": 2.0 / 3} {
		r := newRig(t, "init tempo=60 lfo1.shape=rise lfo1.sync="+value)
		near(t, r.lfoAfter(0.5), 0.5/beats, 0.005, "%s at its own tempo", value)
		countIn := command.Transport{Tempo: 120, Beat: -24, Playing: true}
		r.do(command.Command{Kind: command.KindTransport, Transport: countIn})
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
