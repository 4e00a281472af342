package main

import (
	"os"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// progress is a bar on standard error, drawn only if that is a terminal.
type progress struct {
	cmd     *cobra.Command
	label   string
	visible bool
	percent int
}

const progressWidth = 25 // characters

func newProgress(cmd *cobra.Command, label string) *progress {
	file, ok := cmd.ErrOrStderr().(*os.File)
	return &progress{cmd: cmd, label: label, visible: ok && term.IsTerminal(int(file.Fd())), percent: -1}
}

// show draws the bar at a fraction from 0 to 1.
func (p *progress) show(share float64) {
	if percent := int(100 * min(share, 1)); p.visible && percent != p.percent {
		p.percent = percent
		bar := strings.Repeat("=", percent*progressWidth/100)
		p.cmd.PrintErrf("\r%s [%-*s] %3d%%", p.label, progressWidth, bar, percent)
	}
}

func (p *progress) clear() {
	if p.percent >= 0 {
		// Spaces, since a Windows console would print an escape sequence as it stands.
		p.cmd.PrintErrf("\r%*s\r", utf8.RuneCountInString(p.label)+progressWidth+len(" [] 100%"), "")
	}
}
