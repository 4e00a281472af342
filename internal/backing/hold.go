package backing

import (
	"math"

	"stringphone/internal/backing/route"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/dsp"
)

// songHoldBars is how many of a song's own bars form the holding loop if the set has no recording
// for it.
const songHoldBars = 4

// isPlaylist reports whether the set is a list of songs, played endlessly.
func (p *planner) isPlaylist() bool { return len(p.set.Songs) > 1 }

// holdRecording returns the set's holding loop, if it has one that is ready.
func (p *planner) holdRecording() *recording {
	rec, _ := p.cache.peek(recordingKey(p.set.Hold.Recording, true))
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
// jumps from a bar line of the loop to the first bar line of their transition, or else of that song.
func (p *planner) afterHold(seg segment) segment {
	j := seg.loop.Next(seg.routeStart())
	index, release := p.nextSong(seg), seg.releaseAt
	next, transition := p.arrangementOf(index), p.transition(seg, index)
	rec, failed := p.cache.peek(recordingKey(transition, true))
	ready := next != nil && (rec != nil || failed || transition.File == "")
	if seg.leaving {
		release = seg.at
	} else if p.held {
		release = math.Inf(1)
	}
	if !ready || release > seg.playTo(j.From).at {
		return seg.takeJump(j)
	}
	line := seg.rec.nextBarLine(seg.playUntil(release).frame)
	if line > j.From {
		return seg.takeJump(j)
	}
	seg = segment{at: seg.playTo(line).at, arrangement: next, songCount: seg.songCount + 1, mode: inTransition}
	if rec == nil {
		return seg.toSong(next.Bars[0])
	}
	return seg.switchTo(rec, dsp.Gain(transition.Gain), rec.Bars[0])
}

// afterTransition starts the song at the transition's end, or after a cue to leave on its next bar line.
func afterTransition(seg segment) segment {
	end := seg.rec.Bars[seg.rec.LastLoud]
	if seg.leaving {
		end, seg.leaving = min(end, seg.rec.nextBarLine(seg.frame)), false
	}
	return seg.playTo(max(end, seg.frame)).toSong(seg.arrangement.Bars[0])
}

// backFromHold leaves the holding loop for a cued section of the song before it, or else for where that song left off.
func backFromHold(seg segment) segment {
	seg.returning = false
	if seg.rec == seg.arrangement.recording {
		seg.mode = inSong
		return seg
	}
	seg = seg.playTo(seg.rec.nextBarLine(seg.frame))
	goal := seg.arrangement.section(seg.goal)
	if goal == nil {
		return seg.toSong(seg.arrangement.frame(seg.songPosition))
	}
	seg = seg.toSong(goal.loop.Start).arrivedAt(goal.Name)
	seg.cut = true
	return seg
}

// nextSong returns the index of the song that was chosen, or else of the next that has not failed to load. The list
// wraps round, at worst to the same song.
func (p *planner) nextSong(seg segment) int {
	if seg.chosen != 0 {
		return seg.chosen - 1
	}
	for step := 1; step < len(p.set.Songs); step++ {
		if next := (seg.arrangement.index + step) % len(p.set.Songs); !p.hasFailed(next) {
			return next
		}
	}
	return seg.arrangement.index
}

func (p *planner) hasFailed(song int) bool {
	_, failed := p.cache.peek(songKey(p.set.Songs[song]))
	return failed
}

// transition returns the recording between a segment's song and another. It has no file if there is none.
func (p *planner) transition(seg segment, to int) setfile.Recording {
	return p.set.Transition(seg.arrangement.song.File, p.set.Songs[to].File).Recording
}
