package child

import (
	"time"

	"stringphone/internal/device/ports"
	"stringphone/internal/live/held"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

// router decides what becomes of each message from a port.
type router struct {
	settings settings.MIDI
	knobs    *knobs
	play     func(time.Time, midiin.Message)

	sources  map[int]*sourceState
	presses  [16][128]press
	count    int
	programs []byte // not yet reported
}

type sourceState struct {
	keys   held.Keys
	latest time.Time
	copies held.Keys // the keys that are down only as copies of another source's
}

// copyWindow is the longest that a DAW takes to pass on a note from a keyboard
// that the instrument hears too: two periods of 1024 frames.
const copyWindow = 45 * time.Millisecond

// press is the latest note-on of one key on one channel.
type press struct {
	source   int
	at       time.Time
	velocity byte
}

func (r *router) configure(s settings.MIDI) {
	if s.Channel != r.settings.Channel {
		for id := range r.sources {
			r.release(id, time.Now()) // the filter might now stop the note-offs
		}
	}
	r.settings = s
	r.knobs.bind(s.Bindings)
}

func (r *router) route(e ports.Event) {
	if e.Gone {
		r.release(e.Source, e.Time)
		return
	}
	r.count++
	if r.settings.Channel != 0 && r.settings.Channel != e.Channel()+1 {
		return
	}
	source := r.sources[e.Source]
	if source == nil {
		source = &sourceState{}
		r.sources[e.Source] = source
	}
	m := e.Message
	switch {
	case r.isCopy(source, e):
		return
	case m.Kind() == midiin.ProgramChange:
		if r.settings.ProgramChange {
			r.programs = append(r.programs, m.Data1)
		}
		return
	case m.Kind() == midiin.ControlChange && r.knobs.turn(m):
		if !source.keys.PedalDown(m.Channel(), m.Data1) {
			return
		}
		m.Data2 = 0 // it was bound while down, and must not stay so
	}
	source.keys.Follow(m)
	r.play(source.order(e.Time), m)
}

// isCopy recognises a note that has just come from another source, and later its note-off.
func (r *router) isCopy(source *sourceState, e ports.Event) (copied bool) {
	switch last := &r.presses[e.Channel()][e.Data1]; {
	case e.Kind() == midiin.NoteOn && e.Data2 > 0:
		copied = last.source != e.Source && last.velocity == e.Data2 && e.Time.Sub(last.at).Abs() < copyWindow
		if copied {
			source.copies.Follow(e.Message)
		} else {
			source.copies.Follow(midiin.NoteOff.On(e.Channel(), e.Data1, 0))
			*last = press{e.Source, e.Time, e.Data2}
		}
	case e.Kind() == midiin.NoteOn || e.Kind() == midiin.NoteOff:
		copied = source.copies.KeyDown(e.Channel(), e.Data1)
		source.copies.Follow(e.Message)
	}
	return copied
}

// order keeps a source's times from running backwards, which could put a
// note-off before its note-on.
func (s *sourceState) order(at time.Time) time.Time {
	if at.After(s.latest) {
		s.latest = at
	}
	return s.latest
}

// release lets go of what a source holds, unless another holds it too.
func (r *router) release(id int, at time.Time) {
	source := r.sources[id]
	if source == nil {
		return
	}
	delete(r.sources, id)
	source.keys.Release(func(m midiin.Message) {
		for _, other := range r.sources {
			if m.Kind() == midiin.NoteOff && other.keys.KeyDown(m.Channel(), m.Data1) ||
				m.Kind() == midiin.ControlChange && other.keys.PedalDown(m.Channel(), m.Data1) {
				return
			}
		}
		r.play(source.order(at), m)
	})
}
