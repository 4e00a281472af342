package ui

import (
	"fmt"
	"strings"

	"stringphone/internal/command"
	"stringphone/internal/live"
	"stringphone/ui/internal/session"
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

// stepWithoutAsking goes through the list of programs, or without one through the presets shown.
func (w *window) stepWithoutAsking(direction int) {
	names := w.machine.MIDI.Programs
	if len(names) == 0 {
		w.openWithoutAsking(session.Origin(w.catalog.Neighbour(w.doc.Origin(), direction)))
		return
	}
	isCurrent := func(name string) bool { return name == w.doc.Origin() || strings.EqualFold(name, w.programName()) }
	w.stepper.Step(names, direction, isCurrent, w.openWithoutAsking)
}
