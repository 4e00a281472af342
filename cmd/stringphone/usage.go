package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"stringphone/internal/file/textfile"
)

// maxTypos is how many letters may be wrong in a word that still gets a suggestion.
const maxTypos = 2

// usageError is a mistake in the command line itself.
type usageError struct{ error }

// noArgs refuses any argument, with advice on what to write instead.
func noArgs(advice string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) > 0 {
			return fmt.Errorf("unexpected argument %q; %s", args[0], advice)
		}
		return nil
	}
}

// flagsOnly is the advice for a command that takes flags and no arguments.
const flagsOnly = "this command takes none"

// oneArg requires exactly one argument, which its errors describe as what.
func oneArg(what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return fmt.Errorf("name %s", what)
		case len(args) > 1:
			return fmt.Errorf("name only %s; put quotes around a name with spaces", what)
		}
		return nil
	}
}

// explainFlag rewrites pflag's errors so that they say what to type instead.
func explainFlag(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		flag := invalid.GetFlag()
		advice := map[string]string{
			"int":     "use a whole number, with no unit",
			"float64": "use a number, with a point for decimals and no unit",
			"bool":    "it takes no value",
		}[flag.Value.Type()]
		if advice != "" {
			return fmt.Errorf("--%s %s: %s", flag.Name, invalid.GetValue(), advice)
		}
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		word, dashes := unknown.GetSpecifiedName(), "--"
		if letters := unknown.GetSpecifiedShortnames(); letters != "" {
			word, dashes = letters, "-"
		}
		if near := nearestFlag(cmd, word); near != "" {
			return fmt.Errorf("unknown flag %s%s; did you mean --%s?", dashes, word, near)
		}
	}
	return err
}

// nearestFlag returns the flag that word abbreviates or misspells, or "".
func nearestFlag(cmd *cobra.Command, word string) string {
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	if i := slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(name, word) }); i >= 0 {
		return names[i]
	}
	if near := textfile.Nearest(word, names); levenshtein.ComputeDistance(word, near) <= min(maxTypos, len(word)/2) {
		return near
	}
	return ""
}
