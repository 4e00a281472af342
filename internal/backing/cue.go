package backing

import (
	"fmt"
	"slices"
	"strconv"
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
	case setfile.Choose:
		p.choose(cue.Song)
	case setfile.Halve, setfile.Double:
		p.recount(cue.Action)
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

// choose selects a song by its file, by its title in any case, or by its number from 1.
func (p *planner) choose(name string) {
	named := func(s setfile.Song) bool { return s.File == name || strings.EqualFold(s.Title(), name) }
	index := slices.IndexFunc(p.set.Songs, named)
	if number, err := strconv.Atoi(name); index < 0 && err == nil && number <= len(p.set.Songs) {
		index = max(number, 0) - 1
	}
	if index < 0 {
		const format = "the set has no song %q; give a title, or a number from 1 to %d"
		p.addProblems(fmt.Sprintf(format, name, len(p.set.Songs)))
		return
	}
	p.selectSong(index)
}

// selectSong queues a song while the track plays, and otherwise goes to its start.
func (p *planner) selectSong(index int) {
	if !p.mixer.playing.Load() {
		set, path := p.latest()
		p.openSet(Command{Set: &set, Path: path, Song: index}, false)
	} else if index >= 0 && index < len(p.set.Songs) {
		p.cache.drop((*cacheEntry).failed) // so that it is tried again
		p.replanFrom(p.earliestChange(), func(seg segment) segment { return seg.withChoice(index) })
	}
}

// withChoice returns the segment on its way to a song. To choose its own song calls off a change that is under way.
func (seg segment) withChoice(index int) segment {
	switch changing := seg.chosen != 0 || seg.toNextSong || seg.mode == inTransition; {
	case changing && index == seg.arrangement.index:
		return seg.withoutChoice()
	case seg.mode == inHold || seg.chosen == index+1:
		seg = seg.withCue(setfile.Cue{Action: setfile.Next})
	default:
		seg.goal, seg.hurry, seg.toNextSong = "", false, true
	}
	seg.chosen = index + 1
	return seg
}

// withoutChoice returns the segment staying with its own song.
func (seg segment) withoutChoice() segment {
	seg.goal, seg.chosen, seg.returning = "", 0, seg.mode == inHold
	seg.toNextSong, seg.hurry, seg.leaving = false, false, false
	return seg
}

// withCue returns the segment with its goal and flags set as a cue asks.
func (seg segment) withCue(cue setfile.Cue) segment {
	seg.returning = false
	switch {
	case cue.Action == setfile.GoTo:
		wasLeaving := seg.goal != "" && !strings.EqualFold(seg.goal, cue.Section) || seg.leaving || seg.toNextSong
		seg.goal, seg.hurry = cue.Section, cue.Hurry
		seg.leaving, seg.playToEnd, seg.toNextSong, seg.chosen = false, false, false, 0
		if wasLeaving && seg.mode != inHold && strings.EqualFold(seg.sectionName(), cue.Section) {
			return seg.arrivedAt(seg.sectionName()) // a cue to the current section cancels the move
		}
	case seg.mode == inTransition:
		seg.leaving = true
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
