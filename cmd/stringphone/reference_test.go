package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"stringphone/internal/testrig/manual"
	"stringphone/presets"
)

func TestReferenceOfCommands(t *testing.T) {
	var page strings.Builder
	page.WriteString(`# Commands

<!-- Written by make generate, from cmd/stringphone. -->

This is what ` + "`--help`" + ` prints. ` +
		`A command ends with status 0, with 1 if it failed, or with 2 if its command line was wrong.
`)
	root := newRootCommand()
	commands := append([]*cobra.Command{root}, root.Commands()...)
	for i := 0; i < len(commands); i++ {
		c := commands[i]
		if c.Hidden || c.Name() == "help" {
			continue
		}
		if c != root {
			commands = slices.Insert(commands, i+1, c.Commands()...)
		}
		fmt.Fprintf(&page, "\n## %s\n\n%s\n\n```\n%s\n", c.CommandPath(), cmp.Or(c.Long, c.Short), c.UseLine())
		for _, part := range []string{c.LocalFlags().FlagUsagesWrapped(110), c.Example} {
			if part != "" {
				fmt.Fprintf(&page, "\n%s\n", strings.TrimRight(part, "\n"))
			}
		}
		page.WriteString("```\n")
	}
	manual.Expect(t, "reference/commands.md", page.String())
}

func TestReferenceOfTheBank(t *testing.T) {
	entries, _ := presets.Library{}.List()
	entries = slices.DeleteFunc(entries, func(e presets.Entry) bool { return e.Name == "init" })
	var b strings.Builder
	fmt.Fprintf(&b, `# The factory bank

<!-- Written by make generate, from presets/factory. -->

There are %d presets, and `+"`init`"+`, a blank to start your own from. [Presets](presets.md#the-factory-bank)
gives the rules that they keep.
`, len(entries))
	for _, group := range []struct {
		title, tag string
		follows    bool
	}{{"The voice with keys", "voice", false}, {"The voice alone", "voice", true}, {"Keys", "keys", false}} {
		fmt.Fprintf(&b, "\n## %s\n\n| Preset | Model | How to play it | Macros | Tags |\n|---|---|---|---|---|\n",
			group.title)
		for _, e := range entries {
			p := e.Preset
			if p.Tags[0] == group.tag && slices.Contains(p.Tags, "follow") == group.follows {
				fmt.Fprintf(&b, "| `%s` | %s | %s | %s | %s |\n", e.Name, p.Model(), p.Description,
					strings.Join(p.MacroNames[:], ", "), strings.Join(p.Tags[1:], ", "))
			}
		}
	}
	manual.Expect(t, "reference/bank.md", b.String())
}
