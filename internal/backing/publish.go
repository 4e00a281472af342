package backing

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/textfile"
)

const (
	shownHops     = 2   // jumps of a loop in Status.Route; a route to a goal is given whole
	drawnHops     = 600 // the most jumps in Overview.Jumps
	shownProblems = 4
)

func (p *planner) status() Status {
	s := Status{
		Level: p.level, Held: p.held, Loudness: p.monitor.loudness(), Activity: p.monitor.noteRate(),
		Learning: p.monitor.learning.Load(), Heard: p.heard, HeardCount: p.heardCount, Problem: p.problem(),
	}
	if pending := p.pending; pending != nil {
		if opening := pending.Command; opening.Set == nil {
			s.Opening, s.Loading = &opening, setfile.Title(opening.Path)
		}
		if pending.entry != nil {
			s.Loading = pending.entry.Title()
			s.Progress = math.Float64frombits(pending.entry.progress.Load())
		}
		if len(p.segments) == 0 && pending.Set != nil { // so that a second restart loses nothing
			if p.sheet == nil {
				p.sheet = &Overview{Set: *pending.Set, Path: pending.Path, Song: pending.Song}
				p.revision++
			}
			s.Overview, s.Revision = p.sheet, p.revision
			s.Position, s.Playing = pending.Seconds, pending.On
			s.Cued, s.Queued, s.Held = pending.Section, pending.Queued, pending.Held
		}
	}
	if len(p.segments) == 0 {
		return s
	}
	now := p.current()
	if now.arrangement != p.overviewOf {
		p.sheet, p.overviewOf = p.newSheet(now.arrangement), now.arrangement
		p.revision++
	}
	s.Overview, s.Revision = p.sheet, p.revision
	s.Position, s.Playing = now.position(), p.mixer.playing.Load()
	s.Section, s.Swapped, s.Holding = now.sectionName(), now.swapped, now.mode == inHold
	p.describeRoute(&s)
	return s
}

func (p *planner) problem() string {
	shown := p.problems[:min(len(p.problems), shownProblems)]
	text := textfile.Printable(strings.Join(shown, ". Also: "))
	if more := len(p.problems) - len(shown); more > 0 {
		text += fmt.Sprintf(". There are %d more; stringphone jumps SET.toml lists them", more)
	}
	return text
}

// describeRoute fills in the status's Route, Goal, Arrival, Cued and Cut from the plan.
func (p *planner) describeRoute(s *Status) {
	now := p.clock()
	first, from := p.segmentAt(now), p.segmentAt(max(now, p.changedAt))
	// A goal that is reached in no time shows only in an earlier segment with the same clock.
	for from > first && p.segments[from-1].at == p.segments[from].at && p.segments[from].goal == "" {
		from--
	}
	requested, ahead := p.segments[from], p.segments[from:]
	find := func(arrived func(segment) bool) int { return slices.IndexFunc(ahead, arrived) }
	end := find(func(seg segment) bool {
		anotherSong := seg.songCount != requested.songCount || requested.mode == inTransition
		return anotherSong && seg.mode != inTransition || seg.mode == ended
	})
	s.Queued = requested.chosen
	switch {
	case requested.goal != "":
		s.Goal, s.Cued = requested.goal, requested.goal
		end = find(func(seg segment) bool { return seg.goal == "" })
	case requested.leaving && requested.mode != inHold && requested.sectionName() != "":
		s.Goal = "the end of " + requested.sectionName()
		end = find(func(seg segment) bool { return !seg.leaving })
	case end >= 0 && ahead[end].mode == ended:
		s.Goal = "the end"
	case end >= 0:
		s.Goal = ahead[end].arrangement.song.Title()
	}
	last := len(p.segments) - 1
	if end >= 0 {
		last = from + end
		s.Arrival = max(p.segments[last].at-now, 0) / float64(p.rate)
	}
	song := p.segments[first].arrangement.recording
	for i := first + 1; i <= last && (end >= 0 || len(s.Route) < shownHops); i++ {
		before, seg := p.segments[i-1], p.segments[i]
		s.Cut = s.Cut || seg.cut
		if seg.clip != before.clip && seg.rec == song && before.rec == song && seg.mode != ended {
			from := before.playUntil(seg.at - 0.5) // half a frame early, since it rounds up
			s.Route = append(s.Route, Jump{from.position(), seg.position()})
		}
	}
}

func (p *planner) newSheet(song *arrangement) *Overview {
	sheet := &Overview{
		Set: p.set.Clone(), Path: p.path, Song: song.index, Edited: p.edited,
		Length: song.Seconds(song.Frames), BPM: song.BPM, Beats: song.Beats, Peak: song.Peak, RMS: song.RMS,
	}
	for i, s := range p.set.Songs {
		if rec, _ := p.cache.peek(songKey(s)); rec != nil {
			sheet.Set.Songs[i].Checksum = rec.checksum
		}
	}
	for _, line := range song.Bars {
		sheet.Bars = append(sheet.Bars, song.Seconds(line))
	}
	for i := 0; i < len(song.Jumps); i += len(song.Jumps)/drawnHops + 1 {
		sheet.Jumps = append(sheet.Jumps, Jump{song.Seconds(song.Jumps[i].From), song.Seconds(song.Jumps[i].To)})
	}
	for _, s := range song.sections {
		sheet.Sections = append(sheet.Sections, s.Section)
	}
	return sheet
}
