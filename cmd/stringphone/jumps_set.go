package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/textfile"
)

// checkSet reports on every song of a set, and fails if any would not play.
func checkSet(cmd *cobra.Command, path string) error {
	if slices.ContainsFunc([]string{"output", "bpm", "count", "beats", "offset", "strictness"}, cmd.Flags().Changed) {
		return usageError{errors.New("a set is checked without options; give them in the set file, or name one song")}
	}
	set, warnings, err := setfile.Load(path)
	if err != nil {
		return err
	}
	warn(cmd, warnings...)
	failed := 0
	show := func(title string, survey *backing.Report, err error) error {
		if err != nil {
			failed++
			report(cmd, err.Error())
			return cmd.Context().Err()
		}
		warn(cmd, survey.Warnings...)
		details := describeSong(survey.Song) + describeSections(survey.Sections)
		return output(cmd, textfile.Printable(title)+"\n"+details+"\n")
	}
	for _, song := range set.Songs {
		survey, err := backing.AnalyseSong(cmd.Context(), song)
		if err := show("song    "+song.Title(), survey, err); err != nil {
			return err
		}
	}
	if set.Hold.File != "" {
		survey, err := backing.AnalyseSample(cmd.Context(), set.Hold.Recording)
		if err := show("hold    "+set.Hold.Title(), survey, err); err != nil {
			return err
		}
	}
	for _, t := range set.Transitions {
		survey, err := backing.AnalyseSample(cmd.Context(), t.Recording)
		title := fmt.Sprintf("transition %s, from %s to %s", t.Title(), setfile.Title(t.From), setfile.Title(t.To))
		if err := show(title, survey, err); err != nil {
			return err
		}
	}
	for _, cue := range set.Cues {
		line := strings.TrimSpace(fmt.Sprintf("cue     %s: %s %s", cue.Trigger, cue.Action, cue.Target()))
		if err := output(cmd, textfile.Printable(line)+"\n"); err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%s: %d of its files would not play", path, failed)
	}
	return nil
}

func describeSections(sections []backing.SectionReport) (text string) {
	for _, s := range sections {
		line := fmt.Sprintf("section %s: bars %d to %d; ", s.Name, s.First, s.Last)
		switch {
		case s.Once:
			line += "plays once"
		case s.Wraps && s.Jumps == 1:
			line += "loops from its end to its start"
		case s.Wraps:
			line += fmt.Sprintf("loops from its end to its start, with jumps: %d", s.Jumps-1)
		default:
			line += fmt.Sprintf("loops by jumps: %d", s.Jumps)
		}
		if s.Wait > 0 {
			line += fmt.Sprintf("; a route to it takes up to %.1f s", s.Wait)
		}
		if len(s.CutFrom) > 0 {
			line += "; it may need a cut from " + strings.Join(s.CutFrom, ", ")
		}
		text += textfile.Printable(line) + "\n"
	}
	return text
}
