package live

import (
	"context"

	"stringphone/internal/live/link"
	"stringphone/internal/settings"
)

// ListDevices returns what is connected now.
func ListDevices(ctx context.Context) (*Devices, error) { return listDevices(ctx, "") }

func listDevices(ctx context.Context, program string) (*Devices, error) {
	defaults := &settings.Settings{Audio: settings.Default().Audio}
	answer, err := ask(ctx, program, link.Request{Op: link.List, Settings: defaults})
	if err != nil {
		return nil, err
	}
	if answer.Devices == nil {
		return &Devices{}, nil
	}
	return answer.Devices, nil
}

// ListDevices looks for devices afresh. The result comes in Update.Devices.
func (c *Client) ListDevices() {
	c.spawn(func() {
		devices, err := listDevices(c.ctx, c.options.Program)
		if err != nil {
			devices = &Devices{Notes: []string{err.Error()}}
		}
		c.locked(func() { c.update.Devices = c.withHeld(devices) })
	})
}

// spawn starts a worker that Close waits for, unless it has been called.
func (c *Client) spawn(work func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.ctx.Err() == nil {
		c.workers.Go(work)
	}
}

// withHeld describes the cards that the child holds as it found them. To others they are busy.
func (c *Client) withHeld(devices *Devices) *Devices {
	for _, d := range c.held {
		if d.API != c.stream.API || d.Name != c.stream.Input && d.Name != c.stream.Output {
			continue
		}
		for i, listed := range devices.Audio {
			if listed.Busy && listed.API == d.API && listed.Name == d.Name {
				devices.Audio[i] = d
			}
		}
	}
	return devices
}
