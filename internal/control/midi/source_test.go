package midi

import (
	"slices"
	"testing"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/device/ports"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

// rig is a source with an instrument that notes what it is told.
type rig struct {
	*Source
	played   []midiin.Message
	values   map[int]float64
	opened   string
	others   []command.Command
	problems []string
	now      time.Time
}

func newRig(s settings.MIDI) *rig {
	r := &rig{values: map[int]float64{}}
	r.Source = New(r)
	r.Configure(s)
	return r
}

func (r *rig) Value(param int) float64 { return r.values[param] }

func (r *rig) Complain(problem string) { r.problems = append(r.problems, problem) }

func (r *rig) Do(_ time.Time, c command.Command) {
	switch c.Kind {
	case command.KindMIDI:
		r.played = append(r.played, c.Message)
	case command.KindParam:
		r.values[c.Param] = c.Value
	case command.KindOpen:
		r.opened = c.Name
	default:
		r.others = append(r.others, c)
	}
}

func (r *rig) send(source int, messages ...midiin.Message) {
	for _, m := range messages {
		r.now = r.now.Add(time.Second)
		r.Receive(ports.Event{Source: source, Time: r.now, Message: m})
	}
}

func (r *rig) expect(t *testing.T, want ...midiin.Message) {
	t.Helper()
	if !slices.Equal(r.played, want) {
		t.Errorf("played %v, want %v", r.played, want)
	}
	r.played = nil
}

func on(channel int, key byte) midiin.Message  { return midiin.NoteOn.On(channel, key, 100) }
func off(channel int, key byte) midiin.Message { return midiin.NoteOff.On(channel, key, 0) }
func cc(number, value byte) midiin.Message     { return midiin.ControlChange.On(0, number, value) }

func TestUnpluggingReleasesOnlyThatKeyboard(t *testing.T) {
	r := newRig(settings.MIDI{})
	r.send(1, on(0, 60), on(0, 62), cc(64, 127))
	r.send(2, on(0, 62), on(0, 64))
	r.played = nil
	r.Receive(ports.Event{Source: 1, Gone: true})
	r.expect(t, off(0, 60), cc(64, 0))
}

func TestANoteThatADAWPassesOnPlaysOnce(t *testing.T) {
	const keyboard, daw = 1, 2
	r := newRig(settings.MIDI{})
	at := func(ms time.Duration, source int, m midiin.Message) {
		r.Receive(ports.Event{Source: source, Time: r.now.Add(ms * time.Millisecond), Message: m})
	}
	at(0, keyboard, on(0, 60))
	at(20, daw, on(0, 60))
	at(100, keyboard, off(0, 60))
	at(110, keyboard, on(0, 60))
	at(120, daw, off(0, 60)) // it must not end the second note
	at(130, daw, on(0, 60))
	r.expect(t, on(0, 60), off(0, 60), on(0, 60))

	at(500, daw, on(0, 60)) // the DAW's own note
	at(600, daw, off(0, 60))
	r.expect(t, on(0, 60), off(0, 60))
}

func TestTheChannelFilterLeavesNothingStuck(t *testing.T) {
	r := newRig(settings.MIDI{Channels: 1 << 2})
	r.send(1, on(0, 60), on(2, 62), midiin.ProgramChange.On(2, 5, 0))
	r.expect(t, on(2, 62))
	r.Configure(settings.MIDI{Channels: 1, ProgramChange: true, Programs: []string{"init", "talkbox"}})
	r.send(1, midiin.ProgramChange.On(0, 1, 0), midiin.ProgramChange.On(0, 7, 0))
	r.expect(t, off(2, 62))
	if r.opened != "talkbox" || len(r.problems) != 1 {
		t.Errorf("opened %q, with the problems %q", r.opened, r.problems)
	}
}

func TestAKnobPicksUpTheValue(t *testing.T) {
	const id = "reverb.mix"
	r := newRig(settings.MIDI{Bindings: []settings.Binding{{Target: id, Number: 21}}})
	turn := func(position byte, want float64) {
		t.Helper()
		r.send(1, cc(21, position))
		if got := r.values[control.Index(id)]; got != want {
			t.Errorf("at %d the value is %g, want %g", position, got, want)
		}
	}
	r.values[control.Index(id)] = 0.5
	turn(0, 0.5)
	turn(40, 0.5)
	turn(90, 90.0/127) // it passed the value
	turn(127, 1)
	r.values[control.Index(id)] = 0.25
	turn(120, 0.25)
	turn(33, 33.0/127) // it came near
	r.expect(t)
}

func TestLearningAPedalThatIsDown(t *testing.T) {
	r := newRig(settings.MIDI{})
	r.send(1, cc(64, 127))
	r.Learn("formant.freeze")
	r.send(1, cc(0, 1), cc(64, 100), cc(64, 127))
	r.expect(t, cc(64, 127), cc(0, 1), cc(64, 0))
	want := settings.Binding{Target: "formant.freeze", Channel: 1, Number: 64}
	if got := r.TakeLearned(); got == nil || *got != want || r.values[control.Index(want.Target)] != 1 {
		t.Errorf("learned %v, with the values %v", got, r.values)
	}
}

func TestLostMessagesAreTold(t *testing.T) {
	r := newRig(settings.MIDI{})
	r.send(1, on(0, 60))
	r.Receive(ports.Event{Source: 1, Gone: true, Lost: true})
	r.expect(t, on(0, 60), off(0, 60))
	if len(r.problems) != 1 {
		t.Errorf("the problems are %q", r.problems)
	}
}
