package live

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"stringphone/internal/file/soundfile"
	"stringphone/internal/live/held"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

// takeQueue is how many reports may wait for a slow disk: about a minute's.
const takeQueue = 2048

// take is a recording in progress. It is written here and not in the child, so
// that it outlives a restart. Its methods run under the client's lock.
type take struct {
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

// Record starts to write what is heard to a sound file, and what is played to a
// MIDI file of the same name ending in .mid, or of a numbered name if that
// exists. Both stay readable whatever happens, and carry on across a restart.
// A later failure becomes a notice.
func (c *Client) Record(path string) (err error) {
	if err := CheckRecord(path); err != nil {
		return err
	}
	c.edit(func() {
		if c.take != nil || c.ctx.Err() != nil {
			err = errors.New("a recording is already running; stop it first")
			return
		}
		t := &take{chunks: make(chan chunk, takeQueue)}
		for _, m := range c.keyboard.Messages() {
			t.pending = append(t.pending, midiin.Event{Message: m})
		}
		c.take, c.news.Status.Recording, c.news.Status.Recorded = t, path, 0
		c.send(link.Request{Op: link.Record, On: true})
		c.workers.Go(func() { c.writeTake(t, path) })
	})
	return err
}

// CheckRecord finds out whether Record could write to path, and changes nothing.
func CheckRecord(path string) error {
	if strings.EqualFold(filepath.Ext(path), ".mid") {
		return fmt.Errorf("%s: give the name of the sound file, such as take.wav; the MIDI file goes beside it", path)
	}
	if info, err := os.Stat(path); err == nil && info.Mode()&os.ModeNamedPipe != 0 {
		return fmt.Errorf("%s is a pipe; record to a file", path)
	}
	trial, err := soundfile.Create(path, settings.MinRate, link.TakeChannels, takeFormat)
	if err == nil {
		trial.Abort()
	}
	return err
}

// StopRecording finishes the files. A notice says where they are.
func (c *Client) StopRecording() { c.edit(c.endTake) }

func (c *Client) endTake() {
	if t := c.take; t != nil {
		t.releaseKeys()
		t.push(chunk{})
		close(t.chunks)
		c.take, c.news.Status.Recording = nil, ""
		c.send(link.Request{Op: link.Record})
	}
}

func (t *take) add(r *link.Report) {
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

func (t *take) play(at float64, m midiin.Message) {
	t.keys.Follow(m)
	t.pending = append(t.pending, midiin.Event{Time: at, Message: m})
}

func (t *take) releaseKeys() {
	t.keys.Release(func(m midiin.Message) {
		t.pending = append(t.pending, midiin.Event{Time: t.length.Seconds(), Message: m})
	})
}

func (t *take) push(next chunk) {
	next.events, next.overrun = t.pending, t.overrun
	select {
	case t.chunks <- next:
		t.pending = nil
	default:
		t.overrun = true
	}
}

func (c *Client) writeTake(t *take, path string) {
	files := takeFiles{path: path}
	var err error
	for next := range t.chunks {
		if err = files.write(next); err != nil {
			break
		}
	}
	saved, err := files.close(err)
	c.edit(func() {
		if c.take == t {
			c.endTake()
		}
		if err != nil {
			c.news.RecordError = err
			c.complain(fmt.Sprintf("the recording has stopped: %v", err))
		} else if saved != "" {
			c.notify(Notice{Text: fmt.Sprintf("recorded %.1f s to %s", t.length.Seconds(), saved)})
		}
	})
}
