package ui

import (
	"fmt"

	"stringphone/internal/take"
)

// recordings returns the folder for recordings.
func (w *window) recordings() string {
	if w.view.Recordings != "" {
		return w.view.Recordings
	}
	return take.DefaultFolder()
}

func (w *window) toggleRecording() {
	if w.status.Recording != "" {
		w.sound.StopRecording()
		return
	}
	path, err := take.NewPath(w.recordings())
	if err != nil {
		w.complain(fmt.Errorf("%w. Settings can choose another folder", err))
		return
	}
	w.complain(w.sound.Record(path))
}
