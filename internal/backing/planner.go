package backing

import (
	"strings"

	"stringphone/internal/backing/route"
)

// after plans what follows a leg, if the player changes nothing.
func (c *conductor) after(l leg) leg {
	switch {
	case l.mode == inSwap:
		return c.afterSwap(l)
	case l.mode == inHold && l.goal == "":
		return c.afterHold(l)
	case l.mode == inHold:
		return c.backFromHold(l)
	case l.goal != "":
		return travel(l)
	case l.onward:
		return c.toHold(l)
	}
	if s := l.chart.sectionAt(l.frame, l.section); s != nil {
		return c.inSection(l, s)
	}
	return c.betweenSections(l)
}

// travel takes the next step on the quickest route to the goal. Where there is
// none, a cut on the next bar line still gets there.
func travel(l leg) leg {
	goal := l.chart.named(l.goal)
	if goal == nil {
		l.goal = ""
		return l
	}
	target := goal.loop.Start
	hops, _, found := route.Shortest(l.rec.Jumps, l.rec.bar, l.start(), target)
	line := l.rec.nextLine(l.frame)
	switch distant := l.frame != target && line != target; {
	case distant && (l.hurry || !found):
		l = l.playTo(line).jump(target)
		l.cut = true
	case distant && len(hops) > 0:
		return l.follow(hops[0])
	default:
		l = l.playTo(target)
	}
	return l.arrived(goal.Name)
}

func (c *conductor) inSection(l leg, s *section) leg {
	l.section = s.Name
	if c.listed() && strings.EqualFold(s.Name, l.chart.song.Hold) {
		return c.hold(l, s.loop)
	}
	swap, open := c.throughGate(l, s)
	switch {
	case open && l.frame == s.loop.Start:
		return swap
	case s.Once || l.leaving:
		return c.pastSection(l.playTo(s.loop.End), s)
	case open:
		return l.follow(s.loop.Back(l.start()))
	default:
		return l.follow(s.loop.Next(l.start()))
	}
}

// pastSection is the leg at a section's end. The song plays out if the player
// left its last loop, or if the section was its ending.
func (c *conductor) pastSection(l leg, s *section) leg {
	_, loops := l.chart.nextStart(l.frame - 1)
	l.through = l.through || !loops && (l.leaving || s.last >= l.chart.LastLoud)
	l.section, l.leaving = "", false
	return l
}

// betweenSections plays on to the next section. After the last, the song loops,
// goes to its holding loop or ends.
func (c *conductor) betweenSections(l leg) leg {
	next, loops := l.chart.nextStart(l.frame)
	l.through = l.through || l.leaving && !loops
	l.section, l.leaving = "", false
	whole := l.chart.whole
	switch stays := !l.through && (!c.listed() || l.chart.song.Loop); {
	case loops:
		return l.playTo(next)
	case stays && l.frame > whole.End:
		return l.playTo(l.rec.nextLine(l.frame)).jump(whole.Start)
	case stays:
		if j := whole.Next(l.start()); j.From < next {
			return l.follow(j)
		}
		return l.playTo(next)
	case next < l.rec.Frames:
		return l.playTo(next)
	case c.listed():
		return c.playOut(l)
	}
	return c.end(l)
}

// end plays a song to its last frame, and fades there into silence.
func (c *conductor) end(l leg) leg {
	fade := int(c.frames(edgeFade))
	l = l.playTo(max(l.rec.Frames, l.frame))
	l.mode = ended
	l.take = &take{at: l.at, begins: int64(l.at) - int64(fade), fade: fade}
	return l
}
