//go:build !linux

package main

import "github.com/spf13/cobra"

// addPluginCommands adds nothing, since the plug-in is built only for Linux.
func addPluginCommands(*cobra.Command) {}
