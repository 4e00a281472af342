package main

import (
	"errors"

	"github.com/spf13/cobra"
)

type presetJSON struct {
	Name        string   `json:"name"`
	Factory     bool     `json:"factory"`
	Title       string   `json:"title"`
	Model       string   `json:"model"`
	Description string   `json:"description"`
	Tags        []string `json:"tags"`
	Path        string   `json:"path,omitempty"`
}

func newPresetsCommand() *cobra.Command {
	const advice = "say 'presets list' or 'presets show NAME'"
	cmd := &cobra.Command{
		Use:     "presets",
		Short:   "List the presets, or print one",
		Example: "  stringphone presets list\n  stringphone presets show talkbox > mine.toml",
		Args:    noArgs(advice),
		RunE: func(*cobra.Command, []string) error {
			return usageError{errors.New(advice)}
		},
	}
	var asJSON bool
	list := &cobra.Command{
		Use:     "list",
		Short:   "List the factory presets and your own",
		Example: "  stringphone presets list\n  stringphone presets list --json",
		Args:    noArgs(flagsOnly),
		RunE:    func(cmd *cobra.Command, _ []string) error { return listPresets(cmd, asJSON) },
	}
	list.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.AddCommand(list, &cobra.Command{
		Use:               "show NAME|FILE",
		Short:             "Print a preset's file, with every parameter",
		Example:           "  stringphone presets show talkbox > mine.toml",
		Args:              oneArg("one preset"),
		ValidArgsFunction: completePresets,
		RunE: func(cmd *cobra.Command, args []string) error {
			entry, err := openPreset(cmd, args[0])
			if err != nil {
				return err
			}
			return output(cmd, entry.Preset.Text())
		},
	})
	return cmd
}

func listPresets(cmd *cobra.Command, asJSON bool) error {
	entries, problems := userLibrary().List()
	for _, problem := range problems {
		warn(cmd, problem.Error())
	}
	var list []presetJSON
	rows := [][]string{{"NAME", "BANK", "MODEL", "HOW TO PLAY IT"}}
	for _, e := range entries {
		p, bank := e.Preset, "user"
		if e.Path == "" {
			bank = "factory"
		}
		list = append(list, presetJSON{e.Name, e.Path == "", p.Name, p.Model(), p.Description, orEmpty(p.Tags), e.Path})
		rows = append(rows, []string{e.Name, bank, p.Model(), p.Description})
	}
	if asJSON {
		return outputJSON(cmd, list)
	}
	return outputTable(cmd, rows)
}

func completePresets(*cobra.Command, []string, string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
	entries, _ := userLibrary().List()
	for _, e := range entries {
		names = append(names, e.Name)
	}
	return names, cobra.ShellCompDirectiveDefault
}
