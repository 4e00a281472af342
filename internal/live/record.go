package live

import (
	"errors"
	"fmt"

	"stringphone/internal/live/link"
	"stringphone/internal/take"
)

// Record starts a take. It is written here and not in the child, so that it
// carries on across a restart. A later failure becomes a notice.
func (c *Client) Record(path string) (err error) {
	if err := take.Check(path); err != nil {
		return err
	}
	c.locked(func() {
		if c.take != nil || c.ctx.Err() != nil {
			err = errors.New("a recording is already running; stop it first")
			return
		}
		t := take.New(c.keyboard.Messages())
		c.take, c.update.Status.Recording, c.update.Status.Recorded = t, path, 0
		c.send(link.Request{Op: link.Record, On: true})
		c.workers.Go(func() { c.writeTake(t, path) })
	})
	return err
}

// Recording reports whether a take is running.
func (c *Client) Recording() (running bool) {
	c.locked(func() { running = c.take != nil })
	return running
}

// StopRecording finishes the files. A notice says where they are.
func (c *Client) StopRecording() { c.locked(c.endTake) }

func (c *Client) endTake() {
	if c.take != nil {
		c.take.End()
		c.take, c.update.Status.Recording = nil, ""
		c.send(link.Request{Op: link.Record})
	}
}

func (c *Client) writeTake(t *take.Take, path string) {
	saved, err := t.Write(path)
	c.locked(func() {
		if c.take == t {
			c.endTake()
		}
		if err != nil {
			c.update.RecordError = err
			c.complain(fmt.Sprintf("the recording has stopped: %v", err))
		} else if saved != "" {
			c.notify(Notice{Text: fmt.Sprintf("recorded %.1f s to %s", t.Length().Seconds(), saved)})
		}
	})
}
