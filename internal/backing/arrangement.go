package backing

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"stringphone/internal/backing/route"
	"stringphone/internal/backing/setfile"
)

// The fraction of a section, of a whole song, and of a song's own holding loop that its jumps
// must cover. With less, the loop also cuts from its end to its start.
const (
	sectionShare = 0.75
	songShare    = 0.25
	holdShare    = 1
)

// arrangement is a song of the set, with its sections placed on the bar lines of its
// recording.
type arrangement struct {
	*recording
	song     setfile.Song
	index    int
	sections []*section  // by start
	open     []bool      // whether the condition of each of the song's gates holds
	whole    *route.Loop // loops the song when no section does
}

// section is a section of the set file with its ends moved to bar lines.
type section struct {
	setfile.Section
	first, last int // indices in Bars
	loop        *route.Loop
}

func (s *section) contains(frame int64) bool { return s.loop.Start <= frame && frame < s.loop.End }

func newArrangement(song setfile.Song, index int, rec *recording) (a *arrangement, warnings []string) {
	a = &arrangement{recording: rec, song: song, index: index, whole: rec.loop(0, rec.LastLoud, songShare)}
	if song.Checksum != "" && rec.checksum != "" && !strings.EqualFold(song.Checksum, rec.checksum) {
		const format = "%s has changed since the set was saved; check its sections, and save the set again"
		warnings = append(warnings, fmt.Sprintf(format, song.File))
	}
	for _, s := range song.Sections {
		if length := rec.Seconds(rec.Frames); s.Start >= length {
			const format = "%s: section %q starts at %g s, after the song's end at %.1f s, and is left out"
			warnings = append(warnings, fmt.Sprintf(format, song.File, s.Name, s.Start, length))
			continue
		}
		first := min(rec.nearestBarIndex(s.Start), len(rec.Bars)-2)
		last := max(rec.nearestBarIndex(s.End), first+1)
		s.Start, s.End = rec.Seconds(rec.Bars[first]), rec.Seconds(rec.Bars[last])
		a.sections = append(a.sections, &section{s, first, last, rec.loop(first, last, sectionShare)})
	}
	slices.SortStableFunc(a.sections, func(a, b *section) int { return a.first - b.first })
	a.open = make([]bool, len(song.Gates))
	return a, append(warnings, rec.Warnings...)
}

func (r *recording) loop(first, last int, share float64) *route.Loop {
	return route.NewLoop(r.Jumps, r.barFrames, r.Bars[first], r.Bars[last], share)
}

// section returns the section with that name in any case, or nil.
func (a *arrangement) section(name string) *section {
	for _, s := range a.sections {
		if strings.EqualFold(s.Name, name) {
			return s
		}
	}
	return nil
}

// sectionAt returns the section that holds a frame, or nil. Of several it takes
// the preferred one, or else the last to start.
func (a *arrangement) sectionAt(frame int64, preferred string) (found *section) {
	for _, s := range a.sections {
		if s.contains(frame) {
			if s.Name == preferred {
				return s
			}
			found = s
		}
	}
	return found
}

// nextStart returns the frame at which the next section after a frame starts, or the greatest int64
// if there is none, and whether any later section loops.
func (a *arrangement) nextStart(frame int64) (start int64, loops bool) {
	start = math.MaxInt64
	for _, s := range a.sections {
		if s.loop.Start > frame {
			start, loops = min(start, s.loop.Start), loops || !s.Once
		}
	}
	return start, loops
}
