// Package midi is the source of control for keyboards and other MIDI devices. It
// filters channels, applies MIDI learn and program changes, and releases the
// notes of a port that has gone.
package midi

import (
	"fmt"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/control/held"
	"stringphone/internal/device/ports"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

// copyWindow is the longest that a DAW takes to pass on a note from a keyboard
// that the instrument hears too: two periods of 1024 frames.
const copyWindow = 45 * time.Millisecond

// Source turns the events of every port into commands. Call its methods one at a time.
type Source struct {
	instrument control.Instrument
	settings   settings.MIDI
	knobs      knobs
	ports      map[int]*port
	presses    [16][128]press // by channel and key
	count      int
}

// port is what one port has sent.
type port struct {
	keys   held.Keys
	copies held.Keys // the keys that are down only as copies of another port's
	latest time.Time
}

// press is the latest note-on of one key on one channel.
type press struct {
	port     int
	at       time.Time
	velocity byte
}

// New returns a source that takes every channel, until Configure.
func New(instrument control.Instrument) *Source {
	return &Source{instrument: instrument, knobs: knobs{instrument: instrument}, ports: map[int]*port{}}
}

// Configure changes the channel filter, the bindings and the program list.
func (s *Source) Configure(m settings.MIDI) {
	if m.Channel != s.settings.Channel {
		for id := range s.ports {
			s.release(id, time.Now()) // the filter might now stop the note-offs
		}
	}
	s.settings = m
	s.knobs.bind(m.Bindings)
}

// Learn binds the next controller that moves to the parameter with an ID. "" gives up.
func (s *Source) Learn(id string) { s.knobs.learning = id }

// TakeLearned returns the binding that was learned since its last call, or nil.
func (s *Source) TakeLearned() *settings.Binding {
	learned := s.knobs.learned
	s.knobs.learned = nil
	return learned
}

// Count is the number of messages so far.
func (s *Source) Count() int { return s.count }

// Receive takes one event of a port.
func (s *Source) Receive(e ports.Event) {
	if e.Lost {
		s.instrument.Complain("MIDI came faster than it could be read, so some was lost, and its notes were released")
	}
	if e.Gone {
		s.release(e.Source, e.Time)
		return
	}
	s.count++
	if s.settings.Channel != 0 && s.settings.Channel != e.Channel()+1 {
		return
	}
	if s.ports[e.Source] == nil {
		s.ports[e.Source] = &port{}
	}
	p, m := s.ports[e.Source], e.Message
	at := p.order(e.Time)
	copied := s.isCopy(p, e)
	bound := m.Kind() == midiin.ControlChange && s.knobs.handle(at, m)
	switch {
	case copied, bound && !p.keys.PedalDown(m.Channel(), m.Data1):
		return
	case m.Kind() == midiin.ProgramChange:
		s.changeProgram(at, int(m.Data1))
		return
	case bound:
		m.Data2 = 0 // a pedal that was bound while it was down must not stay so
	}
	p.keys.Follow(m)
	s.instrument.Do(at, command.MIDI(m))
}

func (s *Source) changeProgram(at time.Time, program int) {
	switch list := s.settings.Programs; {
	case !s.settings.ProgramChange:
	case program < len(list):
		s.instrument.Do(at, command.Open(list[program]))
	default:
		s.instrument.Complain(fmt.Sprintf("program %d has no preset: the list has %d", program+1, len(list)))
	}
}

// isCopy recognises a note that has just come from another port, and later its note-off.
func (s *Source) isCopy(p *port, e ports.Event) (copied bool) {
	switch last := &s.presses[e.Channel()][e.Data1]; {
	case e.Kind() == midiin.NoteOn && e.Data2 > 0:
		copied = last.port != e.Source && last.velocity == e.Data2 && e.Time.Sub(last.at).Abs() < copyWindow
		if copied {
			p.copies.Follow(e.Message)
		} else {
			p.copies.Follow(midiin.NoteOff.On(e.Channel(), e.Data1, 0))
			*last = press{e.Source, e.Time, e.Data2}
		}
	case e.Kind() == midiin.NoteOn || e.Kind() == midiin.NoteOff:
		copied = p.copies.KeyDown(e.Channel(), e.Data1)
		p.copies.Follow(e.Message)
	}
	return copied
}

// order keeps a port's times from running backwards, which could put a note-off before its note-on.
func (p *port) order(at time.Time) time.Time {
	if at.After(p.latest) {
		p.latest = at
	}
	return p.latest
}

// release lets go of what a port holds, unless another holds it too.
func (s *Source) release(id int, at time.Time) {
	p := s.ports[id]
	if p == nil {
		return
	}
	delete(s.ports, id)
	p.keys.Release(func(m midiin.Message) {
		for _, other := range s.ports {
			if m.Kind() == midiin.NoteOff && other.keys.KeyDown(m.Channel(), m.Data1) ||
				m.Kind() == midiin.ControlChange && other.keys.PedalDown(m.Channel(), m.Data1) {
				return
			}
		}
		s.instrument.Do(p.order(at), command.MIDI(m))
	})
}
