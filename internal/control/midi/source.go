// Package midi is the source of control for keyboards and other MIDI devices. It
// filters channels, decodes system messages, applies MIDI learn and program
// changes, and releases the notes of a port that has gone.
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

// clockPause is longer than a pulse of MIDI clock at any tempo in use.
const clockPause = 250 * time.Millisecond

// Source turns the events of every port into commands. Call its methods one at a time.
type Source struct {
	instrument control.Instrument
	settings   settings.MIDI
	bindings   bindings
	drums      DrumWatch
	ports      map[int]*port
	presses    [16][128]press // by channel and key
	count      int
	clock      *port     // whose MIDI clock is followed
	clockAt    time.Time // of its latest message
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
	return &Source{instrument: instrument, bindings: bindings{instrument: instrument}, ports: map[int]*port{}}
}

// Configure changes the channel filter, the MPE zone, the bindings and the program list.
func (s *Source) Configure(m settings.MIDI) {
	if m.Channels != s.settings.Channels {
		for id := range s.ports {
			s.release(id, time.Now()) // the filter might now stop the note-offs
		}
	}
	if m.MPE != s.settings.MPE {
		s.send(time.Now(), append(s.settings.MPE.End(), m.MPE.Messages()...))
	}
	s.settings = m
	s.bindings.configure(m)
}

func (s *Source) send(at time.Time, messages []midiin.Message) {
	for _, m := range messages {
		s.drums.Found(m)
		s.instrument.Do(at, command.MIDI(m))
	}
}

// Learn binds the next controller that moves to a parameter's ID, or the next pedal, pad or key to an action's
// name. "" gives up.
func (s *Source) Learn(target string) { s.bindings.learning = target }

// TakeLearned returns the binding that was learned or corrected since its last call, or nil.
func (s *Source) TakeLearned() *settings.Binding {
	learned := s.bindings.learned
	s.bindings.learned = nil
	return learned
}

// Count is the number of channel messages so far.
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
	if s.ports[e.Source] == nil {
		s.ports[e.Source] = &port{}
	}
	p := s.ports[e.Source]
	if e.Kind() == midiin.System {
		s.receiveSystem(p, e)
		return
	}
	s.count++
	at, copied := p.order(e.Time), s.isCopy(p, e)
	switch {
	case copied:
	case s.settings.Channels.Passes(e.Message):
		s.play(p, at, e.Message)
	default:
		s.bindings.handle(at, e.Message, actionsOnly)
	}
}

// play gives a channel message to its binding, or else to the instrument.
func (s *Source) play(p *port, at time.Time, m midiin.Message) {
	bound := s.bindings.handle(at, m, allBindings)
	// A pedal or key that was bound while it was down must not stay so.
	switch kind := m.Kind(); {
	case bound && kind == midiin.ControlChange && p.keys.PedalDown(m.Channel(), m.Data1):
		m.Data2 = 0
	case bound && (kind == midiin.NoteOn || kind == midiin.NoteOff) && p.keys.KeyDown(m.Channel(), m.Data1):
		m = midiin.NoteOff.On(m.Channel(), m.Data1, 0)
	case bound:
		return
	case kind == midiin.ProgramChange:
		s.changeProgram(at, int(m.Data1))
		return
	}
	drums := s.drums.Found(m)
	if drums && s.settings.Channels == 0 {
		s.instrument.Complain(fmt.Sprintf("notes on MIDI channel %d, which usually carries drums, play as pitches; "+
			"to leave them out, choose the channels %v in Settings or with --midi-channel",
			settings.DrumChannel, settings.NoDrums))
	}
	p.keys.Follow(m)
	s.instrument.Do(at, command.MIDI(m))
}

// receiveSystem takes a message that has no channel.
func (s *Source) receiveSystem(p *port, e ports.Event) {
	at := p.order(e.Time)
	do := func(c command.Command) {
		s.instrument.Do(at, c)
		if c == command.Do(command.Reset) {
			for _, other := range s.ports {
				other.keys, other.copies = held.Keys{}, held.Keys{}
			}
			s.send(at, s.settings.MPE.Messages())
		}
	}
	switch c := command.MIDI(e.Message); {
	case e.Status == midiin.SysEx:
		command.SysEx(e.SysEx, do)
	case c.Kind == command.KindSync && !s.keepsTime(p, at):
	case c.Kind != 0:
		do(c)
	}
}

// keepsTime reports whether a port's clock is the one to follow. That is the first that was heard, until it
// pauses: two clocks together would double the tempo.
func (s *Source) keepsTime(p *port, at time.Time) bool {
	if s.clock != p && at.Sub(s.clockAt) < clockPause {
		return false
	}
	s.clock, s.clockAt = p, at
	return true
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
	case isPress(e.Message):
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
