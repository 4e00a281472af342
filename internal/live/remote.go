package live

import (
	"context"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control/osc"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
)

// oscRetry is the pause before a port that would not open is tried again.
const oscRetry = 2 * time.Second

// serveOSC listens where the player has chosen, until the client closes. It runs here and not in the child, so
// that the port stays open across a restart, and so that a flood makes no work for the process that makes the sound.
func (c *Client) serveOSC() {
	told := ""
	for c.ctx.Err() == nil {
		ctx, stop := context.WithCancel(c.ctx)
		var address string
		c.locked(func() {
			address, _ = settings.OSCAddress(c.oscChoice) // it was checked when it was chosen
			c.stopOSC = stop
		})
		if address == "" {
			<-ctx.Done()
		} else if err := c.listenForOSC(ctx, address); err != nil {
			if err.Error() != told {
				told = err.Error()
				c.Complain(told)
			}
			link.Sleep(ctx, oscRetry)
		}
		if ctx.Err() != nil { // the player has chosen again, and should hear how that goes
			told = ""
		}
		stop()
	}
}

func (c *Client) listenForOSC(ctx context.Context, address string) error {
	server, err := osc.Listen(address)
	if err != nil {
		return err
	}
	c.locked(func() { c.update.Status.OSC = address })
	server.Serve(ctx, remote{c})
	c.locked(func() { c.update.Status.OSC = "" })
	return nil
}

// remote is the client as a sender on the network may use it.
type remote struct{ *Client }

// Do opens only the library's presets, and never a file. After a change of preset it waits for the new sound, so
// that the sender's next commands are not applied to the old one.
func (r remote) Do(at time.Time, c command.Command) {
	if c.Kind == command.KindOpen {
		name, err := r.options.Library.Resolve(c.Name)
		if err != nil {
			r.Complain("OSC: " + err.Error())
			return
		}
		c.Name = name
	}
	r.Client.Do(at, c)
	if c.Kind == command.KindOpen || c.Action == command.NextPreset || c.Action == command.PreviousPreset {
		r.awaitPoller()
	}
}

// awaitPoller returns once the caller of Poll has acted on the present update, which it has when it polls again.
func (c *Client) awaitPoller() {
	const pause, patience = time.Millisecond, 2 * time.Second
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	var enough, polls int
	c.locked(func() { enough = c.polls + 2 })
	for polls < enough && ctx.Err() == nil {
		signal(c.changed)
		link.Sleep(ctx, pause)
		c.locked(func() { polls = c.polls })
	}
}
