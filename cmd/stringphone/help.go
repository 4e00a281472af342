package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// checkHelpTopics makes an unknown topic a usage error. Cobra would print the help of the nearest parent.
func checkHelpTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"}) // It has just been added.
	help.Args = func(_ *cobra.Command, args []string) error {
		parent, rest, _ := root.Find(args)
		if len(rest) == 0 {
			return nil
		}
		advice := "'stringphone help' lists the commands"
		if similar := parent.SuggestionsFor(rest[0]); len(similar) > 0 {
			advice = "did you mean " + strings.Join(similar, " or ") + "?"
		}
		return fmt.Errorf("there is no help on %q; %s", strings.Join(args, " "), advice)
	}
}
