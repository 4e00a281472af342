package stage

import (
	"math"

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

// agenda is the messages still to be played, in order of time and then of arrival.
type agenda struct {
	events [queueSize]midiin.Event
	count  int
}

func (a *agenda) full() bool { return a.count == len(a.events) }

func (a *agenda) add(e midiin.Event) {
	i := a.count
	for ; i > 0 && a.events[i-1].Time > e.Time; i-- {
		a.events[i] = a.events[i-1]
	}
	a.events[i] = e
	a.count++
}

func (a *agenda) drop(n int) { a.count = copy(a.events[:], a.events[n:a.count]) }

// schedule moves what is due from the agenda into the block's events.
func (s *Stage) schedule(start float64, frames int) {
	taken := 0
	for _, e := range s.agenda.events[:s.agenda.count] {
		frame := math.Floor(max(e.Time-start, 0) * float64(s.rate))
		if frame >= float64(frames) || !s.add(int(frame), e.Message, false) {
			break
		}
		s.keys.Follow(e.Message)
		taken++
	}
	s.agenda.drop(taken)
}

// add puts a message into the block's events, unless they are full.
func (s *Stage) add(frame int, m midiin.Message, demo bool) bool {
	i := len(s.events)
	if i == cap(s.events) {
		return false
	}
	s.events = s.events[:i+1]
	for ; i > 0 && s.events[i-1].Frame > frame; i-- {
		s.events[i] = s.events[i-1]
	}
	s.events[i] = engine.Event{Frame: frame, Command: command.MIDI(m)}
	s.log(frame, m, demo)
	return true
}

func (s *Stage) log(frame int, m midiin.Message, demo bool) {
	s.played.Push(link.Played{Frame: s.takeFrame + int64(frame), Message: m, Demo: demo})
}
