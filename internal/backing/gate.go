package backing

import (
	"math"
	"strings"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/dsp"
)

// How far past its threshold an open gate closes.
const (
	loudnessMargin = 2.0 // dB
	activityMargin = 0.5 // notes a second
)

// gate is a gate of the set, and whether its condition holds.
type gate struct {
	setfile.Gate
	open bool
}

// opens reports whether a gate's condition holds. Once open it needs a margin
// to close, so that playing near the threshold does not flicker the route.
func (s *senses) opens(g setfile.Gate, open bool) bool {
	value, margin := float64(s.controllers[g.Controller&127].Load()), 0.0
	switch g.When {
	case setfile.Loudness:
		value, margin = s.loudness(), loudnessMargin
	case setfile.Activity:
		value, margin = s.busyness(), min(activityMargin, g.Threshold/2)
	}
	if !open {
		margin = 0
	}
	if g.Below {
		return value < g.Threshold+margin
	}
	return value > g.Threshold-margin
}

func (c *conductor) watchGates() {
	for _, ch := range c.charts {
		for _, g := range ch.gates {
			if open := c.senses.opens(g.Gate, g.open); open != g.open {
				g.open = open
				c.stale = true
			}
		}
	}
}

// throughGate returns the leg that the first open gate of a section would start.
func (c *conductor) throughGate(l leg, s *section) (swap leg, open bool) {
	for _, g := range l.chart.gates {
		if !g.open || !strings.EqualFold(g.Section, s.Name) {
			continue
		}
		if other := l.chart.named(g.Swap); other != nil {
			swap = l.jump(other.loop.Start)
			swap.swapped, swap.exit = other.Name, other.loop.End
		} else if rec, _ := c.library.peek(sourceOf(g.Other)); rec != nil {
			entry, exit := standIn(rec, g.Start, l.chart, s)
			swap = l.switchTo(rec, dsp.Gain(g.Other.Gain), entry)
			swap.swapped, swap.exit = g.Other.Title(), exit
		} else {
			continue
		}
		swap.mode, swap.entry, swap.anchor = inSwap, swap.frame, s.Start
		return swap, true
	}
	return l, false
}

// standIn returns the part of another recording that replaces a section. One as
// long as the song is taken for another mix of it, and shares its bar lines.
func standIn(rec *recording, start float64, song *chart, s *section) (entry, exit int64) {
	const sameLength = 1.0 // s
	isMix := start == setfile.NoStart && math.Abs(rec.Seconds(rec.Frames)-song.Seconds(song.Frames)) < sameLength
	if isMix && rec.frame(s.Start) < rec.frame(s.End) {
		return rec.frame(s.Start), rec.frame(s.End)
	}
	first := min(rec.nearestLine(start), len(rec.Bars)-2)
	return rec.Bars[first], rec.Bars[min(first+s.last-s.first, len(rec.Bars)-1)]
}

// afterSwap comes back to the gate, or goes on from the end of the section that
// was replaced. A cue ends the swap on its next bar line.
func (c *conductor) afterSwap(l leg) leg {
	s, errand := l.chart.named(l.section), l.goal != "" || l.onward
	switch {
	case l.rec == l.chart.recording && (errand || s == nil):
		return l.toSong(l.frame)
	case errand || s == nil:
		return l.backToSong()
	case s.Once || l.leaving:
		return c.pastSection(l.playTo(l.exit).toSong(s.loop.End), s)
	default:
		return l.playTo(l.exit).toSong(s.loop.Start)
	}
}

// backToSong leaves another recording on its next bar line, for the bar of the
// song that would have come by then.
func (l leg) backToSong() leg {
	song, bar := l.chart.recording, l.rec.bar
	if l.rec.BPM == 0 { // it has no bars of its own
		bar = int64(float64(song.bar) * float64(l.rec.Rate) / float64(song.Rate))
	}
	bars := (l.frame - l.entry + bar - 1) / bar
	line := min(song.nearestLine(l.anchor)+int(bars), len(song.Bars)-1)
	return l.playTo(max(min(l.entry+bars*bar, l.exit), l.frame)).toSong(song.Bars[line])
}
