// Command stringphone is an instrument played with the voice and the hands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"stringphone/internal/file/textfile"
)

// Exit statuses.
const (
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	root := newRootCommand()
	finish := connectConsole(root)
	status := run(untilSignal(), root)
	finish(status)
	os.Exit(status)
}

// newRootCommand returns the window's command, with all others below it.
func newRootCommand() *cobra.Command {
	root := newWindowCommand()
	root.AddCommand(
		newPlayCommand(), newDevicesCommand(), newCalibrateCommand(), newEngineCommand(),
		newRenderCommand(), newParamsCommand(), newPresetsCommand(),
		newLearnCommand(), newJumpsCommand(), newVersionCommand(), newManualCommand(),
	)
	addPluginCommands(root)
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(explainFlag)
	addVersionFlag(root)
	checkHelpTopics(root)
	return root
}

// run executes a command line and returns the exit status.
func run(ctx context.Context, root *cobra.Command) int {
	parsed := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := cmd.ValidateFlagGroups()
		parsed = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	report(cmd, strings.Join(strings.Fields(err.Error()), " "))
	if parsed && !errors.As(err, &usageError{}) {
		return exitFailure
	}
	cmd.PrintErrf("See '%s --help'.\n", cmd.CommandPath())
	return exitUsage
}

// report writes one line to standard error.
func report(cmd *cobra.Command, message string) {
	cmd.PrintErrln("stringphone: " + textfile.Printable(message))
}

// warn reports each warning that is not empty.
func warn(cmd *cobra.Command, warnings ...string) {
	for _, warning := range warnings {
		if warning != "" {
			report(cmd, "warning: "+warning)
		}
	}
}

// output writes a command's result to standard output.
func output(cmd *cobra.Command, text string) error {
	_, err := fmt.Fprint(cmd.OutOrStdout(), text)
	return err
}
