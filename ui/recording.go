package ui

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/internal/file/textfile"
	"stringphone/internal/take"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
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

// recordingsName returns the last part of the folder for recordings.
func (w *window) recordingsName() string { return filepath.Base(w.recordings()) }

func (w *window) newRecordButton() *control.Button {
	const help = "Record what you play to a WAV and a MIDI file (Ctrl+R)."
	return w.button("", help, w.toggleRecording).With(func(f *control.Face) {
		f.Text, f.Icon, f.Tint, f.Lit = "Record", theme.MediaRecordIcon(), theme.ColorNameError, look.Clear
		if w.status.Recording != "" {
			f.Text, f.Icon, f.Lit = look.Clock(w.status.Recorded.Seconds()), theme.MediaStopIcon(), look.Alarm
		}
	})
}

// newTakeMenu returns a button that plays or shows the last take.
func (w *window) newTakeMenu(text string) *control.Button {
	return control.NewMenu(w.hub, text, "Play the last take, or show it in its folder.", func() []*fyne.MenuItem {
		return []*fyne.MenuItem{
			fyne.NewMenuItem("Play "+filepath.Base(w.lastTake), func() { w.reveal(w.lastTake) }),
			fyne.NewMenuItem("Show its folder", func() { w.reveal(filepath.Dir(w.lastTake)) }),
		}
	}).With(enabled(func() bool { return w.lastTake != "" }))
}

// reveal opens a file or a folder in the desktop's own program for it.
func (w *window) reveal(path string) {
	absolute, err := filepath.Abs(path)
	if err == nil {
		_, err = os.Stat(absolute)
	}
	if err != nil {
		w.complain(fmt.Errorf("cannot open %w", textfile.PathError(path, err)))
		return
	}
	link := &url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/")}
	if err := w.openURL(link); err != nil {
		w.complain(fmt.Errorf("the desktop has no program to open %s: %w", path, err))
	}
}
