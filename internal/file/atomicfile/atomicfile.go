// Package atomicfile replaces a file only once its new content is complete.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"stringphone/internal/file/textfile"
	"stringphone/internal/platform"
)

// writable masks the write permission of owner, group and others.
const writable = 0o222

// File is a temporary file that takes the place of its target on Commit.
type File struct {
	*os.File
	target string
	direct bool // The target is a device or a pipe, which is written in place.
	done   bool
}

// Create starts a new version of path. A symbolic link is followed, and an
// existing file keeps its permissions; a read-only one is refused. Defer Abort,
// and call Commit on success.
func Create(path string) (*File, error) {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	old, err := os.Stat(path)
	exists := err == nil
	if errors.Is(err, platform.ErrBadName) { // The temporary name is short, so only the rename would find this.
		return nil, fmt.Errorf("cannot write %w", textfile.PathError(path, err))
	}
	if exists && old.IsDir() {
		return nil, fmt.Errorf("%s is a folder; give the name of a file", path)
	}
	f := &File{target: path, direct: exists && !old.Mode().IsRegular()}
	if exists && old.Mode().Perm()&writable == 0 {
		return nil, f.explain(fs.ErrPermission) // A rename would ignore the file's permissions.
	}
	if f.direct {
		f.File, err = os.OpenFile(path, os.O_WRONLY, 0)
	} else {
		name := filepath.Join(filepath.Dir(path), ".stringphone-"+rand.Text()[:10]+".tmp")
		f.File, err = os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	}
	if err != nil {
		return nil, f.explain(err)
	}
	if exists && !f.direct {
		_ = f.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	return f, nil
}

// Commit flushes the content to the disk and puts it in place.
func (f *File) Commit() error {
	defer f.Abort()
	var err error
	if f.direct {
		err = f.Close()
	} else {
		err = errors.Join(f.Sync(), f.Close())
	}
	if err == nil && !f.direct {
		err = platform.Rename(f.Name(), f.target)
	}
	if err != nil {
		return f.explain(err)
	}
	f.done = true
	return nil
}

// Abort drops the new content. After Commit it does nothing.
func (f *File) Abort() {
	if f.done {
		return
	}
	f.done = true
	_ = f.Close()
	if !f.direct {
		_ = os.Remove(f.Name())
	}
}

func (f *File) explain(err error) error {
	return fmt.Errorf("cannot write %w", textfile.PathError(f.target, err))
}

// Write replaces path with data.
func Write(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Abort()
	if _, err := f.Write(data); err != nil {
		return f.explain(err)
	}
	return f.Commit()
}

// Check returns the error that Create would, and leaves nothing behind. Call it before work that takes long.
// It does not open a pipe, because the reader would take the closing for the end.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		return nil
	}
	f, err := Create(path)
	if err == nil {
		f.Abort()
	}
	return err
}

// FreeName returns stem+extension or, if that is taken, the first of stem-2,
// stem-3 and so on that is not.
func FreeName(stem, extension string) string {
	name := stem + extension
	for n := 2; ; n++ {
		if _, err := os.Lstat(name); err != nil {
			return name
		}
		name = fmt.Sprintf("%s-%d%s", stem, n, extension)
	}
}

// SetAside renames a file that cannot be read, so that the next save does not
// destroy it, and returns its new name. It never replaces a file that was set aside before.
func SetAside(path string) (string, error) {
	aside := FreeName(path+".damaged", "")
	return aside, platform.Rename(path, aside)
}
