package ports

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"stringphone/internal/file/textfile"
	"stringphone/internal/realtime"
)

// Check refuses a name that is plainly a path and can never give MIDI. A device
// or FIFO that is not there yet passes, since it may be plugged in later.
func Check(name string) error {
	if !filepath.IsAbs(name) && !strings.HasPrefix(name, ".") && !strings.EqualFold(filepath.Ext(name), ".mid") {
		return nil
	}
	info, err := os.Stat(name)
	switch {
	case err == nil && !isStream(name):
		return fmt.Errorf("%s is not a MIDI device or a FIFO; to play a MIDI file, use render --midi", name)
	case err == nil && info.Mode()&fs.ModeNamedPipe != 0:
		return nil // a trial opening would wake a waiting writer, and then break its pipe
	case err == nil:
		file, err := openReader(name)
		if errors.Is(err, fs.ErrPermission) {
			return textfile.PathError(name, err)
		} else if err == nil {
			_ = file.Close()
		}
		return nil
	case errors.Is(err, fs.ErrNotExist) && !strings.EqualFold(filepath.Ext(name), ".mid"):
		if _, err := os.Stat(filepath.Dir(name)); err == nil || strings.HasPrefix(name, "/dev/") {
			return nil
		}
	}
	return textfile.PathError(name, err)
}

func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeCharDevice) != 0
}

func rawDevices() []string {
	paths, _ := filepath.Glob("/dev/snd/midiC*D*") // the pattern is well formed
	return paths
}

// stream is a raw device or a FIFO that is being read.
type stream struct {
	path  string
	info  fs.FileInfo
	to    *source
	ended atomic.Bool
}

func openStream(path string, to *source) (*stream, error) {
	file, err := openReader(path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	s := &stream{path: path, info: info, to: to}
	go func() {
		realtime.DedicateMIDIThread()
		s.read(file)
		s.ended.Store(true)
		to.gone()
	}()
	return s, nil
}

func (s *stream) alive() bool {
	info, err := os.Stat(s.path)
	return err == nil && os.SameFile(info, s.info) && !s.ended.Load()
}

func (s *stream) close() { s.ended.Store(true) }

func (s *stream) stopped() bool { return s.to.closed() || s.ended.Load() }
