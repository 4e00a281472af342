package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/file/textfile"
	"stringphone/internal/file/userdir"
)

// recordings returns the folder for recordings.
func (w *window) recordings() string {
	if w.view.Recordings != "" {
		return w.view.Recordings
	}
	return filepath.Join(userdir.Music(), "StringPhone")
}

func (w *window) toggleRecording() {
	if w.status.Recording != "" {
		w.sound.StopRecording()
		return
	}
	folder := w.recordings()
	if err := os.MkdirAll(folder, 0o755); err != nil {
		w.complain(fmt.Errorf("cannot record in %w. Settings can choose another folder", textfile.PathError(folder, err)))
		return
	}
	stem := filepath.Join(folder, time.Now().Format("take-2006-01-02-150405"))
	w.complain(w.sound.Record(atomicfile.FreeName(stem, ".wav")))
}
