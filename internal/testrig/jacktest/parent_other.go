//go:build unix && !linux

package jacktest

import "os/exec"

func endWithParent(*exec.Cmd) {}
