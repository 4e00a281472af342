package platform

import (
	"crypto/rand"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

// These are the system's errors, for errors.Is. Windows never returns those of the package syscall.
const (
	ErrDiskFull       = windows.ERROR_DISK_FULL
	ErrBadName        = windows.ERROR_INVALID_NAME
	ErrAddressInUse   = windows.WSAEADDRINUSE
	ErrForeignAddress = windows.WSAEADDRNOTAVAIL
)

// Rename is os.Rename, with half a second's patience. Windows refuses while another program has
// either file open, as a virus scanner or the search index has for a moment after each write.
func Rename(from, to string) error {
	const longestPause = 256 * time.Millisecond
	for pause := time.Millisecond; ; pause *= 2 {
		err := os.Rename(from, to)
		held := errors.Is(err, windows.ERROR_ACCESS_DENIED) || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
		if !held || pause > longestPause {
			return err
		}
		time.Sleep(pause)
	}
}

// Scratch creates a temporary file that is gone once it is closed or the process ends.
func Scratch() (*os.File, error) {
	name := filepath.Join(os.TempDir(), "stringphone-"+rand.Text())
	return os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
}

// HideChild keeps a child off this process's console, and from opening one. Every process on a
// console gets its Ctrl-C and its closing, and the child would end before its parent had finished.
func HideChild(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW | windows.CREATE_NEW_PROCESS_GROUP}
}
