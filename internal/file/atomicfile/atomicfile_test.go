package atomicfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestTheOldFileStaysUntilCommit(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	if os.WriteFile(path, []byte("old"), 0o600) != nil || os.Symlink(path, link) != nil {
		t.Fatal("cannot set up")
	}
	f, err := Create(link)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := f.WriteString("half"); err != nil || content(t, path) != "old" {
		t.Errorf("in mid-save the file holds %q: %v", content(t, path), err)
	}
	f.Abort()
	if err := Check(link); err != nil || content(t, path) != "old" {
		t.Errorf("after a check the file holds %q: %v", content(t, path), err)
	}
	if err := Write(link, []byte("new")); err != nil || content(t, path) != "new" {
		t.Errorf("after a save through a link the file holds %q: %v", content(t, path), err)
	}
	left, _ := os.ReadDir(dir)
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 || len(left) != 2 {
		t.Errorf("mode %v, files %v: %v", info.Mode(), left, err)
	}
}

func TestRefusalsNameTheTarget(t *testing.T) {
	dir := t.TempDir()
	readOnly := filepath.Join(dir, "precious")
	if err := os.WriteFile(readOnly, []byte("old"), 0o444); err != nil {
		t.Fatal(err)
	}
	tooLong := dir + strings.Repeat("x", 300)
	for _, path := range []string{dir, readOnly, filepath.Join(dir, "missing", "file"), tooLong} {
		if Check(path) == nil {
			t.Errorf("%s passed the check", path)
		}
		err := Write(path, nil)
		if err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
			t.Errorf("%s: %v", path, err)
		}
	}
}
