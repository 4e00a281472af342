package midi

import (
	"math"
	"slices"
	"testing"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/device/ports"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

func (r *rig) expectOthers(t *testing.T, what string, want ...command.Command) {
	t.Helper()
	if !slices.Equal(r.others, want) {
		t.Errorf("%s: got %+v, want %+v", what, r.others, want)
	}
	r.others = nil
}

func (r *rig) turn(controller byte, values ...byte) {
	for _, value := range values {
		r.send(1, cc(controller, value))
	}
}

func TestAnEncoderIsRecognisedAndNeverJumps(t *testing.T) {
	for _, c := range []struct {
		mode   settings.Mode
		values []byte
		steps  float64 // from the second value on
	}{
		{settings.TwosComplement, []byte{1, 1, 2, 127}, 2},
		{settings.TwosComplement, []byte{127, 127, 126, 0, 1}, -2},
		{settings.BinaryOffset, []byte{65, 65, 67, 64, 63}, 3},
		{settings.BinaryOffset, []byte{63, 63, 62}, -3},
		{settings.SignedBit, []byte{1, 1, 65, 66}, -2},
	} {
		r, master := newRig(settings.MIDI{}), control.Params[control.Master]
		r.values[control.Master] = -20
		r.Learn(settings.Master)
		r.turn(21, c.values...)
		steps := (master.Position(r.values[control.Master]) - master.Position(-20)) * 127
		if got := r.TakeLearned(); got.Mode != c.mode || math.Abs(steps-c.steps) > 1e-9 {
			t.Errorf("%v is taken for %s, and moves %g steps", c.values, settings.ModeNames[got.Mode], steps)
		}
	}
}

func TestAKnobIsNotTakenForAnEncoder(t *testing.T) {
	for _, values := range [][]byte{{60, 61, 62, 63, 64, 65, 65}, {0, 1, 2, 2}, {122, 123, 124, 125, 126, 127, 127}} {
		r, last := newRig(settings.MIDI{}), float64(values[len(values)-1])/127
		r.values[control.Index("reverb.mix")] = last + 0.001
		r.Learn("reverb.mix")
		r.turn(21, values...)
		if got := r.values[control.Index("reverb.mix")]; r.TakeLearned().Mode != settings.Absolute || got != last {
			t.Errorf("%v is taken for an encoder: the value is %g", values, got)
		}
	}
}

func TestAnEncoderStepsThroughChoicesAndKeepsTheModeThatThePlayerChose(t *testing.T) {
	r, model := newRig(settings.MIDI{}), control.Index("model")
	r.Learn("model")
	r.turn(21, 65)
	stored := settings.MIDI{Bindings: []settings.Binding{*r.TakeLearned()}}
	r.turn(21, 65)
	r.Configure(stored) // it comes back late, and must not undo the recognition
	r.turn(21, 65)
	if r.values[model] != 2 {
		t.Errorf("two steps up chose %g", r.values[model])
	}
	stored.Bind(*r.TakeLearned())
	r.Configure(stored)
	stored.Bind(settings.Binding{Target: "model", Channel: 1, Number: 21, Mode: settings.SignedBit})
	r.Configure(stored)
	r.turn(21, 65)
	if r.values[model] != 1 {
		t.Errorf("one step down chose %g", r.values[model])
	}
}

func TestAFourteenBitPair(t *testing.T) {
	r, mix := newRig(settings.MIDI{}), control.Index("reverb.mix")
	r.values[mix] = 0.5
	r.Learn("reverb.mix")
	r.turn(53, 120) // some knobs send the fine half alone while the other stays
	var seen []float64
	for _, value := range []int{8191, 8192, 8193, 8190, 8189} {
		for _, m := range []midiin.Message{cc(21, byte(value>>7)), cc(53, byte(value&127))} {
			r.now = r.now.Add(time.Millisecond)
			r.Receive(ports.Event{Source: 1, Time: r.now, Message: m})
			seen = append(seen, math.Round(r.values[mix]*16383))
		}
	}
	want := settings.Binding{Target: "reverb.mix", Channel: 1, Number: 21, Mode: settings.FourteenBit}
	if got := r.TakeLearned(); *got != want {
		t.Errorf("learned %+v", *got)
	}
	if want := []float64{8192, 8192, 8192, 8193, 8191, 8190, 8190, 8189}; !slices.Equal(seen[2:], want) {
		t.Errorf("the values are %v, want %v", seen[2:], want)
	}
	r.expect(t, cc(21, 63)) // before the pair was known
}

func TestPedalsPadsAndKeysPerformActions(t *testing.T) {
	program := midiin.ProgramChange.On(0, 5, 0)
	for name, press := range map[string][]midiin.Message{
		"a pedal":            {cc(64, 127), cc(64, 0)},
		"a pedal that sways": {cc(4, 70), cc(4, 60), cc(4, 66), cc(4, 127), cc(4, 10)},
		"a button":           {cc(80, 127)},
		"a pad":              {on(9, 36), off(9, 36)},
		"a key":              {on(0, 21), midiin.NoteOn.On(0, 21, 0)},
		"a program button":   {program},
	} {
		r := newRig(settings.MIDI{})
		r.Learn("record")
		r.send(1, press...)
		r.expectOthers(t, name+" that is being learned")
		r.send(1, slices.Concat(press, press)...)
		r.expectOthers(t, name, command.Do(command.Record), command.Do(command.Record))
		r.send(1, on(0, 60))
		r.expect(t, on(0, 60))
	}
}

func TestAPadActsOnAChannelThatIsLeftOut(t *testing.T) {
	anyChannel := settings.Binding{Target: "record", Sender: settings.Key, Number: 38}
	r := newRig(settings.MIDI{Channels: settings.NoDrums, Bindings: []settings.Binding{anyChannel}})
	r.Learn("panic")
	r.send(1, on(9, 36), on(9, 36), on(9, 38), on(9, 40))
	r.expectOthers(t, "only the pad that names the channel", command.Do(command.Panic))
	r.expect(t)
}

func TestALatchingSwitchTogglesAtEveryPress(t *testing.T) {
	r := newRig(settings.MIDI{Bindings: []settings.Binding{{Target: "freeze", Number: 80, Mode: settings.Latching}}})
	for i, value := range []byte{127, 0, 127} {
		r.turn(80, value)
		if got := r.values[control.Index("formant.freeze")]; got != float64(1-i%2) {
			t.Errorf("after press %d it is %g", i+1, got)
		}
	}
}

func TestAKeyThatIsBoundWhileDownIsReleased(t *testing.T) {
	r := newRig(settings.MIDI{})
	r.send(1, on(0, 21))
	r.Configure(settings.MIDI{Bindings: []settings.Binding{{Target: "panic", Sender: settings.Key, Number: 21}}})
	r.send(1, off(0, 21), on(0, 21), off(0, 21))
	r.expect(t, on(0, 21), off(0, 21))
	r.expectOthers(t, "its next press", command.Do(command.Panic))
}

func TestSystemMessagesPassTheChannelFilter(t *testing.T) {
	mpe := settings.MPE{Zone: settings.LowerZone, Bend: 24}
	r := newRig(settings.MIDI{Channels: 1 << 2, MPE: mpe})
	r.expect(t, mpe.Messages()...)
	r.Receive(ports.Event{Message: midiin.Message{Status: midiin.SysEx}, SysEx: []byte{0x7E, 0x7F, 9, 1}})
	r.expectOthers(t, "a GM reset", command.Do(command.Reset))
	r.expect(t, mpe.Messages()...)
	r.Configure(settings.MIDI{})
	r.expect(t, mpe.End()...)

	clock := midiin.Message{Status: midiin.TimingClock}
	for _, source := range []int{1, 2, 1, 2} {
		r.Receive(ports.Event{Source: source, Time: r.now.Add(time.Hour), Message: clock})
	}
	r.expectOthers(t, "two clocks", command.MIDI(clock), command.MIDI(clock))
	r.Receive(ports.Event{Source: 2, Time: r.now.Add(2 * time.Hour), Message: clock})
	r.expectOthers(t, "the second clock alone", command.MIDI(clock))
}

func TestDrumsAreWarnedOfOnce(t *testing.T) {
	for _, c := range []struct {
		settings.MIDI
		warnings int
	}{
		{settings.MIDI{}, 1},
		{settings.MIDI{Channels: 1 << 9}, 0},
		{settings.MIDI{MPE: settings.MPE{Zone: settings.LowerZone}}, 0},
	} {
		r := newRig(c.MIDI)
		r.send(1, on(0, 60), on(9, 36), on(9, 38))
		if len(r.problems) != c.warnings {
			t.Errorf("%+v: the warnings are %q", c.MIDI, r.problems)
		}
	}
}
