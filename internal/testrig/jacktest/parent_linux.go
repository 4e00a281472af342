package jacktest

import (
	"os/exec"
	"syscall"
)

// endWithParent leaves nothing behind when a test panics or times out.
func endWithParent(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM} }
