package host

import (
	"math"
	"slices"

	"stringphone/internal/command"
	"stringphone/internal/engine"
	"stringphone/internal/live/link"
	"stringphone/midiin"
)

const (
	// clockWindow is how long the earliest callback is trusted, in seconds. It
	// spans several of a sound server's bursts, and little drift.
	clockWindow = 0.25
	// clockSlip is the lateness, in seconds, beyond which frames were lost.
	clockSlip = 0.1
)

// clock maps frames to the time of day. Callbacks come late by a varying amount
// but never early, so it follows the earliest of the recent ones. Everything
// played before a block's time has then arrived when the block is made, and
// each message can be given the same delay.
type clock struct {
	rate, frames     float64
	recent, previous float64 // least of time − frames/rate in this window and the last
	windowEnd        float64
}

func newClock(rate int) clock {
	return clock{rate: float64(rate), recent: math.Inf(1), previous: math.Inf(1)}
}

// advance returns the time whose events belong at the first frame of a block:
// one block before it was due.
func (c *clock) advance(now float64, frames int) float64 {
	position, length := c.frames/c.rate, float64(frames)/c.rate
	c.frames += float64(frames)
	origin := now - position
	if origin-min(c.recent, c.previous) > clockSlip+length {
		c.recent, c.previous = origin, origin
	}
	if now >= c.windowEnd {
		c.previous, c.recent, c.windowEnd = c.recent, origin, now+clockWindow
	}
	c.recent = min(c.recent, origin)
	return min(c.recent, c.previous) + position - length
}

// schedule is the commands that are not yet due, in order of time and then of arrival.
type schedule struct {
	commands [queueSize]timed
	count    int
}

func (s *schedule) full() bool { return s.count == len(s.commands) }

func (s *schedule) add(c timed) {
	i := s.count
	for ; i > 0 && s.commands[i-1].seconds > c.seconds; i-- {
		s.commands[i] = s.commands[i-1]
	}
	s.commands[i] = c
	s.count++
}

func (s *schedule) dropFirst(n int) { s.count = copy(s.commands[:], s.commands[n:s.count]) }

func (s *schedule) dropMIDI() {
	s.count = len(slices.DeleteFunc(s.commands[:s.count], func(c timed) bool { return c.Kind == command.KindMIDI }))
}

// takeDue moves the commands that fall within a block into its events.
func (h *Host) takeDue(start float64, frames int) {
	taken := 0
	for _, c := range h.pending.commands[:h.pending.count] {
		frame := math.Floor(max(c.seconds-start, 0) * float64(h.rate))
		if frame >= float64(frames) || len(h.events) == cap(h.events) {
			break
		}
		h.add(int(frame), c.Command)
		h.logCommand(int(frame), c.Command)
		taken++
	}
	h.pending.dropFirst(taken)
}

// add puts a command into the block's events, which must have room.
func (h *Host) add(frame int, c command.Command) {
	i := len(h.events)
	h.events = h.events[:i+1]
	for ; i > 0 && h.events[i-1].Frame > frame; i-- {
		h.events[i] = h.events[i-1]
	}
	h.events[i] = engine.Event{Frame: frame, Command: c}
}

// logCommand logs a command as the MIDI that would do the same, if there is any.
func (h *Host) logCommand(frame int, c command.Command) {
	switch {
	case c.Kind == command.KindMIDI:
		h.log(frame, c.Message, false)
		h.keys.Follow(c.Message)
	case c.Action == command.ReleaseAll:
		h.logRelease(frame)
	case c.Action == command.Reset:
		h.logRelease(frame)
		h.log(frame, midiin.Message{Status: midiin.SystemReset}, false)
	}
}

// logRelease logs the release of every key and pedal.
func (h *Host) logRelease(frame int) {
	h.keys.Release(func(m midiin.Message) { h.log(frame, m, false) })
}

// log reports a message that has reached the engine, for a take's MIDI file.
func (h *Host) log(frame int, m midiin.Message, demo bool) {
	h.played.Push(link.Played{Frame: h.takeFrame + int64(frame), Message: m, Demo: demo})
}
