package backing

import (
	"fmt"
	"slices"
	"strings"

	"stringphone/internal/backing/setfile"
)

// trigger answers a key or controller. If it is bound to several sections of
// the song it steps through them, so that one pedal can lead a whole song.
func (c *conductor) trigger(t setfile.Trigger) {
	if c.senses.learning.Swap(false) {
		c.heard = t
		c.heardCount++
		return
	}
	var stops []setfile.Cue
	for _, cue := range c.set.Cues {
		switch {
		case !cue.Hears(t):
		case cue.Action != setfile.GoTo:
			c.act(cue)
		case c.wish().chart.named(cue.Section) != nil:
			stops = append(stops, cue)
		}
	}
	if len(stops) > 0 {
		here := c.wish().goal
		if here == "" {
			here = c.wish().place()
		}
		last := slices.IndexFunc(stops, func(cue setfile.Cue) bool { return strings.EqualFold(cue.Section, here) })
		c.act(stops[(last+1)%len(stops)])
	}
}

func (c *conductor) act(cue setfile.Cue) {
	switch cue.Action {
	case setfile.Toggle:
		c.play(!c.deck.playing.Load())
	case setfile.Restart:
		c.begin(leg{chart: c.legs[0].chart}, 0)
	case setfile.Stay:
		c.held = !c.held
		c.stale = true
	case setfile.GoTo:
		if c.wish().chart.named(cue.Section) == nil {
			c.complain(fmt.Sprintf("%s has no section %q to go to", c.wish().chart.song.Title(), cue.Section))
			return
		}
		fallthrough
	default:
		c.amend(c.soonest(), func(l leg) leg { return l.cued(cue) })
	}
}

// cued returns the leg with a wish of the player's.
func (l leg) cued(cue setfile.Cue) leg {
	switch {
	case cue.Action == setfile.GoTo:
		travelling := l.goal != "" && !strings.EqualFold(l.goal, cue.Section) || l.leaving || l.onward
		l.goal, l.hurry = cue.Section, cue.Hurry
		l.leaving, l.through, l.onward = false, false, false
		if travelling && l.mode != inHold && strings.EqualFold(l.place(), cue.Section) {
			return l.arrived(l.place()) // the player has thought better of it
		}
	case l.mode == inHold && (l.goal == "" || cue.Action == setfile.Next):
		l.goal, l.hurry, l.leaving = "", false, true
	case l.onward && (cue.Action == setfile.Hurry || cue.Action == setfile.Next):
		l.goal, l.hurry = "", true
	case cue.Action == setfile.Hurry:
		l.hurry = l.goal != ""
	case cue.Action == setfile.Next:
		l.goal, l.hurry, l.onward = "", false, true
	case cue.Action == setfile.Leave && l.goal == "":
		l.leaving = true
	}
	return l
}
