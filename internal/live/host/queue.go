package host

import (
	"time"

	"stringphone/internal/command"
)

// timed is a command with the time at which it was given, in seconds after the host's epoch.
type timed struct {
	seconds float64
	command.Command
}

// message crosses to the audio thread. One of its fields is set.
type message struct {
	timed
	setup *Setup
	demo  *Performance // an empty one stops the demo
}

// Do carries out a command a constant delay after at, which keeps the spacing of notes.
func (h *Host) Do(at time.Time, c command.Command) {
	seconds := at.Sub(h.epoch).Seconds()
	if c.Kind == command.KindParam || c.Kind == command.KindPreset {
		// Sources have different delays, but the sound must end up as its owner has it.
		seconds = max(seconds, h.latestChange)
		h.latestChange = seconds
	}
	h.push(message{timed: timed{seconds, c}})
}

// Configure changes the setup.
func (h *Host) Configure(setup Setup) { h.push(message{setup: &setup}) }

// noDemo is what stops the demo.
var noDemo = &Performance{}

// Demo plays a performance from its start; nil stops it.
func (h *Host) Demo(p *Performance) {
	if p == nil {
		p = noDemo
	}
	h.push(message{demo: p})
}

func (h *Host) push(m message) {
	h.backlog = append(h.backlog, m)
	h.Flush()
}

// Flush hands on the messages that found the queue full, and reports whether
// none is left. Nothing is ever dropped: until it succeeds, hold back new MIDI
// and call it again.
func (h *Host) Flush() bool {
	sent := h.queue.Write(h.backlog)
	h.backlog = h.backlog[:copy(h.backlog, h.backlog[sent:])]
	return len(h.backlog) == 0
}

// takeMessages empties the queue, as far as one block can afford.
func (h *Host) takeMessages() {
	for n := 0; n < maxEvents && !h.pending.full(); n++ {
		m, ok := h.queue.Pop()
		switch {
		case !ok:
			return
		case m.setup != nil:
			h.setup = *m.setup
		case m.demo == noDemo:
			h.demo.cue(nil)
		case m.demo != nil:
			h.demo.cue(m.demo)
		case m.Command == command.Do(command.Panic):
			h.panic()
		default:
			h.pending.add(m.timed)
		}
	}
}

// panic acts at once. It also stops the demo, and drops the MIDI that is waiting.
func (h *Host) panic() {
	h.pending.dropMIDI()
	h.pending.add(timed{0, command.Do(command.Panic)})
	h.demo.cue(nil)
	h.logRelease(0)
}
