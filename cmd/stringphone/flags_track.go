package main

import (
	"github.com/spf13/cobra"

	"stringphone/internal/backing"
)

// trackFlags choose the backing track for play and render.
type trackFlags struct {
	path  string
	level float64 // dB
}

func (f *trackFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.path, "track", "", "backing track: a song or a set `FILE`")
	cmd.Flags().Float64Var(&f.level, "track-level", backing.DefaultLevel, "the backing track's level in `DB`")
}

func (f *trackFlags) check() error {
	return checkRange("track-level", f.level, backing.MinLevel, backing.MaxLevel, "dB")
}
