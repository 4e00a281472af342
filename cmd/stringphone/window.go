package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"stringphone/presets"
	"stringphone/ui"
)

func newWindowCommand() *cobra.Command {
	var osc oscFlag
	cmd := &cobra.Command{
		Use:   "stringphone [PRESET]",
		Short: "An instrument played with the voice and the hands",
		Long: `StringPhone is an instrument played with the voice and the hands. The keys
choose which strings exist, the microphone sets them ringing, and the vowel in
your mouth colours the ring.

With no command it opens the window, with the sound that you left or with
PRESET, which is a preset's name or file.`,
		Example: `  stringphone                             open the window
  stringphone talkbox                     open it with a preset
  stringphone render --demo -o demo.wav   hear it without any hardware
  stringphone play --preset talkbox       play live without a window`,
		SuggestionsMinimumDistance: maxTypos,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 1 {
				return unknownCommand(cmd, args[0], "the window takes one preset; put quotes around a name with spaces")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			var first *presets.Entry
			if len(args) == 1 {
				entry, err := firstPreset(cmd, args[0])
				if err != nil {
					return err
				}
				first = &entry
			}
			if err := osc.check(); err != nil {
				return err
			}
			return ui.Options{OSC: osc.choice}.Run(cmd.Context(), userLibrary(), first)
		},
	}
	osc.register(cmd)
	return cmd
}

// firstPreset opens the window's argument, which may instead be a mistyped command.
func firstPreset(cmd *cobra.Command, word string) (presets.Entry, error) {
	entry, err := userLibrary().Open(word)
	if err != nil && entry.Path == "" {
		return entry, unknownCommand(cmd, word, "no such command, and "+err.Error())
	}
	if err == nil && entry.Path != "" {
		entry.Path, err = filepath.Abs(entry.Path) // it is remembered for a later run
	}
	return entry, err
}

// unknownCommand names the commands that are like word, or else gives other advice.
func unknownCommand(cmd *cobra.Command, word, otherwise string) error {
	if similar := cmd.SuggestionsFor(word); len(similar) > 0 {
		nearest := strings.Join(similar, " or ")
		return usageError{fmt.Errorf("there is no command or preset %q; did you mean %s?", word, nearest)}
	}
	return usageError{errors.New(otherwise)}
}
