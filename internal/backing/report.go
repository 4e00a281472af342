package backing

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"stringphone/internal/backing/jumps"
	"stringphone/internal/backing/route"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/soundfile"
)

// Report is the analysis of a song of a set, with how each of its sections will loop.
type Report struct {
	*jumps.Song
	Sections []SectionReport
	Warnings []string
}

// SectionReport is how a section loops and is reached.
type SectionReport struct {
	setfile.Section
	First, Last int      // bars, from 1
	Jumps       int      // that its loop takes
	Wraps       bool     // one of them is a plain cut from its end to its start
	Wait        float64  // seconds: the longest route to it from a bar line of another section
	CutFrom     []string // the sections from part of which no route leads to it
}

// AnalyseSong analyses a song of a set, and the recordings of its gates.
func AnalyseSong(ctx context.Context, song setfile.Song) (*Report, error) {
	rec, err := analyse(ctx, songKey(song), nil)
	if err != nil {
		return nil, err
	}
	c, warnings := newArrangement(song, 0, rec)
	survey := &Report{Song: rec.Song, Warnings: warnings}
	for _, s := range c.sections {
		survey.Sections = append(survey.Sections, c.survey(s))
	}
	for _, g := range song.Gates {
		if g.Other.File == "" {
			continue
		}
		other, err := analyse(ctx, recordingKey(g.Other, false), nil)
		if err != nil {
			return nil, err
		}
		if other.Damage != "" {
			survey.Warnings = append(survey.Warnings, other.Damage)
		}
	}
	return survey, nil
}

// AnalyseSample analyses the recording of a holding loop or a transition.
func AnalyseSample(ctx context.Context, sample setfile.Recording) (*Report, error) {
	rec, err := analyse(ctx, recordingKey(sample, true), nil)
	if err != nil {
		return nil, err
	}
	return &Report{Song: rec.Song, Warnings: rec.Warnings}, nil
}

func (a *arrangement) survey(to *section) SectionReport {
	s := SectionReport{
		Section: to.Section, First: to.first + 1, Last: to.last, Jumps: len(to.loop.Jumps), Wraps: to.loop.Wraps,
	}
	for _, from := range a.sections {
		for line := from.first; from != to && line < from.last; line++ {
			start := route.Start{Frame: a.Bars[line], Landed: a.Bars[line]}
			_, frames, found := route.Shortest(a.Jumps, a.barFrames, start, to.loop.Start)
			if found {
				s.Wait = max(s.Wait, a.Seconds(frames))
			} else if !slices.Contains(s.CutFrom, from.Name) {
				s.CutFrom = append(s.CutFrom, from.Name)
			}
		}
	}
	return s
}

// Check quickly returns the error that would stop Open from playing path: a set file is invalid, or
// none of its songs can be opened. It analyses nothing.
func Check(path string) error {
	set, _, err := setfile.Load(path)
	if err != nil {
		return err
	}
	var first error
	for _, song := range set.Songs {
		r, err := soundfile.Open(song.File)
		if err == nil {
			return r.Close()
		}
		first = cmp.Or(first, err)
	}
	if len(set.Songs) > 1 {
		return fmt.Errorf("%s: none of its songs opens: %w", path, first)
	}
	return first
}
