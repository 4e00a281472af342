package soundfile

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// fillDisk lets no file of this process grow past a size until the test ends.
func fillDisk(t *testing.T, size uint64) {
	var old syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &old))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: size, Max: old.Max}))
	t.Cleanup(func() { must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &old)) })
}

func TestFullDiskIsAnErrorThatLosesNothing(t *testing.T) {
	const room = 1 << 20 // The test's own log must fit in these bytes too.
	noise, random := make([]float32, 2*4800), rand.New(rand.NewPCG(1, 1))
	for i := range noise {
		noise[i] = random.Float32() - 0.5
	}
	overfill := func(w *Writer, err error) {
		must(t, err)
		for i := 0; i < 1000 && err == nil; i++ {
			err = w.Write(noise)
		}
		if err := w.Commit(); err == nil || !strings.Contains(err.Error(), "too large") {
			t.Errorf("%s: %v", w.path, err)
		}
	}
	fillDisk(t, room)
	for _, name := range []string{"a.wav", "a.flac", "a.aiff", "a.ogg"} {
		path := save(t, name, 48000, 2, S24, noise)
		old := content(t, path)
		overfill(Create(path, 48000, 2, S24))
		if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 || !bytes.Equal(old, content(t, path)) {
			t.Errorf("%s: the folder holds %v", name, files)
		}
		path = filepath.Join(t.TempDir(), name)
		overfill(Record(path, 48000, 2, S24))
		if got, _ := load(t, path, 48000); len(got) < room/6*9/10 {
			t.Errorf("%s: the take kept %d frames", name, len(got))
		}
	}
}

func TestPipesCarryAWholeFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	want, done := tone(48000, 1, 100000), make(chan error, 1)
	go func() {
		w, err := Create(path, 48000, 1, F32)
		if err == nil {
			_ = w.Write(want) // Commit repeats any error
			err = w.Commit()
		}
		done <- err
	}()
	if got, _ := load(t, path, 48000); len(got) != len(want) || worstError(got, want) != 0 {
		t.Errorf("%d samples came through", len(got))
	}
	must(t, <-done)
}

func TestFFmpegDecodesWhatCameThroughAPipe(t *testing.T) {
	m4a, path := encoded(t, "a.m4a"), filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	go func() { _ = os.WriteFile(path, m4a, 0o600) }()
	expectTone(t, path, 1, 0.03, "")
}
