package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"stringphone/internal/command"
	"stringphone/presets"
)

var addPromises = flag.Bool("promise", false, "add what is newly offered to testdata/released.txt")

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
	for _, action := range command.Actions {
		lines = append(lines, "action "+action.Name)
	}
	return lines
}

func commandLines(cmd *cobra.Command) []string {
	if cmd.Hidden {
		return nil
	}
	lines := []string{cmd.CommandPath()}
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		lines = append(lines,
			fmt.Sprintf("%s --%s: %s, default %q", cmd.CommandPath(), f.Name, f.Value.Type(), f.DefValue))
		if f.Shorthand != "" {
			lines = append(lines, fmt.Sprintf("%s -%s is --%s", cmd.CommandPath(), f.Shorthand, f.Name))
		}
	})
	for _, sub := range cmd.Commands() {
		lines = append(lines, commandLines(sub)...)
	}
	return lines
}

func TestWhatWasReleasedIsStillOffered(t *testing.T) {
	const path = "../../testdata/released.txt"
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	released, now := strings.Split(strings.TrimSpace(string(text)), "\n"), offered()
	for _, line := range released {
		if !strings.HasPrefix(line, "#") && !slices.Contains(now, line) {
			t.Errorf("gone or changed: %s", line)
		}
	}
	if *addPromises {
		added := slices.DeleteFunc(now, func(line string) bool { return slices.Contains(released, line) })
		if err := os.WriteFile(path, []byte(strings.Join(append(released, added...), "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
