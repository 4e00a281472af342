package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"stringphone/internal/backing/jumps"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/atomicfile"
)

func newJumpsCommand() *cobra.Command {
	var opt jumps.Options
	var table string
	cmd := &cobra.Command{
		Use:   "jumps MUSIC|SET.toml",
		Short: "Find where a song can jump unnoticed, or check a set",
		Long: `Find the tempo and bar lines of steady-tempo music, and the pairs of moments
between which playback can jump unnoticed. The table has the columns from and
to, in frames of the song, and a score from 0 to 1.

Given a set file, analyse all its songs and report how each section loops and
how long a cue to it can take.`,
		Example: `  stringphone jumps song.mp3 -o song.csv
  stringphone jumps waltz.flac --beats 3 --strictness 0.8 -o waltz.csv
  stringphone jumps gig.toml`,
		Args: oneArg("one song or set file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if setfile.IsSet(args[0]) {
				return checkSet(cmd, args[0])
			}
			opt.Pinned = cmd.Flags().Changed("offset")
			if err := checkJumpFlags(cmd, opt); err != nil {
				return err
			}
			return findJumps(cmd, args[0], table, opt)
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&table, "output", "o", "", "write the table of jumps to this CSV `FILE`")
	flags.Float64Var(&opt.BPM, "bpm", 0, "the exact tempo, `N` beats a minute (default: find it)")
	flags.StringVar((*string)(&opt.Count), "count", "", "correct the tempo that is found: `half|double`")
	flags.IntVar(&opt.Beats, "beats", 0, "`N` beats in a bar (default: find it)")
	flags.Float64Var(&opt.Offset, "offset", 0, "the first bar line, `S` seconds in (default: find it)")
	flags.Float64Var(&opt.Strictness, "strictness", setfile.DefaultStrictness,
		"`N` from 0, for many jumps, to 1, for only the best")
	cmd.MarkFlagsMutuallyExclusive("bpm", "count")
	return cmd
}

func checkJumpFlags(cmd *cobra.Command, opt jumps.Options) error {
	if opt.Count.Factor() == 0 {
		return usageError{fmt.Errorf("--count %s: use half or double", opt.Count)}
	}
	for _, flag := range []struct {
		name             string
		value, low, high float64
	}{
		{"bpm", opt.BPM, jumps.MinBPM, jumps.MaxBPM},
		{"beats", float64(opt.Beats), jumps.MinBeats, jumps.MaxBeats},
		{"offset", opt.Offset, 0, jumps.MaxSeconds},
		{"strictness", opt.Strictness, 0, 1},
	} {
		err := checkRange(flag.name, flag.value, flag.low, flag.high, "")
		if err != nil && cmd.Flags().Changed(flag.name) {
			return err
		}
	}
	return nil
}

func findJumps(cmd *cobra.Command, path, table string, opt jumps.Options) error {
	if err := checkTextOutput(table, path); err != nil {
		return err
	}
	if table != "" {
		if err := atomicfile.Check(table); err != nil {
			return err
		}
	}
	song, err := jumps.Analyse(cmd.Context(), path, opt)
	if song != nil {
		warn(cmd, song.Warnings...)
	}
	switch {
	case errors.Is(err, jumps.ErrNoBeat):
		return fmt.Errorf("%w; if it does keep time, give --bpm", err)
	case errors.Is(err, jumps.ErrUnlike):
		return fmt.Errorf("%w at %.2f BPM with %d beats in a bar; lower --strictness, or correct --bpm and --beats",
			err, song.BPM, song.Beats)
	case err != nil:
		return err
	}
	if table != "" {
		if err := atomicfile.Write(table, jumps.Table(song.Jumps)); err != nil {
			return err
		}
	}
	return output(cmd, describeSong(song))
}

func describeSong(song *jumps.Song) string {
	text := fmt.Sprintf("length  %.3f s at %d Hz\n", song.Seconds(song.Frames), song.Rate)
	if song.BPM == 0 {
		return text + "tempo   none\n"
	}
	text += fmt.Sprintf("tempo   %.3f BPM\nbeats   %d in a bar\noffset  %.3f s\nbars    %d\n",
		song.BPM, song.Beats, song.Seconds(song.Bars[0]), len(song.Bars)-1)
	if song.Breaks > 0 {
		text += fmt.Sprintf("breaks  %d in the beat\n", song.Breaks)
	}
	return text + fmt.Sprintf("jumps   %d\n", len(song.Jumps))
}
