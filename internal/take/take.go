// Package take records live play: what is heard to a sound file, and what is
// played to a MIDI file of the same name ending in .mid, or of a numbered name if
// that exists. Both stay readable whatever happens.
package take

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"stringphone/internal/control/held"
	"stringphone/internal/file/soundfile"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

// queueLength is how many reports may wait for a slow disk: about a minute's.
const queueLength = 2048

// Take is a recording in progress. Write runs on a goroutine of its own. Call
// the other methods one at a time.
type Take struct {
	chunks  chan chunk
	length  time.Duration
	pending []midiin.Event // not yet in a chunk
	keys    held.Keys
	overrun bool
}

type chunk struct {
	rate    int
	samples []float32
	events  []midiin.Event
	overrun bool // earlier chunks were lost
}

// New starts a take whose MIDI file begins with the keyboard's setup.
func New(setup []midiin.Message) *Take {
	t := &Take{chunks: make(chan chunk, queueLength)}
	for _, m := range setup {
		t.play(0, m)
	}
	return t
}

// Check finds out whether a take could be written to path, and changes nothing.
func Check(path string) error {
	if strings.EqualFold(filepath.Ext(path), ".mid") {
		return fmt.Errorf("%s: give the name of the sound file, such as take.wav; the MIDI file goes beside it", path)
	}
	if info, err := os.Stat(path); err == nil && info.Mode()&os.ModeNamedPipe != 0 {
		return fmt.Errorf("%s is a pipe; record to a file", path)
	}
	trial, err := soundfile.Create(path, settings.MinRate, link.TakeChannels, format)
	if err == nil {
		trial.Abort()
	}
	return err
}

// Length is the time recorded so far.
func (t *Take) Length() time.Duration { return t.length }

// End releases the keys, and lets Write finish.
func (t *Take) End() {
	t.ReleaseKeys()
	t.push(chunk{})
	close(t.chunks)
}

// Add takes the sound and the MIDI of a report.
func (t *Take) Add(r *link.Report) {
	rate := float64(r.State.Rate)
	if rate == 0 {
		return
	}
	for _, played := range r.Played {
		t.play(t.length.Seconds()+float64(played.Frame-r.TakeFrame)/rate, played.Message)
	}
	if len(r.Take) > 0 {
		t.length += time.Duration(float64(len(r.Take)/link.TakeChannels) / rate * float64(time.Second))
		t.push(chunk{rate: r.State.Rate, samples: r.Take})
	}
}

func (t *Take) play(at float64, m midiin.Message) {
	t.keys.Follow(m)
	t.pending = append(t.pending, midiin.Event{Time: at, Message: m})
}

// ReleaseKeys ends every note in the MIDI file.
func (t *Take) ReleaseKeys() {
	t.keys.Release(func(m midiin.Message) {
		t.pending = append(t.pending, midiin.Event{Time: t.length.Seconds(), Message: m})
	})
}

func (t *Take) push(next chunk) {
	next.events, next.overrun = t.pending, t.overrun
	select {
	case t.chunks <- next:
		t.pending = nil
	default:
		t.overrun = true
	}
}

// Write writes the files until End or a failure, and returns their names.
func (t *Take) Write(path string) (saved string, err error) {
	f := files{path: path}
	for next := range t.chunks {
		err = f.write(next)
		if err != nil {
			break
		}
	}
	return f.close(err)
}
