package ui

import (
	"fmt"

	"stringphone/internal/command"
	"stringphone/internal/live"
)

// perform does what pedals, program changes and OSC have asked of the window. None of it asks a question, since the
// player may be far from the screen.
func (w *window) perform(u live.Update) {
	if u.Open != "" {
		w.openWithoutAsking(u.Open)
	}
	for _, action := range u.Actions {
		switch action {
		case command.NextPreset:
			w.stepWithoutAsking(1)
		case command.PreviousPreset:
			w.stepWithoutAsking(-1)
		case command.Record:
			w.toggleRecording()
		}
	}
}

func (w *window) openWithoutAsking(name string) (opened bool) {
	entry, err := w.catalog.Library.Open(name)
	if err != nil {
		w.complain(fmt.Errorf("the preset was not changed: %w", err))
		return false
	}
	w.loadWithoutAsking(entry)
	return true
}

// stepWithoutAsking goes through the Perform page's running order, and passes over what does not open.
func (w *window) stepWithoutAsking(direction int) {
	_, names := w.runningOrder()
	row := w.nextRow(names, direction)
	for range names {
		opened := w.openWithoutAsking(names[row])
		if opened {
			w.lastRow = row
			return
		}
		row = (row + direction + len(names)) % len(names)
	}
}
