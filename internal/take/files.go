package take

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/file/soundfile"
	"stringphone/internal/live/link"
	"stringphone/midiin"
)

const (
	format = soundfile.S24

	// midiSavePeriod is the most of a MIDI take that a crash loses.
	midiSavePeriod = time.Second
	// midiSaveShare keeps rewriting a very long MIDI take to a twentieth of the time.
	midiSaveShare = 20
)

// files is a take's sound files and its MIDI file.
type files struct {
	path   string
	sound  *soundfile.Writer
	rate   int
	sounds []string // a change of rate begins a new file

	midiPath string
	events   []midiin.Event
	saved    int // events
	nextSave time.Time
}

func (f *files) write(next chunk) (err error) {
	for _, e := range next.events {
		e.Time = max(e.Time, 0)
		if len(f.events) > 0 {
			e.Time = max(e.Time, f.events[len(f.events)-1].Time)
		}
		f.events = append(f.events, e)
	}
	if next.overrun {
		return errors.New("the disk is too slow; choose another")
	}
	if len(next.samples) == 0 {
		return nil
	}
	if next.rate != f.rate {
		if err := f.begin(next.rate); err != nil {
			return err
		}
	}
	if err := f.sound.Write(next.samples); err != nil {
		return err
	}
	if began := time.Now(); began.After(f.nextSave) {
		err = f.saveMIDI()
		f.nextSave = began.Add(max(midiSavePeriod, midiSaveShare*time.Since(began)))
	}
	return err
}

func (f *files) begin(rate int) (err error) {
	path := f.path
	if f.sound != nil {
		if err := f.sound.Commit(); err != nil {
			return err
		}
		path = f.beside(filepath.Ext(path))
	}
	f.sound, err = soundfile.Record(path, rate, link.TakeChannels, format)
	if err == nil {
		f.rate, f.sounds = rate, append(f.sounds, path)
	}
	return err
}

func (f *files) saveMIDI() error {
	if info, err := os.Stat(f.path); len(f.events) == f.saved || err != nil || !info.Mode().IsRegular() {
		return nil
	}
	if f.midiPath == "" {
		f.midiPath = f.beside(".mid")
	}
	f.saved = len(f.events)
	return midiin.WriteFile(f.midiPath, f.events)
}

// close keeps all it can after a failure, and returns the names of the files.
func (f *files) close(failure error) (string, error) {
	if f.sound == nil {
		return "", failure
	}
	midiErr := f.saveMIDI()
	if failure != nil {
		f.sound.Abort()
		return "", fmt.Errorf("%w. What was recorded so far is kept", failure)
	}
	names := f.sounds
	if f.midiPath != "" {
		names = append(names, f.midiPath)
	}
	return strings.Join(names, " and "), errors.Join(f.sound.Commit(), midiErr)
}

// beside returns a free name like the take's, with the given extension.
func (f *files) beside(extension string) string {
	return atomicfile.FreeName(strings.TrimSuffix(f.path, filepath.Ext(f.path)), extension)
}
