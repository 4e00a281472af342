package client

import (
	"context"
	"errors"
	"time"

	"stringphone/internal/live"
	"stringphone/internal/plugin/protocol"
)

// capture fills a clip from the plug-in's input.
type capture struct {
	live.Clip
	filled int // bytes
	full   chan struct{}
}

// add returns the progress.
func (p *capture) add(samples []byte) float64 {
	room := protocol.SampleBytes(p.Samples)
	added := copy(room[p.filled:], samples)
	p.filled += added
	if added > 0 && p.filled == len(room) {
		close(p.full)
	}
	return float64(p.filled) / float64(len(room))
}

// Capture waits for so much sound from the plug-in's input. Status.Listened shows its progress.
func (c *Client) Capture(ctx context.Context, length time.Duration) (live.Clip, error) {
	const grace = 10 * time.Second
	c.mu.Lock()
	rate := c.update.Status.Rate
	frames := max(int(length.Seconds()*float64(rate)), 1)
	p := &capture{Clip: live.Clip{Rate: rate, Samples: make([]float32, frames)}, full: make(chan struct{})}
	c.capture, c.update.Status.Listening, c.update.Status.Listened = p, live.ToObject, 0
	c.mu.Unlock()
	defer func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.capture == p {
			c.capture, c.update.Status.Listening = nil, live.NotListening
		}
	}()
	select {
	case <-p.full:
		return p.Clip, nil
	case <-ctx.Done():
		return live.Clip{}, ctx.Err()
	case <-time.After(length + grace):
		return live.Clip{}, errors.New("the host stopped running StringPhone")
	}
}
