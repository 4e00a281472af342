package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"stringphone/presets"
)

// offered lists what scripts and presets can rely on, one fact a line. A range
// and a taper belong here because a route's depth is a share of the slider.
func offered() []string {
	lines := commandLines(newRootCommand())
	for _, p := range presets.Params() {
		if p.Choices == nil {
			lines = append(lines,
				fmt.Sprintf("parameter %s: %s, %s, default %g", p.ID, paramRange(p), p.Taper, p.Default))
			continue
		}
		lines = append(lines, fmt.Sprintf("parameter %s: default %s", p.ID, p.Format(p.Default)))
		for i, choice := range p.Choices {
			lines = append(lines, fmt.Sprintf("parameter %s: choice %d is %s", p.ID, i, choice))
		}
	}
	for _, source := range presets.Sources() {
		if !strings.HasPrefix(source, "cc") {
			lines = append(lines, "source "+source)
		}
	}
	return lines
}

func commandLines(cmd *cobra.Command) []string {
	if cmd.Hidden {
		return nil
	}
	lines := []string{cmd.CommandPath()}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		lines = append(lines,
			fmt.Sprintf("%s --%s: %s, default %q", cmd.CommandPath(), flag.Name, flag.Value.Type(), flag.DefValue))
		if flag.Shorthand != "" {
			lines = append(lines, fmt.Sprintf("%s -%s is --%s", cmd.CommandPath(), flag.Shorthand, flag.Name))
		}
	})
	for _, sub := range cmd.Commands() {
		lines = append(lines, commandLines(sub)...)
	}
	return lines
}

func TestWhatWasReleasedIsStillOffered(t *testing.T) {
	released, err := os.ReadFile("../../testdata/released.txt")
	if err != nil {
		t.Fatal(err)
	}
	now := offered()
	for line := range strings.Lines(string(released)) {
		if line = strings.TrimSpace(line); !strings.HasPrefix(line, "#") && !slices.Contains(now, line) {
			t.Errorf("gone or changed: %s", line)
		}
	}
}
