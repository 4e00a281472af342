package backing

import (
	"strings"

	"stringphone/internal/backing/route"
)

// nextSegment returns the segment that follows seg, if the performer changes nothing.
func (p *planner) nextSegment(seg segment) segment {
	switch {
	case seg.mode == inSwap:
		return p.afterSwap(seg)
	case seg.mode == inTransition:
		return afterTransition(seg)
	case seg.mode == inHold && seg.goal == "" && !seg.returning:
		return p.afterHold(seg)
	case seg.mode == inHold:
		return backFromHold(seg)
	case seg.goal != "":
		return routeToGoal(seg)
	case seg.toNextSong:
		return p.routeToHold(seg)
	}
	if s := seg.arrangement.sectionAt(seg.frame, seg.section); s != nil {
		return p.inSection(seg, s)
	}
	return p.betweenSections(seg)
}

// routeToGoal returns the next step on the shortest route to the goal. If there is no route, or the
// cue was hurried, it cuts to the goal on the next bar line.
func routeToGoal(seg segment) segment {
	goal := seg.arrangement.section(seg.goal)
	if goal == nil {
		seg.goal = ""
		return seg
	}
	target := goal.loop.Start
	hops, _, found := route.Shortest(seg.rec.Jumps, seg.rec.barFrames, seg.routeStart(), target)
	line := seg.rec.nextBarLine(seg.frame)
	switch distant := seg.frame != target && line != target; {
	case distant && (seg.hurry || !found):
		seg = seg.playTo(line).jump(target)
		seg.cut = true
	case distant && len(hops) > 0:
		return seg.takeJump(hops[0])
	default:
		seg = seg.playTo(target)
	}
	return seg.arrivedAt(goal.Name)
}

// inSection returns the next step inside a section: its holding loop, a gate's swap, its end, or a
// jump.
func (p *planner) inSection(seg segment, s *section) segment {
	seg.section = s.Name
	if p.isPlaylist() && strings.EqualFold(s.Name, seg.arrangement.song.Hold) {
		return p.hold(seg, s.loop)
	}
	swap, open := p.gateSwap(seg, s)
	switch {
	case open && seg.frame == s.loop.Start:
		return swap
	case s.Once || seg.leaving:
		return p.leaveSection(seg.playTo(s.loop.End), s)
	case open:
		return seg.takeJump(s.loop.Back(seg.routeStart()))
	default:
		return seg.takeJump(s.loop.Next(seg.routeStart()))
	}
}

// leaveSection updates a segment that has reached a section's end. The song then plays to its own
// end if no looping section follows and either the performer asked to leave or the section closes
// the song.
func (p *planner) leaveSection(seg segment, s *section) segment {
	_, loops := seg.arrangement.nextStart(seg.frame - 1)
	seg.playToEnd = seg.playToEnd || !loops && (seg.leaving || s.last >= seg.arrangement.LastLoud)
	seg.section, seg.leaving = "", false
	return seg
}

// betweenSections plays on to the next section. After the last, the song loops,
// goes to its holding loop or ends.
func (p *planner) betweenSections(seg segment) segment {
	next, loops := seg.arrangement.nextStart(seg.frame)
	seg.playToEnd = seg.playToEnd || seg.leaving && !loops
	seg.section, seg.leaving = "", false
	whole := seg.arrangement.whole
	switch stays := !seg.playToEnd && (!p.isPlaylist() || seg.arrangement.song.Loop); {
	case loops:
		return seg.playTo(next)
	case stays && seg.frame > whole.End:
		return seg.playTo(seg.rec.nextBarLine(seg.frame)).jump(whole.Start)
	case stays:
		if j := whole.Next(seg.routeStart()); j.From < next {
			return seg.takeJump(j)
		}
		return seg.playTo(next)
	case next < seg.rec.Frames:
		return seg.playTo(next)
	case p.isPlaylist():
		return p.playUntilHold(seg)
	}
	return p.end(seg)
}

// end plays a song to its last frame, and fades there into silence.
func (p *planner) end(seg segment) segment {
	fade := int(p.frames(edgeFade))
	seg = seg.playTo(max(seg.rec.Frames, seg.frame))
	seg.mode = ended
	seg.clip = &clip{at: seg.at, fadeStart: int64(seg.at) - int64(fade), fadeFrames: fade}
	return seg
}
