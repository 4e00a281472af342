package osc

import (
	"errors"
	"math"
	"net/netip"
	"slices"

	"stringphone/internal/command"
	"stringphone/midiin"
)

const (
	highestValue = 127 // of a MIDI key, velocity or controller
	// Notes play on channel 16, which few keyboards use. Those that share their nearest key take the channels below.
	firstChannel = 15
	notesPerKey  = 6
)

// note is a note that a sender holds. It plays as its nearest MIDI key, with a touch of its own.
type note struct {
	sender  netip.Addr // without the port, which some senders change with every message
	name    float32    // the key that began it, by which the sender refers to it
	channel int
	key     byte
	touch   command.Touch
}

// express sets one of a note's values by its name, and reports whether there is such a value.
func (n *note) express(name string, value float64) bool {
	switch name {
	case "pitch":
		n.touch.Bend = min(max(value, 0), highestValue) - float64(n.key)
	case "pressure":
		n.touch.Pressure = unit(value)
	case "speed":
		n.touch.Speed = 2*unit(value) - 1
	case "force":
		n.touch.Force = 2*unit(value) - 1
	default:
		return false
	}
	return true
}

// note acts on /note, and on the addresses below it.
func (s *source) note(r received, name string) error {
	sender := r.from.Addr()
	if name == "off" {
		s.waiting = slices.DeleteFunc(s.waiting, func(w received) bool { return w.from.Addr() == sender })
		s.release(func(n *note) bool { return n.sender == sender })
		return nil
	}
	optional := []string{"pressure", "speed", "force"}
	values, ok := r.numbers(2, 2+len(optional))
	switch {
	case name != "" && !new(note).express(name, 0):
		return errUnknown
	case !ok || name != "" && len(values) > 2:
		return errors.New("it takes two numbers: a key, and a velocity or another value")
	case values[0] < 0 || values[0] > highestValue:
		return errors.New("the keys are 0 to 127")
	}
	n := &note{sender: sender, name: float32(values[0]), key: byte(math.Round(float64(float32(values[0]))))}
	held := s.find(n)
	switch {
	case name == "" && values[1] > 0:
		n.express("pitch", values[0])
		for i, value := range values[2:] {
			n.express(optional[i], value)
		}
		s.start(n, held, max(sevenBits(values[1]), 1))
	case held == nil:
	case name == "":
		s.stop(held)
	default:
		held.express(name, values[1])
		if s.afford(&s.light) {
			pressure := midiin.KeyPressure.On(held.channel, held.key, sevenBits(held.touch.Pressure))
			s.do(command.Touched(pressure, held.touch))
		}
	}
	return nil
}

// find returns the held note with the same sender and name, or nil.
func (s *source) find(like *note) *note {
	for _, n := range s.notes[like.key] {
		if n.sender == like.sender && n.name == like.name {
			return n
		}
	}
	return nil
}

// start plays a note in place of an old one, which may be nil.
func (s *source) start(n, old *note, velocity byte) {
	if !s.afford(&s.light) {
		return
	}
	if old == nil && len(s.notes[n.key]) == notesPerKey {
		old = s.notes[n.key][0]
	}
	if old != nil {
		s.stop(old)
	}
	n.channel = firstChannel
	for slices.ContainsFunc(s.notes[n.key], func(other *note) bool { return other.channel == n.channel }) {
		n.channel--
	}
	s.notes[n.key] = append(s.notes[n.key], n)
	s.do(command.Touched(midiin.NoteOn.On(n.channel, n.key, velocity), n.touch))
}

// stop is outside the budget: it happens once for each start, and must never be left out.
func (s *source) stop(n *note) {
	s.notes[n.key] = slices.DeleteFunc(s.notes[n.key], func(other *note) bool { return other == n })
	s.do(command.MIDI(midiin.NoteOff.On(n.channel, n.key, 0)))
}

// release stops the chosen notes, and lifts the pedals.
func (s *source) release(chosen func(*note) bool) {
	for key := range s.notes {
		for _, n := range slices.Clone(s.notes[key]) {
			if chosen(n) {
				s.stop(n)
			}
		}
	}
	s.pedals.Release(func(m midiin.Message) { s.do(command.MIDI(m)) })
}
