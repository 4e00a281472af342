package main

import (
	"github.com/spf13/cobra"

	"stringphone/internal/settings"
	"stringphone/presets"
)

// readSettings is for a command that does not save them.
func readSettings(cmd *cobra.Command) settings.Settings {
	s, warnings := settings.Read(settings.Path())
	warn(cmd, warnings...)
	return s
}

// userLibrary falls back to the factory bank alone on a machine with no home folder.
func userLibrary() presets.Library {
	library, _ := presets.UserLibrary()
	return library
}

func openPreset(cmd *cobra.Command, nameOrPath string) (presets.Entry, error) {
	entry, err := userLibrary().Open(nameOrPath)
	warn(cmd, entry.Warnings...)
	return entry, err
}
