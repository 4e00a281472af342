package platform

import (
	"errors"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// emptyFolder becomes the folder for temporary files. The clean-up of t.TempDir fails under Wine 8.
func emptyFolder(t *testing.T) string {
	folder, err := os.MkdirTemp("", "platform")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	t.Setenv("TMPDIR", folder)
	t.Setenv("TMP", folder)
	return folder
}

func TestRenameWaitsForAScannerToLetGo(t *testing.T) {
	folder := emptyFolder(t)
	from, to := filepath.Join(folder, "new"), filepath.Join(folder, "old")
	scanned, err := os.Create(to)
	if err := errors.Join(err, os.WriteFile(from, []byte("new"), 0o600)); err != nil {
		t.Fatal(err)
	}
	time.AfterFunc(20*time.Millisecond, func() { _ = scanned.Close() })
	if err := Rename(from, to); err != nil {
		t.Error(err)
	}
}

func TestAScratchFileLeavesNothing(t *testing.T) {
	folder := emptyFolder(t)
	file, err := Scratch()
	if err != nil {
		t.Fatal(err)
	}
	_, err = file.WriteString("sound")
	if err := errors.Join(err, file.Close()); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestTheErrorsAreThoseThatTheSystemGives(t *testing.T) {
	first, err := net.Listen("tcp", "127.0.0.1:0") // Go cannot open a UDP port under Wine 8.
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = first.Close() }()
	if _, err := net.Listen("tcp", first.Addr().String()); !errors.Is(err, ErrAddressInUse) {
		t.Errorf("a port in use gives %v", err)
	}
	name := strings.Repeat("x", 300)
	if runtime.GOOS == "windows" {
		name = "what?.wav"
	}
	if _, err := os.Create(filepath.Join(emptyFolder(t), name)); !errors.Is(err, ErrBadName) {
		t.Errorf("a bad name gives %v", err)
	}
}
