package backing

import (
	"math"
	"slices"

	"stringphone/internal/backing/setfile"
)

// conductor turns the player's wishes into a plan for the deck. It never waits
// for a disk unless it is offline, and its caller holds the Player's lock.
type conductor struct {
	rate    int
	deck    *deck
	senses  *senses
	library library

	set     setfile.Set
	path    string
	charts  map[int]*chart // by index in the set
	opening *opening

	legs   []leg   // the first is sounding; empty while nothing is open
	forked float64 // the clock from which the latest wish holds
	stale  bool    // something that the plan depends on has changed
	held   bool
	level  float64

	sheet      *Sheet
	sheetOf    *chart
	revision   uint64
	heard      setfile.Trigger
	heardCount int
	problems   []string
}

// do carries out a command, or sets it going.
func (c *conductor) do(cmd Command) {
	c.forget()
	switch cmd.Op {
	case Open:
		c.openFile(cmd.Path)
	case Eject:
		c.eject()
	case Play, Stop:
		c.play(cmd.Op == Play)
	case Level:
		c.setLevel(cmd.Level)
	case Learn:
		c.senses.learning.Store(cmd.On)
	case Edit:
		if cmd.Set != nil {
			c.edit(cmd)
		}
	case Restore:
		if c.setLevel(cmd.Level); cmd.Set != nil {
			c.openSet(cmd, false)
		} else if cmd.Path != "" {
			c.openFile(cmd.Path)
		}
	}
	if len(c.legs) == 0 {
		return
	}
	switch song := c.legs[0].chart; cmd.Op {
	case Seek:
		c.begin(leg{chart: song}, song.frame(cmd.Seconds))
	case Select:
		c.selectSong(cmd.Song)
	case Cue:
		c.act(setfile.Cue{Action: cmd.Action, Section: cmd.Section})
	}
}

func (c *conductor) play(on bool) {
	if c.opening != nil {
		c.opening.On = on
	}
	c.deck.playing.Store(on && len(c.legs) > 0)
}

func (c *conductor) setLevel(dB float64) {
	var gain float32
	if c.level = MinLevel; dB > MinLevel {
		c.level = min(dB, MaxLevel)
		gain = amplitude(c.level)
	}
	c.deck.level.Store(math.Float32bits(gain))
}

// idle reports whether step has nothing to do until the next command.
func (c *conductor) idle() bool {
	return len(c.legs) == 0 && c.opening == nil && !c.senses.learning.Load()
}

// step catches up with the audio thread and the disk.
func (c *conductor) step() {
	c.forget()
	c.open()
	for trigger, ok := c.senses.next(); ok; trigger, ok = c.senses.next() {
		c.trigger(trigger)
	}
	if len(c.legs) > 0 && c.legs[0].mode == ended {
		if c.deck.playing.Store(false); c.deck.still.Load() {
			c.begin(leg{chart: c.legs[0].chart}, 0)
		}
	}
	c.provide()
	if len(c.legs) == 0 {
		return
	}
	c.watchGates()
	if c.stale {
		c.amend(c.soonest(), func(l leg) leg { return l })
	}
	c.extend()
	c.library.feed(c.soon)
}

func (c *conductor) complain(problems ...string) {
	for _, p := range problems {
		if !slices.Contains(c.problems, p) {
			c.problems = append(c.problems, p)
		}
	}
}
