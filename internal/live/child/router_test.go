package child

import (
	"slices"
	"testing"
	"time"

	"stringphone/internal/device/ports"
	"stringphone/internal/settings"
	"stringphone/midiin"
	"stringphone/presets"
)

type testRouter struct {
	router
	played []midiin.Message
	now    time.Time
}

func newTestRouter(s settings.MIDI) *testRouter {
	r := &testRouter{}
	r.router = router{
		knobs: newKnobs(func(int, float64) {}), sources: map[int]*sourceState{},
		play: func(_ time.Time, m midiin.Message) { r.played = append(r.played, m) },
	}
	r.knobs.load(&presets.Preset{})
	r.configure(s)
	return r
}

func (r *testRouter) send(source int, messages ...midiin.Message) {
	for _, m := range messages {
		r.now = r.now.Add(time.Second)
		r.route(ports.Event{Source: source, Time: r.now, Message: m})
	}
}

func (r *testRouter) expect(t *testing.T, want ...midiin.Message) {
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
	r := newTestRouter(settings.MIDI{})
	r.send(1, on(0, 60), on(0, 62), cc(64, 127))
	r.send(2, on(0, 62), on(0, 64))
	r.played = nil
	r.route(ports.Event{Source: 1, Gone: true})
	r.expect(t, off(0, 60), cc(64, 0))
}

func TestANoteThatADAWPassesOnPlaysOnce(t *testing.T) {
	const keyboard, daw = 1, 2
	r := newTestRouter(settings.MIDI{})
	at := func(ms time.Duration, source int, m midiin.Message) {
		r.route(ports.Event{Source: source, Time: r.now.Add(ms * time.Millisecond), Message: m})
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
	r := newTestRouter(settings.MIDI{Channel: 3})
	r.send(1, on(0, 60), on(2, 62), midiin.ProgramChange.On(2, 5, 0))
	r.expect(t, on(2, 62))
	r.configure(settings.MIDI{Channel: 1, ProgramChange: true})
	r.send(1, midiin.ProgramChange.On(0, 7, 0))
	r.expect(t, off(2, 62))
	if !slices.Equal(r.programs, []byte{7}) {
		t.Errorf("programs %v", r.programs)
	}
}

func TestAKnobPicksUpTheValue(t *testing.T) {
	const id = "reverb.mix"
	r := newTestRouter(settings.MIDI{Bindings: []settings.Binding{{Target: id, Controller: 21}}})
	turn := func(position byte, want float64) {
		t.Helper()
		r.send(1, cc(21, position))
		if got := r.knobs.values[r.knobs.index[id]]; got != want {
			t.Errorf("at %d the value is %g, want %g", position, got, want)
		}
	}
	r.knobs.set(id, 0.5)
	turn(0, 0.5)
	turn(40, 0.5)
	turn(90, 90.0/127) // it passed the value
	turn(127, 1)
	r.knobs.set(id, 0.25)
	turn(120, 0.25)
	turn(33, 33.0/127) // it came near
	r.expect(t)
}

func TestLearningAPedalThatIsDown(t *testing.T) {
	r := newTestRouter(settings.MIDI{})
	r.send(1, cc(64, 127))
	r.knobs.learning = "formant.freeze"
	r.send(1, cc(0, 1), cc(64, 100), cc(64, 127))
	r.expect(t, cc(64, 127), cc(0, 1), cc(64, 0))
	want := settings.Binding{Target: "formant.freeze", Channel: 1, Controller: 64}
	if r.knobs.learned == nil || *r.knobs.learned != want || len(r.knobs.changes) != 1 || r.knobs.changes[0].Value != 1 {
		t.Errorf("learned %v, with the changes %v", r.knobs.learned, r.knobs.changes)
	}
}
