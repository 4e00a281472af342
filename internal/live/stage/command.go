package stage

import (
	"time"

	"stringphone/internal/command"
	"stringphone/internal/engine"
	"stringphone/midiin"
)

type op uint8

const (
	opPlay op = iota
	opSet
	opLoad
	opSetup
	opDemo
	opPanic
)

type message struct {
	op    op
	event midiin.Event // timed from the epoch
	param int
	value float64
	sound *command.Sound
	setup Setup
	demo  *Performance
}

// Play plays a message a constant delay after at.
func (s *Stage) Play(at time.Time, m midiin.Message) {
	s.push(message{op: opPlay, event: midiin.Event{Time: at.Sub(s.epoch).Seconds(), Message: m}})
}

// Set changes a parameter, by its index in presets.Params.
func (s *Stage) Set(param int, value float64) { s.push(message{op: opSet, param: param, value: value}) }

// Load changes the sound.
func (s *Stage) Load(sound *command.Sound) { s.push(message{op: opLoad, sound: sound}) }

// Configure changes the switches.
func (s *Stage) Configure(setup Setup) { s.push(message{op: opSetup, setup: setup}) }

// Demo plays a performance from its start; nil stops it.
func (s *Stage) Demo(p *Performance) { s.push(message{op: opDemo, demo: p}) }

// Panic stops the demo and silences the engine, with all that was played before.
func (s *Stage) Panic() { s.push(message{op: opPanic}) }

func (s *Stage) push(c message) {
	s.backlog = append(s.backlog, c)
	s.Flush()
}

// Flush hands on the commands that found the queue full, and reports whether
// none is left. Nothing is ever dropped: until it succeeds, hold back new MIDI
// and call it again.
func (s *Stage) Flush() bool {
	if sent := s.commands.Write(s.backlog); sent > 0 {
		s.backlog = s.backlog[:copy(s.backlog, s.backlog[sent:])]
	}
	return len(s.backlog) == 0
}

// execute gives the engine a command between two blocks.
func (s *Stage) execute(c command.Command) {
	s.engine.Process(nil, nil, nil, []engine.Event{{Command: c}})
}

func (s *Stage) takeCommands() {
	for n := 0; n < maxEvents && !s.agenda.full(); n++ {
		c, ok := s.commands.Pop()
		if !ok {
			return
		}
		switch c.op {
		case opPlay:
			s.agenda.add(c.event)
		case opSet:
			s.execute(command.Set(c.param, c.value))
		case opLoad:
			s.execute(command.Load(c.sound))
		case opSetup:
			s.setup = c.setup
		case opDemo:
			s.demo.cue(c.demo)
		case opPanic:
			s.agenda.drop(s.agenda.count)
			s.demo.cue(nil)
			s.keys.Release(func(m midiin.Message) { s.log(0, m, false) })
			s.execute(command.Do(command.Panic))
		}
	}
}
