package backing

import (
	"fmt"
	"slices"
	"strings"

	"stringphone/internal/backing/setfile"
)

// trigger handles a key or controller. If it is bound to several sections of the song it steps
// through them, so that one pedal can lead a whole song.
func (p *planner) trigger(t setfile.Trigger) {
	wasLearning := p.monitor.learning.Swap(false)
	if wasLearning {
		p.heard = t
		p.heardCount++
		return
	}
	var sectionCues []setfile.Cue
	for _, cue := range p.set.Cues {
		switch {
		case !cue.Hears(t):
		case cue.Action != setfile.GoTo:
			p.applyCue(cue)
		case p.requested().arrangement.section(cue.Section) != nil:
			sectionCues = append(sectionCues, cue)
		}
	}
	if len(sectionCues) > 0 {
		here := p.requested().goal
		if here == "" {
			here = p.requested().sectionName()
		}
		isHere := func(cue setfile.Cue) bool { return strings.EqualFold(cue.Section, here) }
		last := slices.IndexFunc(sectionCues, isHere)
		p.applyCue(sectionCues[(last+1)%len(sectionCues)])
	}
}

func (p *planner) applyCue(cue setfile.Cue) {
	switch cue.Action {
	case setfile.Toggle:
		p.play(!p.mixer.playing.Load())
	case setfile.Restart:
		p.startAt(segment{arrangement: p.segments[0].arrangement}, 0)
	case setfile.Stay:
		p.held = !p.held
		p.stale = true
	case setfile.GoTo:
		if p.requested().arrangement.section(cue.Section) == nil {
			title := p.requested().arrangement.song.Title()
			p.addProblems(fmt.Sprintf("%s has no section %q to go to", title, cue.Section))
			return
		}
		fallthrough
	default:
		p.replanFrom(p.earliestChange(), func(seg segment) segment { return seg.withCue(cue) })
	}
}

// withCue returns the segment with its goal and flags set as a cue asks.
func (seg segment) withCue(cue setfile.Cue) segment {
	switch {
	case cue.Action == setfile.GoTo:
		wasLeaving := seg.goal != "" && !strings.EqualFold(seg.goal, cue.Section) || seg.leaving || seg.toNextSong
		seg.goal, seg.hurry = cue.Section, cue.Hurry
		seg.leaving, seg.playToEnd, seg.toNextSong = false, false, false
		if wasLeaving && seg.mode != inHold && strings.EqualFold(seg.sectionName(), cue.Section) {
			return seg.arrivedAt(seg.sectionName()) // a cue to the current section cancels the move
		}
	case seg.mode == inHold && (seg.goal == "" || cue.Action == setfile.Next):
		seg.goal, seg.hurry, seg.leaving = "", false, true
	case seg.toNextSong && (cue.Action == setfile.Hurry || cue.Action == setfile.Next):
		seg.goal, seg.hurry = "", true
	case cue.Action == setfile.Hurry:
		seg.hurry = seg.goal != ""
	case cue.Action == setfile.Next:
		seg.goal, seg.hurry, seg.toNextSong = "", false, true
	case cue.Action == setfile.Leave && seg.goal == "":
		seg.leaving = true
	}
	return seg
}
