package backing

import (
	"math"

	"stringphone/internal/backing/route"
	"stringphone/internal/dsp"
)

// ownBars is how many of its bars a song lends as a holding loop.
const ownBars = 4

// listed reports whether the set is a list of songs, played endlessly.
func (c *conductor) listed() bool { return len(c.set.Songs) > 1 }

// holdRecording returns the set's holding loop, if it has one that is ready.
func (c *conductor) holdRecording() *recording {
	rec, _ := c.library.peek(holdSource(c.set.Hold))
	return rec
}

// playOut plays a song of a list to where its holding loop takes over.
func (c *conductor) playOut(l leg) leg {
	line := l.rec.LastLoud
	if c.holdRecording() == nil {
		line = max(line-ownBars, 0)
	}
	return c.holdHere(l.playTo(max(l.rec.Bars[line], l.rec.nextLine(l.frame))))
}

// toHold makes for the holding loop at the player's wish.
func (c *conductor) toHold(l leg) leg {
	switch s := l.chart.named(l.chart.song.Hold); {
	case s == nil || l.hurry:
		return c.holdHere(l.playTo(l.rec.nextLine(l.frame)))
	case s.holds(l.frame):
		return c.hold(l, s.loop)
	default:
		l.goal = s.Name
		return l
	}
}

// holdHere starts the holding loop at a bar line.
func (c *conductor) holdHere(l leg) leg {
	if rec := c.holdRecording(); rec != nil {
		l.anchor = l.position()
		loop := rec.loop(0, rec.LastLoud, songShare)
		return c.hold(l.switchTo(rec, dsp.Gain(c.set.Hold.Gain), loop.Start), loop)
	}
	last := min(l.rec.lineAfter(l.frame)+ownBars, l.rec.LastLoud)
	loop := l.rec.loop(max(last-ownBars, 0), last, holdShare)
	if l.frame > loop.End {
		l = l.jump(loop.Start)
	}
	return c.hold(l, loop)
}

// hold starts to follow a holding loop. In a hurry it is left at once.
func (c *conductor) hold(l leg, loop *route.Loop) leg {
	l.mode, l.loop, l.release = inHold, loop, math.Inf(1)
	l.leaving = l.hurry
	l.onward, l.hurry, l.through = false, false, false
	if bars := c.set.Hold.Bars; bars > 0 {
		// Half a bar early, so that rounding cannot cost a whole one.
		l.release = l.at + (float64(bars)-0.5)*float64(l.rec.bar)/l.rec.head.Ratio
	}
	return l
}

// afterHold goes round the holding loop until it is released and the next song
// is ready, and then joins that song's first bar line to one of its own.
func (c *conductor) afterHold(l leg) leg {
	j := l.loop.Next(l.start())
	next, release := c.nextChart(l.chart.index), l.release
	if l.leaving {
		release = l.at
	} else if c.held {
		release = math.Inf(1)
	}
	if next == nil || release > l.playTo(j.From).at {
		return l.follow(j)
	}
	line := l.rec.nextLine(l.playUntil(release).frame)
	if line > j.From {
		return l.follow(j)
	}
	l = l.playTo(line)
	return leg{at: l.at, chart: next, turn: l.turn + 1}.toSong(next.Bars[0])
}

// backFromHold answers a cue to a section of the song that was being left.
func (c *conductor) backFromHold(l leg) leg {
	goal := l.chart.named(l.goal)
	switch {
	case goal == nil:
		l.goal = ""
	case l.rec == l.chart.recording:
		l.mode = inSong
	default:
		l = l.playTo(l.rec.nextLine(l.frame)).toSong(goal.loop.Start)
		l = l.arrived(goal.Name)
		l.cut = true
	}
	return l
}

// nextSong returns the index of the song that follows, passing over those that
// have failed. The list comes round again, at worst to the same song.
func (c *conductor) nextSong(index int) int {
	for step := 1; step < len(c.set.Songs); step++ {
		next := (index + step) % len(c.set.Songs)
		if _, failed := c.library.peek(songSource(c.set.Songs[next])); !failed {
			return next
		}
	}
	return index
}

func (c *conductor) nextChart(index int) *chart { return c.chart(c.nextSong(index)) }
