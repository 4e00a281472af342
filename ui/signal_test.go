//go:build linux

package ui

import (
	"syscall"
	"testing"

	"stringphone/internal/testrig/jacktest"
)

// Fyne ends its event loop by itself on SIGINT and SIGTERM, whether or not the window's context has ended.
// The rig checks for an exit status of 0, which comes only after the session and the take are saved.
func TestASignalClosesTheWindowInGoodOrder(t *testing.T) {
	for name, signal := range map[string]syscall.Signal{
		"only Fyne sees it": syscall.SIGTERM, "both see it": syscall.SIGINT, "only the context sees it": syscall.SIGHUP,
	} {
		t.Run(name, func(t *testing.T) {
			d := &realWindow{Rig: jacktest.Start(t), t: t}
			startX(t, d.Rig)
			listenToFIFO(t, "talkbox")
			t.Setenv("HOME", t.TempDir()) // for the take
			w := d.startProbed()
			d.Await(jacktest.Left)
			d.do("keydown h key ctrl+r") // The note keeps the window drawing.
			w.awaitText("0:0")
			if err := w.process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			d.Until("the window to close", func() bool { return findWindow("StringPhone") == "" })
		})
	}
}
