package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

const release = "1.0.0"

// commit is set by the Makefile, for builds in which Go does not record it.
var commit string

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version and the commit",
		Example: "  stringphone version",
		Args:    noArgs(flagsOnly),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return output(cmd, version())
		},
	}
}

// addVersionFlag declares the flag itself, or cobra would take -v for it too.
func addVersionFlag(root *cobra.Command) {
	root.Flags().Bool("version", false, "print the version and the commit")
	root.Version = version()
	root.SetVersionTemplate("{{.Version}}")
}

func version() string {
	return fmt.Sprintf("stringphone %s (commit %s, %s, %s/%s)\n",
		release, builtFrom(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func builtFrom() string {
	info, ok := debug.ReadBuildInfo()
	if commit != "" || !ok {
		return cmp.Or(commit, "unknown")
	}
	revision, dirty := "not recorded by this build", ""
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			revision = fmt.Sprintf("%.12s", setting.Value)
		} else if setting.Key == "vcs.modified" && setting.Value == "true" {
			dirty = "-dirty"
		}
	}
	return revision + dirty
}
