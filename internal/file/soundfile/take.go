package soundfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"stringphone/internal/platform"
)

// Record starts a live take. It is Create, except that the file is playable
// after every Write, so that a crash, a full disk or Abort keeps what was
// written. If path exists, the take grows beside it as NAME-take1.EXT, and
// replaces it only on Commit.
func Record(path string, rate, channels int, format Format) (*Writer, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return Create(path, rate, channels, format)
	}
	t, err := newTake(path)
	if err != nil {
		return nil, explainWrite(path, err)
	}
	w, err := newWriter(path, t, t.File, rate, channels, format)
	if err != nil {
		return nil, err
	}
	w.path = t.Name()
	return w, nil
}

// take is a file that is never deleted once it holds sound.
type take struct {
	*os.File
	path           string // This is its name after Commit.
	hasSound, done bool
}

func newTake(path string) (*take, error) {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	name, extension := path, filepath.Ext(path)
	for n := 1; ; n++ {
		file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
		if !errors.Is(err, fs.ErrExist) {
			return &take{File: file, path: path}, err
		}
		name = fmt.Sprintf("%s-take%d%s", strings.TrimSuffix(path, extension), n, extension)
	}
}

func (t *take) Commit() error {
	t.done = true
	err := errors.Join(t.Sync(), t.Close())
	if err == nil && t.Name() != t.path {
		err = platform.Rename(t.Name(), t.path)
	}
	if err != nil {
		return fmt.Errorf("%w; the take is in %s", explainWrite(t.path, err), t.Name())
	}
	return nil
}

func (t *take) Abort() {
	if t.done {
		return
	}
	t.done = true
	_ = t.Close()
	if !t.hasSound {
		_ = os.Remove(t.Name())
	}
}
