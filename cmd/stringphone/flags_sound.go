package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"stringphone/internal/tuning"
	"stringphone/presets"
)

// soundFlags choose the sound for play and render.
type soundFlags struct {
	preset   string
	sets     []string
	scl, kbm string
}

func (f *soundFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.preset, "preset", "stringphone", "preset `NAME` or file")
	flags.StringArrayVar(&f.sets, "set", nil, "change a parameter, as `ID=VALUE`; repeatable")
	flags.StringVar(&f.scl, "scl", "", "Scala scale `FILE`")
	flags.StringVar(&f.kbm, "kbm", "", "Scala keyboard map `FILE`")
	_ = cmd.RegisterFlagCompletionFunc("preset", completePresets) // fails only for a flag that is missing
}

// load returns the chosen preset with every change applied.
func (f *soundFlags) load(cmd *cobra.Command) (*presets.Preset, error) {
	entry, err := openPreset(cmd, f.preset)
	if err != nil {
		return nil, err
	}
	for _, set := range f.sets {
		id, value, ok := strings.Cut(set, "=")
		if !ok {
			return nil, usageError{fmt.Errorf("--set %s: write ID=VALUE, as in --set string.decay=4", set)}
		}
		if err := entry.Preset.SetText(strings.TrimSpace(id), value); err != nil {
			return nil, usageError{fmt.Errorf("--set: %w", err)}
		}
	}
	if f.scl != "" || f.kbm != "" {
		err = f.retune(cmd, &entry.Preset.Tuning)
	}
	return entry.Preset, err
}

// retune replaces a preset's tuning. A keyboard map alone keeps its scale.
func (f *soundFlags) retune(cmd *cobra.Command, t *presets.Tuning) error {
	scale, keymap, err := tuning.Load(f.scl, f.kbm)
	warn(cmd, tuning.Warnings(f.scl, scale)...)
	t.Keymap = keymap
	if f.scl != "" {
		t.Scale = scale
	}
	return err
}
