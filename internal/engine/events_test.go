package engine

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

var blockSizes = []int{1, 37, 128, 1000, 4096}

func firstSound(s sigtest.Signal) int {
	return slices.IndexFunc(s.X, func(x float32) bool { return x != 0 })
}

func TestLatencyIsThatOfAnImpulse(t *testing.T) {
	for _, hz := range []int{MinRate, 44100, 48000, MaxRate} {
		r, in := newRigAt(t, hz, preset(t, "init input.dry=1")), sigtest.Silence(float64(hz), 0.02)
		in.X[100] = 0.5
		near(t, float64(firstSound(r.process(in))-100), float64(r.Latency()), 0, "the delay in frames at %d Hz", hz)
	}
}

func TestAGlideStartsAtTheFirstTickOnOrAfterItsFrame(t *testing.T) {
	in := sigtest.Make(rate, 0.05, func(float64) float64 { return 0.5 })
	set, load := newRig(t, "init").setting("input.dry", 1), command.Load(compile(t, preset(t, "init input.dry=1")))
	for frame, tick := range map[int]int{897: 1024, 1023: 1024, 1024: 1024, 1025: 1152} {
		for _, block := range blockSizes {
			for _, change := range []command.Command{set, load} {
				r := newRig(t, "init").at(frame, change)
				r.block = block
				// The ramp is still at 0 on the tick's own frame.
				got := firstSound(r.process(in)) - r.Latency() - 1
				near(t, float64(got), float64(tick), 0, "kind %d, frame %d, block %d", change.Kind, frame, block)
			}
		}
	}
}

func TestANoteStartsWithWhatWasSetEarlierOnItsFrame(t *testing.T) {
	const frame, before = 1030, "init exciter.pluck=0.2" // the frame lies between two ticks
	note, r := command.MIDI(midiin.NoteOn.On(0, 57, 100)), newRig(t, before)
	after := preset(t, "init exciter.pluck=1 keys.transpose=5 model="+models()[1])
	sets := []command.Command{r.setting("exciter.pluck", 1), r.setting("keys.transpose", 5), r.setting("model", 1)}
	for _, block := range blockSizes {
		play := func(r *rig) []float32 {
			r.block = block
			return r.run(0.05).X
		}
		want := play(newRigAt(t, rate, after).at(frame, note))
		for _, change := range [][]command.Command{sets, {command.Load(compile(t, after))}} {
			if !slices.Equal(play(newRig(t, before).at(frame, change...).at(frame, note)), want) {
				t.Errorf("in blocks of %d, the note missed a change of kind %d", block, change[0].Kind)
			}
			if slices.Equal(play(newRig(t, before).at(frame, note).at(frame+1, change...)), want) {
				t.Errorf("in blocks of %d, a change of kind %d came a frame early", block, change[0].Kind)
			}
		}
	}
}

func TestAParameterChangeLeavesANewNoteItsRoutes(t *testing.T) {
	p := preset(t, "init")
	p.Routes = []presets.Route{{Source: "velocity", Target: "exciter.pluck", Depth: 1}}
	r := newRigAt(t, rate, p)
	r.run(0.01)
	near(t, r.on(0, 57).set("exciter.pluck", 0.001).run(0.1).Level(), -25, 6, "a pluck that velocity sets")
}

func TestValuesAreReportedAsSet(t *testing.T) {
	p := preset(t, "init string.decay=0.1")
	p.Routes = []presets.Route{{Source: "expression", Target: "reverb.mix", Depth: 0.5}}
	r := newRigAt(t, rate, p).set("reverb.mix", 0.25).set("reverb.mix", math.NaN()).set("voices", 7.4)
	r.set("input.gain", 99).at(0, command.Set(-1, 0), command.Set(1e6, 0), command.Load(nil), command.Command{})
	r.SetMachine(Machine{NoMic: true})
	r.run(0.001)
	for id, want := range map[string]float64{"reverb.mix": 0.25, "voices": 7, "input.gain": 36, "string.decay": 0.1} {
		near(t, r.Value(r.params.find(id).index), want, 0, "%s", id)
	}
}

func TestTheTransportAdvancesFromItsFrame(t *testing.T) {
	for _, block := range blockSizes {
		r := newRig(t, "init").at(rate/10, command.SetTransport(command.Transport{Tempo: 90, Beat: 8, Playing: true}))
		r.at(rate/5, command.SetTransport(command.Transport{Tempo: math.NaN()}))
		r.block = block
		r.run(0.5)
		near(t, r.Transport().Beat, 8.6, 1e-12, "the beat after 0.4 s, in blocks of %d", block)
		r.do(command.SetTransport(command.Transport{Tempo: 60, Beat: 2})).run(0.1)
		if got := r.Transport(); got != (command.Transport{Tempo: 60, Beat: 2}) {
			t.Errorf("a stopped transport moved to %+v", got)
		}
	}
}

func TestTheLargestValidPresetFits(t *testing.T) {
	p := preset(t, ringing)
	for p.Validate() == nil {
		p.Routes = append(p.Routes, presets.Route{Source: "velocity", Target: "keys.spread", Depth: 0.01})
	}
	p.Routes = p.Routes[1:]
	for p.Validate() == nil {
		p.Object.Modes = append(p.Object.Modes, presets.Mode{Frequency: 440, Decay: 1, Gains: []float64{1}})
	}
	p.Object.Modes = p.Object.Modes[1:]
	newRigAt(t, rate, p).on(0, 57).expectKeys(t, "with every route and mode", 57)
	if len(presets.Params()) > telemetry.MaxParams {
		t.Error("Telemetry has no room for every parameter")
	}
}
