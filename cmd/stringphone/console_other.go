//go:build !windows

package main

import "github.com/spf13/cobra"

// connectConsole has nothing to do where a program inherits its terminal.
func connectConsole(*cobra.Command) (finish func(status int)) { return func(int) {} }
