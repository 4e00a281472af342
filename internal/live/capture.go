package live

import (
	"context"
	"errors"
	"fmt"
	"time"

	"stringphone/internal/live/link"
	"stringphone/internal/settings"
)

const (
	maxCapture = time.Minute
	// captureGrace is how much longer than its length a capture may take.
	captureGrace = 10 * time.Second
)

// capture gathers the microphone. Its methods run under the client's lock.
type capture struct {
	length time.Duration
	clip   Clip
	done   chan error
}

// add returns the progress.
func (p *capture) add(r *link.Report) float64 {
	if r.State.NoMic != "" {
		p.end(fmt.Errorf("nothing can be heard: %s", r.State.NoMic))
	}
	if r.State.Rate != p.clip.Rate {
		p.clip = Clip{Rate: r.State.Rate}
	}
	wanted := max(int(p.length.Seconds()*float64(p.clip.Rate)), 1)
	p.clip.Samples = append(p.clip.Samples, r.Mic[:min(len(r.Mic), wanted-len(p.clip.Samples))]...)
	if len(p.clip.Samples) == wanted {
		p.end(nil)
	}
	return float64(len(p.clip.Samples)) / float64(wanted)
}

func (p *capture) end(err error) {
	select {
	case p.done <- err:
	default:
	}
}

// Capture waits for so much sound from the microphone, a minute at most.
// Status.Listened shows its progress.
func (c *Client) Capture(ctx context.Context, length time.Duration) (Clip, error) {
	return c.listen(ctx, ToObject, length)
}

func (c *Client) listen(ctx context.Context, purpose Listening, length time.Duration) (clip Clip, err error) {
	p := &capture{length: min(length, maxCapture), done: make(chan error, 1)}
	c.locked(func() {
		if c.capture != nil {
			err = errors.New("the microphone is already being listened to; wait until that has finished")
			return
		}
		c.capture, c.update.Status.Listening, c.update.Status.Listened = p, purpose, 0
		c.send(link.Request{Op: link.Listen, On: true})
	})
	if err != nil {
		return Clip{}, err
	}
	select {
	case err = <-p.done:
	case <-ctx.Done():
		err = ctx.Err()
	case <-c.ctx.Done():
		err = c.ctx.Err()
	case <-time.After(p.length + captureGrace):
		err = errors.New("the microphone gives no sound; check that it is connected")
	}
	c.locked(func() {
		c.capture, c.update.Status.Listening, c.update.Status.Listened = nil, NotListening, 0
		if err == nil {
			clip = p.clip
		}
		c.send(link.Request{Op: link.Listen})
	})
	return clip, err
}

// Listen starts a silent client for its microphone, or says why there is none.
func Listen(ctx context.Context, s settings.Settings) (*Client, error) {
	s.MIDI = settings.MIDI{Inputs: []string{settings.None}}
	s.Master = settings.MasterParam().Min
	c := Start(Options{Settings: s, Strict: true, Unwatched: true})
	err := c.Await(ctx)
	if noMic := c.Poll().Status.NoMic; err == nil && noMic != "" {
		err = errors.New(noMic)
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Capture records from the microphone with no instrument running. It calls
// listening when the recording begins.
func Capture(ctx context.Context, s settings.Settings, length time.Duration, listening func()) (Clip, error) {
	c, err := Listen(ctx, s)
	if err != nil {
		return Clip{}, err
	}
	defer c.Close()
	listening()
	return c.Capture(ctx, length)
}
