package backing

import (
	"math"

	"stringphone/internal/backing/route"
	"stringphone/internal/dsp"
)

// songHoldBars is how many of a song's own bars form the holding loop if the set has no recording
// for it.
const songHoldBars = 4

// isPlaylist reports whether the set is a list of songs, played endlessly.
func (p *planner) isPlaylist() bool { return len(p.set.Songs) > 1 }

// holdRecording returns the set's holding loop, if it has one that is ready.
func (p *planner) holdRecording() *recording {
	rec, _ := p.cache.peek(holdKey(p.set.Hold))
	return rec
}

// playUntilHold plays a song of a list to where its holding loop takes over.
func (p *planner) playUntilHold(seg segment) segment {
	line := seg.rec.LastLoud
	if p.holdRecording() == nil {
		line = max(line-songHoldBars, 0)
	}
	return p.startHoldAtBar(seg.playTo(max(seg.rec.Bars[line], seg.rec.nextBarLine(seg.frame))))
}

// routeToHold answers the cue for the next song. It heads for the song's holding section, or starts
// the holding loop on the next bar line if there is none or the cue was hurried.
func (p *planner) routeToHold(seg segment) segment {
	switch s := seg.arrangement.section(seg.arrangement.song.Hold); {
	case s == nil || seg.hurry:
		return p.startHoldAtBar(seg.playTo(seg.rec.nextBarLine(seg.frame)))
	case s.contains(seg.frame):
		return p.hold(seg, s.loop)
	default:
		seg.goal = s.Name
		return seg
	}
}

// startHoldAtBar starts the holding loop at a bar line.
func (p *planner) startHoldAtBar(seg segment) segment {
	if rec := p.holdRecording(); rec != nil {
		seg.songPosition = seg.position()
		loop := rec.loop(0, rec.LastLoud, songShare)
		return p.hold(seg.switchTo(rec, dsp.Gain(p.set.Hold.Gain), loop.Start), loop)
	}
	last := min(seg.rec.barIndexFrom(seg.frame)+songHoldBars, seg.rec.LastLoud)
	loop := seg.rec.loop(max(last-songHoldBars, 0), last, holdShare)
	if seg.frame > loop.End {
		seg = seg.jump(loop.Start)
	}
	return p.hold(seg, loop)
}

// hold returns the segment repeating a holding loop. After a hurried cue the loop is left at once.
func (p *planner) hold(seg segment, loop *route.Loop) segment {
	seg.mode, seg.loop, seg.releaseAt = inHold, loop, math.Inf(1)
	seg.leaving = seg.hurry
	seg.toNextSong, seg.hurry, seg.playToEnd = false, false, false
	if bars := p.set.Hold.Bars; bars > 0 {
		// The release is half a bar early, so that rounding cannot add a whole bar.
		seg.releaseAt = seg.at + (float64(bars)-0.5)*float64(seg.rec.barFrames)/seg.rec.reader.Ratio
	}
	return seg
}

// afterHold repeats the holding loop until it is released and the next song has loaded. Then it
// jumps from a bar line of the loop to the first bar line of that song.
func (p *planner) afterHold(seg segment) segment {
	j := seg.loop.Next(seg.routeStart())
	next, release := p.nextArrangement(seg.arrangement.index), seg.releaseAt
	if seg.leaving {
		release = seg.at
	} else if p.held {
		release = math.Inf(1)
	}
	if next == nil || release > seg.playTo(j.From).at {
		return seg.takeJump(j)
	}
	line := seg.rec.nextBarLine(seg.playUntil(release).frame)
	if line > j.From {
		return seg.takeJump(j)
	}
	seg = seg.playTo(line)
	return segment{at: seg.at, arrangement: next, songCount: seg.songCount + 1}.toSong(next.Bars[0])
}

// backFromHold leaves the holding loop for a cued section of the song before it.
func (p *planner) backFromHold(seg segment) segment {
	goal := seg.arrangement.section(seg.goal)
	switch {
	case goal == nil:
		seg.goal = ""
	case seg.rec == seg.arrangement.recording:
		seg.mode = inSong
	default:
		seg = seg.playTo(seg.rec.nextBarLine(seg.frame)).toSong(goal.loop.Start)
		seg = seg.arrivedAt(goal.Name)
		seg.cut = true
	}
	return seg
}

// nextSong returns the index of the next song that has not failed to load. The list wraps round, at
// worst to the same song.
func (p *planner) nextSong(index int) int {
	for step := 1; step < len(p.set.Songs); step++ {
		next := (index + step) % len(p.set.Songs)
		if _, failed := p.cache.peek(songKey(p.set.Songs[next])); !failed {
			return next
		}
	}
	return index
}

func (p *planner) nextArrangement(index int) *arrangement { return p.arrangementOf(p.nextSong(index)) }
