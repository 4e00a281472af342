package ui

import (
	"fmt"

	"stringphone/ui/internal/dialogs"
)

// snapshot identifies the state that autosave writes, so that a change can be detected.
type snapshot struct {
	revision int
	view     string
}

func (w *window) snapshot() snapshot { return snapshot{w.doc.Revision, w.view.Text()} }

// autosave saves the sound and the view once they have not changed for autosaveDelay, so that a
// crash loses little. It reports a failure once, until a save has worked again.
func (w *window) autosave() {
	pace := &w.pace
	if size := w.root.Size(); !size.IsZero() && !w.frame.FullScreen() {
		w.view.Width, w.view.Height = int(size.Width), int(size.Height)
	}
	w.view.Track = w.track.Bookmark()
	if now := w.snapshot(); now != pace.seen {
		pace.seen, pace.seenAt = now, pace.now
	} else if now != pace.saved && pace.now-pace.seenAt >= autosaveDelay {
		err := w.saveSession()
		if !pace.saveFailed {
			w.complain(err)
		}
		pace.saved, pace.saveFailed = now, err != nil
	}
}

func (w *window) saveSession() error {
	if err := w.store.Save(w.doc, w.view); err != nil {
		return fmt.Errorf("this sound will not be remembered: %w", err)
	}
	return nil
}

// quit closes the window. It asks about unsaved changes to the sound only if they cannot be
// autosaved.
func (w *window) quit() {
	leave := func() { w.track.UnlessUnsaved(w.frame.Close) }
	remembered := w.store.Dir != "" && w.saveSession() == nil
	if remembered || w.doc.Edited() == nil {
		leave()
		return
	}
	w.dialogs.Ask("Quit without saving the sound?",
		"StringPhone cannot write to its own folder, so your changes will be forgotten.",
		dialogs.Answer{Label: "Export…", Do: w.exportPreset}, dialogs.Answer{Label: "Quit anyway", Do: leave})
}
