package backing

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/textfile"
)

const (
	shownHops     = 2   // of a loop; a route to a goal is shown whole
	drawnHops     = 600 // of a song, on its sheet
	shownProblems = 4
)

func (c *conductor) status() Status {
	s := Status{
		Level: c.level, Held: c.held, Loudness: c.senses.loudness(), Activity: c.senses.busyness(),
		Learning: c.senses.learning.Load(), Heard: c.heard, HeardCount: c.heardCount, Problem: c.problem(),
	}
	if o := c.opening; o != nil {
		s.Opening, s.Loading = o.file, setfile.Recording{File: o.file}.Title()
		if o.loan != nil {
			s.Loading = o.loaded.Songs[(o.Song+o.tried)%len(o.loaded.Songs)].Title()
			s.Progress = math.Float64frombits(o.loan.progress.Load())
		}
		if len(c.legs) == 0 && o.Set != nil { // so that a second restart loses nothing
			if c.sheet == nil {
				c.sheet = &Sheet{Set: *o.Set, Path: o.Path, Song: o.Song}
				c.revision++
			}
			s.Sheet, s.Revision = c.sheet, c.revision
			s.Position, s.Playing = o.Seconds, o.On
			s.Cued, s.Held = o.Section, o.Held
		}
	}
	if len(c.legs) == 0 {
		return s
	}
	now := c.present()
	if now.chart != c.sheetOf {
		c.sheet, c.sheetOf = c.draw(now.chart), now.chart
		c.revision++
	}
	s.Sheet, s.Revision = c.sheet, c.revision
	s.Position, s.Playing = now.position(), c.deck.playing.Load()
	s.Section, s.Swapped, s.Holding = now.place(), now.swapped, now.mode == inHold
	c.foretell(&s)
	return s
}

func (c *conductor) problem() string {
	shown := c.problems[:min(len(c.problems), shownProblems)]
	text := textfile.Printable(strings.Join(shown, ". Also: "))
	if more := len(c.problems) - len(shown); more > 0 {
		text += fmt.Sprintf(". There are %d more; stringphone jumps SET.toml lists them", more)
	}
	return text
}

// foretell reads the route and the time of arrival off the plan.
func (c *conductor) foretell(s *Status) {
	now := c.clock()
	first, from := c.legAt(now), c.legAt(max(now, c.forked))
	// A cue that needs no time at all has already left the latest leg.
	for from > first && c.legs[from-1].at == c.legs[from].at && c.legs[from].goal == "" {
		from--
	}
	wish, ahead := c.legs[from], c.legs[from:]
	find := func(arrived func(leg) bool) int { return slices.IndexFunc(ahead, arrived) }
	end := find(func(l leg) bool { return l.turn != wish.turn || l.mode == ended })
	switch {
	case wish.goal != "":
		s.Goal, s.Cued = wish.goal, wish.goal
		end = find(func(l leg) bool { return l.goal == "" })
	case wish.leaving && wish.mode != inHold && wish.place() != "":
		s.Goal = "the end of " + wish.place()
		end = find(func(l leg) bool { return !l.leaving })
	case end >= 0 && ahead[end].mode == ended:
		s.Goal = "the end"
	case end >= 0:
		s.Goal = ahead[end].chart.song.Title()
	}
	last := len(c.legs) - 1
	if end >= 0 {
		last = from + end
		s.Arrival = max(c.legs[last].at-now, 0) / float64(c.rate)
	}
	song := c.legs[first].chart.recording
	for i := first + 1; i <= last && (end >= 0 || len(s.Route) < shownHops); i++ {
		before, l := c.legs[i-1], c.legs[i]
		s.Cut = s.Cut || l.cut
		if l.take != before.take && l.rec == song && before.rec == song && l.mode != ended {
			from := before.playUntil(l.at - 0.5) // half a frame early, since it rounds up
			s.Route = append(s.Route, Hop{from.position(), l.position()})
		}
	}
}

func (c *conductor) draw(song *chart) *Sheet {
	sheet := &Sheet{
		Set: c.set.Clone(), Path: c.path, Song: song.index,
		Length: song.Seconds(song.Frames), BPM: song.BPM, Beats: song.Beats, Peak: song.Peak, RMS: song.RMS,
	}
	for i, s := range c.set.Songs {
		if rec, _ := c.library.peek(songSource(s)); rec != nil {
			sheet.Set.Songs[i].Checksum = rec.checksum
		}
	}
	for _, line := range song.Bars {
		sheet.Bars = append(sheet.Bars, song.Seconds(line))
	}
	for i := 0; i < len(song.Jumps); i += len(song.Jumps)/drawnHops + 1 {
		sheet.Jumps = append(sheet.Jumps, Hop{song.Seconds(song.Jumps[i].From), song.Seconds(song.Jumps[i].To)})
	}
	for _, s := range song.sections {
		sheet.Sections = append(sheet.Sections, s.Section)
	}
	return sheet
}
