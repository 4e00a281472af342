package main

import (
	"cmp"
	"fmt"
	"path/filepath"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/render"
	"stringphone/midiin"
)

// checkMIDIOut refuses a --midi-out that would replace another of the command's files, or cannot be written.
func (f *renderFlags) checkMIDIOut() error {
	if f.midiOut == "" {
		return nil
	}
	notes, _ := filepath.Abs(f.midiOut)
	if sound, _ := filepath.Abs(f.output); sound == notes {
		return usageError{fmt.Errorf("-o and --midi-out both name %s; give each a file of its own", f.midiOut)}
	}
	others := append(f.inputs(), f.output)
	return cmp.Or(checkOutput("--midi-out", f.midiOut, others...), atomicfile.Check(f.midiOut))
}

// collectNotes gathers what a job plays, and returns a function that writes it to --midi-out, if that is given.
func (f *renderFlags) collectNotes(job render.Job) (write func() error) {
	if f.midiOut == "" {
		return func() error { return nil }
	}
	var events []midiin.Event
	job.Engine.Listen(func(frame int64, m midiin.Message) {
		events = append(events, midiin.Event{Time: float64(frame) / float64(job.Rate), Message: m})
	})
	return func() error { return midiin.WriteFile(f.midiOut, events) }
}
