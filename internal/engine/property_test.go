package engine

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"stringphone/fx"
	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

func anyPreset(t *rapid.T) *presets.Preset {
	p, params := &presets.Preset{}, presets.Params()
	for _, param := range params {
		usual := rapid.SampledFrom([]float64{0, 1, param.Position(param.Default)})
		position := rapid.OneOf(usual, rapid.Float64Range(0, 1))
		if err := p.Set(param.ID, param.At(position.Draw(t, param.ID))); err != nil {
			t.Fatal(err)
		}
	}
	named := presets.Sources()[:slices.Index(presets.Sources(), "cc0")]
	for range rapid.IntRange(0, 4).Draw(t, "routes") {
		p.Routes = append(p.Routes, presets.Route{
			Source: rapid.SampledFrom(named).Draw(t, "source"),
			Target: rapid.SampledFrom(params).Filter(presets.Param.Routable).Draw(t, "target").ID,
			Depth:  rapid.Float64Range(-1, 1).Draw(t, "depth"),
			Centre: rapid.Float64Range(0, 1).Draw(t, "centre"),
			Via:    rapid.OneOf(rapid.Just(""), rapid.SampledFrom(named)).Draw(t, "via"),
		})
	}
	return p
}

// anyEvents draws messages that are mostly notes, on few enough channels to collide, and parameter changes.
func anyEvents(t *rapid.T, frames int) (events []Event) {
	kinds := []midiin.Kind{midiin.NoteOn, midiin.NoteOn, midiin.ControlChange, midiin.ControlChange, midiin.NoteOff,
		midiin.PitchBend, midiin.KeyPressure, midiin.ChannelPressure, midiin.ProgramChange}
	controllers := []byte{ccSustain, ccSostenuto, command.CCLegato, ccDataEntry, ccRPNLSB, ccIncrement, ccMonoOn,
		command.CCSpeed, command.CCForce, command.CCPoint, command.CCAction, command.CCDetune}
	data := rapid.OneOf(rapid.SampledFrom([]byte{0, 1, 2, 6, 60, 127}), rapid.ByteRange(0, 127))
	const count = 40
	params := presets.Params()
	notModel := func(i int) bool { return params[i].ID != "model" } // the callers choose the model
	for i := range count {
		kind, first := rapid.SampledFrom(kinds).Draw(t, "kind"), data
		if kind == midiin.ControlChange {
			first = rapid.OneOf(rapid.SampledFrom(controllers), data)
		}
		channel := rapid.SampledFrom([]int{0, 1, 15}).Draw(t, "channel")
		add := func(c command.Command) { events = append(events, Event{i * frames / count, c}) }
		if first.Draw(t, "select") == 0 {
			add(command.MIDI(midiin.ControlChange.On(channel, ccRPNMSB, 0)))
		}
		add(command.MIDI(kind.On(channel, first.Draw(t, "data1"), data.Draw(t, "data2"))))
		if i%4 == 0 {
			param := rapid.IntRange(0, len(params)-1).Filter(notModel).Draw(t, "parameter")
			add(command.Set(param, params[param].At(rapid.Float64Range(0, 1).Draw(t, "position"))))
		}
	}
	return events
}

func TestAnySoundAndAnyEventsStaySafeAndEndInSilence(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		hz := rapid.SampledFrom([]int{MinRate, 32000, 44100, 48000, 60000, 88200, MaxRate}).Draw(t, "rate")
		r := newRigAt(t, hz, anyPreset(t)).on(0, 0, 21, 60, 108, 127)
		in := sigtest.Vowel(r.rate, 0.1, 220, sigtest.Ah, -6).Then(sigtest.Noise(r.rate, 0.1, -6))
		r.pending = append(r.pending, anyEvents(t, len(in.X))...)
		out := r.process(in)
		last := anyPreset(t)
		r.load(t, last)
		out = out.Then(r.process(in))

		// The limiter would hide a NaN, so look behind it too.
		var snapshot telemetry.Telemetry
		r.Observe(&snapshot)
		for _, n := range snapshot.Notes[:snapshot.NoteCount] {
			if !(n.Level < 1e4) {
				t.Fatalf("a note has the level %g", n.Level)
			}
		}
		overCeiling := !(out.Peak() <= float64(float32(fx.Ceiling)))
		if overCeiling || math.IsNaN(float64(snapshot.CompGain+snapshot.Envelope[0])) {
			t.Fatalf("peak %g, compressor %g, formant %g", out.Peak(), snapshot.CompGain, snapshot.Envelope[0])
		}
		last.Routes = nil
		r.load(t, last)
		r.set("env.release", 0.05).set("reverb.t60_low", 0.1).set("reverb.t60_high", 0.1)
		r.set("delay.feedback", 0).set("delay.sync", 0).set("delay.time", 0.5).set("filter.resonance", 0)
		r.do(command.Do(command.ReleaseAll)).run(0.01)
		for seconds := 0; !r.Silent(); seconds++ {
			r.run(1)
			if seconds == 3 {
				t.Fatalf("%d notes still sound, at %.0f dBFS", r.synth.Sounding(), r.run(0.1).Level())
			}
		}
	})
}

func TestBlockSizeChangesNothing(t *testing.T) {
	bank := factory(t)
	in := sigtest.Silence(rate, 0.02).Then(sigtest.Vowel(rate, 0.1, 170, sigtest.Ah, -24),
		sigtest.Noise(rate, 0.05, -30), sigtest.Silence(rate, 0.13))
	rapid.Check(t, func(t *rapid.T) {
		entry, events := bank[rapid.IntRange(0, len(bank)-1).Draw(t, "preset")], anyEvents(t, len(in.X))
		model := entry.Preset.Model()
		hasForce := func(p presets.Param) bool { return p.Role == presets.RoleForce && p.AppliesTo(model) }
		if slices.ContainsFunc(presets.Params(), hasForce) {
			// Friction magnifies the last bit of a voice's level into a drift of phase.
			entry.Preset.Routes = nil
		}
		play := func(block int) sigtest.Signal {
			r := newRigAt(t, rate, entry.Preset).on(0, 48, 55)
			r.block, r.pending = block, append(r.pending, events...)
			return r.process(in)
		}
		want, difference := play(4096), play(rapid.IntRange(1, 700).Draw(t, "block"))
		for i, x := range want.X {
			difference.X[i] -= x
		}
		if difference.Level() > max(want.Level()-50, -150) {
			t.Fatalf("%s differs at %.0f dBFS, in a sound at %.0f", entry.Name, difference.Level(), want.Level())
		}
	})
}

func TestTheAudioPathAllocatesNothing(t *testing.T) {
	var sounds []*command.Sound
	for _, entry := range factory(t) {
		sounds = append(sounds, compile(t, entry.Preset))
	}
	r := newRig(t, "stringphone").rpn(0, rpnZone, 7, 0).cc(0, ccSustain, 127).bend(1, 0.1)
	for key := range byte(128) {
		r.on(int(key%16), key).off(int(key%16), key)
	}
	in, left, right := sigtest.Noise(rate, 0.05, -20).X, make([]float32, rate/20), make([]float32, rate/20)
	var snapshot telemetry.Telemetry
	most := 0
	count := testing.AllocsPerRun(1, func() {
		for i, sound := range sounds {
			r.Process(nil, nil, nil, []Event{{0, command.Load(sound)}, {0, command.Set(i, 0.5)}})
			r.SetMachine(Machine{NoMic: i%2 == 0})
			r.Process(in, left, right, r.pending)
			r.Observe(&snapshot)
			most = max(most, snapshot.NoteCount)
		}
		r.Process(in, left, right, []Event{{0, command.Do(command.ReleaseAll)}, {9, command.Do(command.Panic)}})
	})
	if count != 0 || most < 32 {
		t.Errorf("%g allocations, with %d notes", count, most)
	}
}

func TestSoundDiesToZeroWithoutDenormals(t *testing.T) {
	for _, model := range models() {
		r := newRig(t, "stringphone exciter.pluck=0 string.decay=0.3 saber.decay=0.3 modal.material=0 "+
			"filter.mode=lowpass eq.low=3 chorus.mix=0.3 delay.mix=0.3 delay.time=0.05 "+
			"reverb.t60_low=0.3 reverb.t60_high=0.2 drive.amount=0.1 wah.mix=0.5 body.amount=0.5 model="+model)
		out := r.on(0, 48, 72).process(sigtest.Noise(rate, 0.2, -20).Then(sigtest.Silence(rate, 5)))
		for i, x := range out.X {
			if x != 0 && math.Abs(float64(x)) < 1.2e-38 {
				t.Fatalf("%s: frame %d is denormal", model, i)
			}
		}
		if left := out.Cut(5, 5.2).Peak(); left != 0 || out.Peak() < 0.01 {
			t.Errorf("%s: %g is left under held keys, of %g", model, left, out.Peak())
		}
	}
}
