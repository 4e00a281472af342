package backing

import (
	"math"
	"slices"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/dsp"
)

// conductor turns the player's wishes into a plan for the deck. It never waits
// for a disk unless it is offline, and its caller holds the Player's lock.
type conductor struct {
	rate    int
	deck    *deck
	senses  *senses
	library library

	set     setfile.Set
	path    string         // of the set file, if there is one
	charts  map[int]*chart // by index in the set
	opening *opening

	legs   []leg   // the first is sounding; empty while nothing is open
	forked float64 // the clock from which the latest wish holds
	stale  bool    // something that the plan depends on has changed
	held   bool    // the holding loop waits for the player
	level  float64 // dB

	// For Status.
	sheet      *Sheet
	sheetOf    *chart // that it was drawn from; nil to draw it again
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
		c.setLevel(cmd.Level)
		if cmd.Set != nil {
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
	if dB > MinLevel {
		c.level = min(dB, MaxLevel)
		c.deck.level.Store(math.Float32bits(float32(dsp.Gain(c.level))))
	} else {
		c.level = MinLevel
		c.deck.level.Store(0)
	}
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
		c.deck.playing.Store(false)
		if c.deck.still.Load() { // rewind only once the fade is over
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
	if c.unfinished() {
		c.plan()
	}
	c.library.feed(c.soon)
}

func (c *conductor) complain(problems ...string) {
	for _, p := range problems {
		if !slices.Contains(c.problems, p) {
			c.problems = append(c.problems, p)
		}
	}
}
