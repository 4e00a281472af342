//go:build !windows

package platform

import (
	"os"
	"os/exec"
	"syscall"
)

// These are the system's errors, for errors.Is.
const (
	ErrDiskFull       = syscall.ENOSPC
	ErrBadName        = syscall.ENAMETOOLONG
	ErrAddressInUse   = syscall.EADDRINUSE
	ErrForeignAddress = syscall.EADDRNOTAVAIL
)

// Rename is os.Rename.
func Rename(from, to string) error { return os.Rename(from, to) }

// Scratch creates a temporary file that is gone once it is closed or the process ends.
func Scratch() (*os.File, error) {
	file, err := os.CreateTemp("", "stringphone-*")
	if err == nil {
		_ = os.Remove(file.Name()) // It serves even if it cannot be removed.
	}
	return file, err
}

// HideChild does nothing on this system.
func HideChild(*exec.Cmd) {}
