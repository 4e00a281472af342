package engine

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

const rate = 48000

type failer interface {
	Helper()
	Fatal(args ...any)
}

// preset returns a factory preset with changes: "init string.decay=4".
func preset(t failer, recipe string) *presets.Preset {
	t.Helper()
	words := strings.Fields(recipe)
	entry, err := presets.Library{}.Open(words[0])
	for _, word := range words[1:] {
		id, value, _ := strings.Cut(word, "=")
		err = cmp.Or(err, entry.Preset.SetText(id, value))
	}
	if err != nil {
		t.Fatal(err)
	}
	return entry.Preset
}

func compile(t failer, p *presets.Preset) *command.Sound {
	t.Helper()
	sound, err := command.Compile(p)
	if err != nil {
		t.Fatal(err)
	}
	return sound
}

// rig plays an engine.
type rig struct {
	*Engine
	block   int
	pending []Event
}

func newRigAt(t failer, rate int, p *presets.Preset) *rig {
	t.Helper()
	e, err := New(rate, compile(t, p))
	if err != nil {
		t.Fatal(err)
	}
	return &rig{Engine: e, block: 128}
}

func newRig(t failer, recipe string) *rig { t.Helper(); return newRigAt(t, rate, preset(t, recipe)) }

// ringing is plucked strings that last while held, and stop soon after.
const ringing = "init exciter.pluck=1 string.decay=30 env.release=0.05 "

// at queues commands for a frame of the next run.
func (r *rig) at(frame int, commands ...command.Command) *rig {
	for _, c := range commands {
		r.pending = append(r.pending, Event{frame, c})
	}
	return r
}

func (r *rig) do(c command.Command) *rig { return r.at(0, c) }

func (r *rig) load(t failer, p *presets.Preset) { r.do(command.Load(compile(t, p))) }

func (r *rig) send(kind midiin.Kind, channel int, data1, data2 byte) *rig {
	return r.do(command.MIDI(kind.On(channel, data1, data2)))
}

func (r *rig) on(channel int, keys ...byte) *rig {
	for _, key := range keys {
		r.send(midiin.NoteOn, channel, key, 100)
	}
	return r
}

func (r *rig) off(channel int, keys ...byte) *rig {
	for _, key := range keys {
		r.send(midiin.NoteOff, channel, key, 64)
	}
	return r
}

// cc sends pairs of controller and value.
func (r *rig) cc(channel int, pairs ...byte) *rig {
	for pair := range slices.Chunk(pairs, 2) {
		r.send(midiin.ControlChange, channel, pair[0], pair[1])
	}
	return r
}

func (r *rig) rpn(channel int, number, msb, lsb byte) *rig {
	return r.cc(channel, ccRPNMSB, 0, ccRPNLSB, number, ccDataEntry, msb, ccDataEntryLSB, lsb)
}

func (r *rig) bend(channel int, amount float64) *rig {
	value := min(int(math.Round(centre14*(1+amount))), 2*centre14-1)
	return r.send(midiin.PitchBend, channel, byte(value&127), byte(value>>7))
}

func (r *rig) set(id string, value float64) *rig { return r.do(r.setting(id, value)) }

func (r *rig) setting(id string, value float64) command.Command {
	return command.Set(r.params.find(id).index, value)
}

// process plays the pending events and an input, and returns the left channel.
func (r *rig) process(in sigtest.Signal) sigtest.Signal {
	out, right := in.Times(0), make([]float32, r.block)
	for at := 0; at < len(in.X); at += r.block {
		n := min(r.block, len(in.X)-at)
		var due []Event
		for ; len(r.pending) > 0 && r.pending[0].Frame < at+n; r.pending = r.pending[1:] {
			due = append(due, Event{r.pending[0].Frame - at, r.pending[0].Command})
		}
		r.Process(in.X[at:at+n], out.X[at:at+n], right[:n], due)
	}
	return out
}

// run is process with a silent input.
func (r *rig) run(seconds float64) sigtest.Signal { return r.process(sigtest.Silence(r.rate, seconds)) }

// settled lets changes arrive, and returns what follows.
func (r *rig) settled() sigtest.Signal { return r.run(0.45).Cut(0.15, 0.45) }

// expectKeys checks the pitches that sound, as keys with fractions.
func (r *rig) expectKeys(t *testing.T, what string, want ...float64) {
	t.Helper()
	out := r.settled()
	for _, key := range want {
		near(t, out.Cents(sigtest.Hz(key)), 0, 1, "%s: cents from key %g", what, key)
	}
	if got := r.synth.Sounding(); got != len(want) {
		t.Errorf("%s: %d notes sound, want %d", what, got, len(want))
	}
}

func (r *rig) value(id string) float64 {
	var t telemetry.Telemetry
	r.Observe(&t)
	return float64(t.Values[r.params.find(id).index])
}

func near(t *testing.T, got, want, within float64, format string, args ...any) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf(format+": got %.3f, want %.3f ± %g", append(args, got, want, within)...)
	}
}

// models returns the name of every model in the parameter table.
func models() []string {
	param, _ := presets.Lookup("model")
	return param.Choices
}

func factory(t failer) []presets.Entry {
	entries, problems := presets.Library{}.List()
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	return entries
}
