package backing

import (
	"math"
	"strings"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/dsp"
)

// How far past its threshold an open gate closes.
const (
	loudnessHysteresis = 2.0 // dB
	activityHysteresis = 0.5 // notes a second
)

// gateOpen reports whether a gate's condition holds, given whether it did. It has hysteresis, so
// that playing near the threshold does not keep changing the route.
func (in *inputMonitor) gateOpen(g setfile.Gate, open bool) bool {
	value, hysteresis := float64(in.controllers[g.Controller&127].Load()), 0.0
	switch g.When {
	case setfile.Loudness:
		value, hysteresis = in.loudness(), loudnessHysteresis
	case setfile.Activity:
		value, hysteresis = in.noteRate(), min(activityHysteresis, g.Threshold/2)
	}
	if !open {
		hysteresis = 0
	}
	if g.Below {
		return value < g.Threshold+hysteresis
	}
	return value > g.Threshold-hysteresis
}

func (p *planner) updateGates() {
	for _, a := range p.arrangements {
		for i, g := range a.song.Gates {
			open := p.monitor.gateOpen(g, a.open[i])
			a.open[i], p.stale = open, p.stale || open != a.open[i]
		}
	}
}

// gateSwap returns the segment that plays the alternative of a section's first open gate, if there
// is one.
func (p *planner) gateSwap(seg segment, s *section) (swap segment, open bool) {
	for i, g := range seg.arrangement.song.Gates {
		if !seg.arrangement.open[i] || !strings.EqualFold(g.Section, s.Name) {
			continue
		}
		if other := seg.arrangement.section(g.Swap); other != nil {
			swap = seg.jump(other.loop.Start)
			swap.swapped, swap.exit = other.Name, other.loop.End
		} else if rec, _ := p.cache.peek(recordingKey(g.Other, false)); rec != nil {
			entry, exit := replacementSpan(rec, g.Start, seg.arrangement, s)
			swap = seg.switchTo(rec, dsp.Gain(g.Other.Gain), entry)
			swap.swapped, swap.exit = g.Other.Title(), exit
		} else {
			continue
		}
		swap.mode, swap.entry, swap.songPosition = inSwap, swap.frame, s.Start
		return swap, true
	}
	return seg, false
}

// replacementSpan returns the frames of another recording that replace a section. With no start, in
// seconds, a recording as long as the song is taken for another mix of it, and plays the same
// times.
func replacementSpan(rec *recording, start float64, song *arrangement, s *section) (entry, exit int64) {
	const sameLength = 1.0 // s
	isMix := start == setfile.NoStart && math.Abs(rec.Seconds(rec.Frames)-song.Seconds(song.Frames)) < sameLength
	if isMix && rec.frame(s.Start) < rec.frame(s.End) {
		return rec.frame(s.Start), rec.frame(s.End)
	}
	first := min(rec.nearestBarIndex(start), len(rec.Bars)-2)
	return rec.Bars[first], rec.Bars[min(first+s.last-s.first, len(rec.Bars)-1)]
}

// afterSwap returns to the start of the replaced section, or to its end if it is not to repeat. A
// cue ends the swap on its next bar line.
func (p *planner) afterSwap(seg segment) segment {
	s, hasDestination := seg.arrangement.section(seg.section), seg.goal != "" || seg.toNextSong
	switch {
	case seg.rec == seg.arrangement.recording && (hasDestination || s == nil):
		return seg.toSong(seg.frame)
	case hasDestination || s == nil:
		return seg.backToSong()
	case s.Once || seg.leaving:
		return p.leaveSection(seg.playTo(seg.exit).toSong(s.loop.End), s)
	default:
		return seg.playTo(seg.exit).toSong(s.loop.Start)
	}
}

// backToSong jumps from the next bar line of another recording to the bar that the song would have
// reached by then.
func (seg segment) backToSong() segment {
	song, bar := seg.arrangement.recording, seg.rec.barFrames
	if seg.rec.BPM == 0 { // it has no bars of its own
		bar = int64(float64(song.barFrames) * float64(seg.rec.Rate) / float64(song.Rate))
	}
	bars := (seg.frame - seg.entry + bar - 1) / bar
	line := min(song.nearestBarIndex(seg.songPosition)+int(bars), len(song.Bars)-1)
	return seg.playTo(max(min(seg.entry+bars*bar, seg.exit), seg.frame)).toSong(song.Bars[line])
}
