package main

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/sys/unix"

	"stringphone/internal/plugin/child"
	"stringphone/internal/plugin/describe"
	"stringphone/internal/plugin/protocol"
	"stringphone/ui"
)

// addPluginCommands adds the hidden commands that the plug-in starts, and the one that `make plugins` builds it from.
func addPluginCommands(root *cobra.Command) {
	plugin := &cobra.Command{Use: "plugin", Hidden: true}
	plugin.AddCommand(
		&cobra.Command{
			Use: "describe FOLDER", Args: cobra.ExactArgs(1),
			RunE: func(_ *cobra.Command, args []string) error { return describe.Write(args[0], release) },
		},
		newPluginRole("convert VERSION", 1, func(_ context.Context, skin *protocol.Conn, _ []string) error {
			return protocol.Convert(skin)
		}),
		newPluginRole("engine VERSION", 1, func(ctx context.Context, skin *protocol.Conn, _ []string) error {
			context.AfterFunc(ctx, func() { os.Exit(0) }) // it has nothing to save
			return child.Main(ctx, skin)
		}),
		newPluginRole("editor VERSION PARENT TITLE", 3,
			func(ctx context.Context, _ *protocol.Conn, args []string) error {
				parent, err := strconv.ParseUint(args[1], 10, 32)
				if err != nil {
					return err
				}
				return ui.RunEditor(ctx, userLibrary(), os.Stdin, uint32(parent), args[2])
			}),
	)
	root.AddCommand(plugin)
}

// newPluginRole returns a command whose standard input is a socket to the plug-in's skin. It refuses a skin of another
// version, and tells the skin of any failure.
func newPluginRole(use string, words int, serve func(context.Context, *protocol.Conn, []string) error) *cobra.Command {
	return &cobra.Command{
		Use: use, Args: cobra.ExactArgs(words), DisableFlagParsing: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			_ = unix.Prctl(unix.PR_SET_PDEATHSIG, uintptr(syscall.SIGKILL), 0, 0, 0) // the closed socket ends it too
			skin := &protocol.Conn{From: os.Stdin, To: os.Stdin}
			own, err := describe.Version(release)
			if err == nil && own != args[0] {
				err = fmt.Errorf("%s is version %s, but the plug-in is version %s", os.Args[0], own, args[0])
			}
			if err == nil {
				err = serve(cmd.Context(), skin, args)
			}
			if err != nil {
				return skin.Send(protocol.KindProblem, []byte(err.Error()))
			}
			return nil
		},
	}
}
