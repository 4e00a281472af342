package held

import (
	"slices"

	"stringphone/midiin"
)

const (
	ccModulation, ccVolume, ccExpression = 1, 7, 11
	ccPan                                = 10
	ccDataHigh, ccDataLow                = 6, 38
	ccIncrement, ccDecrement             = 96, 97
	ccNRPNLow, ccNRPNHigh                = 98, 99
	ccRPNLow, ccRPNHigh                  = 100, 101
	ccReset                              = 121
	ccMono, ccPoly                       = 126, 127

	lastRPN = 6 // the MPE zone; below it are bend range and tuning
	nullRPN = 127
	// mostEntries bounds what a stream of increments can make a restart repeat.
	mostEntries = 1024
)

// Setup is what a keyboard says once and expects to be remembered: MPE zones,
// bend range, tuning, mono mode, volume, pan, expression and the mod wheel.
// The zero value is empty.
type Setup struct {
	entries  []entry // oldest first, since a new zone resets the bend ranges
	selected [channels]struct {
		low, high  byte
		registered bool
	}
}

type entry struct {
	rpn byte // nullRPN for a plain controller
	midiin.Message
}

// Follow takes note of a message.
func (s *Setup) Follow(m midiin.Message) {
	if m.Status == midiin.SystemReset {
		s.entries = nil
		clear(s.selected[:])
	}
	if m.Kind() != midiin.ControlChange {
		return
	}
	selected := &s.selected[m.Channel()]
	switch m.Data1 {
	case ccRPNLow:
		selected.low, selected.registered = m.Data2, true
	case ccRPNHigh:
		selected.high, selected.registered = m.Data2, true
	case ccNRPNLow, ccNRPNHigh:
		selected.registered = false
	case ccReset:
		selected.registered = false
		s.forget(m.Status, nullRPN, ccModulation, ccExpression)
	case ccModulation, ccVolume, ccPan, ccExpression:
		s.forget(m.Status, nullRPN, m.Data1)
		s.entries = append(s.entries, entry{nullRPN, m})
	case ccMono, ccPoly:
		s.forget(m.Status, nullRPN, ccMono, ccPoly)
		s.entries = append(s.entries, entry{nullRPN, m})
	case ccDataHigh, ccDataLow, ccIncrement, ccDecrement:
		if selected.registered && selected.high == 0 && selected.low <= lastRPN {
			s.enter(selected.low, m)
		}
	}
}

// enter notes a change to a registered parameter, and forgets those that it overrides.
func (s *Setup) enter(rpn byte, m midiin.Message) {
	switch {
	case m.Data1 == ccDataHigh:
		s.forget(m.Status, rpn, ccDataHigh, ccDataLow, ccIncrement, ccDecrement)
	case m.Data1 == ccDataLow:
		s.forget(m.Status, rpn, ccDataLow)
	case len(s.entries) >= mostEntries:
		return
	}
	s.entries = append(s.entries, entry{rpn, m})
}

func (s *Setup) forget(status, rpn byte, controllers ...byte) {
	s.entries = slices.DeleteFunc(s.entries, func(e entry) bool {
		return e.Status == status && e.rpn == rpn && slices.Contains(controllers, e.Data1)
	})
}

// Reset forgets what a panic resets.
func (s *Setup) Reset() {
	for channel := range channels {
		s.Follow(midiin.ControlChange.On(channel, ccReset, 0))
		s.forget(byte(midiin.ControlChange)|byte(channel), nullRPN, ccVolume, ccPan)
	}
}

// Messages returns a stream that brings a fresh engine to the same state.
func (s *Setup) Messages() []midiin.Message {
	var stream []midiin.Message
	choose := func(channel int, high, low byte) {
		stream = append(stream,
			midiin.ControlChange.On(channel, ccRPNHigh, high), midiin.ControlChange.On(channel, ccRPNLow, low))
	}
	for _, e := range s.entries {
		if e.rpn == nullRPN {
			stream = append(stream, e.Message)
			continue
		}
		choose(e.Channel(), 0, e.rpn)
		stream = append(stream, e.Message)
		choose(e.Channel(), nullRPN, nullRPN)
	}
	return stream
}
