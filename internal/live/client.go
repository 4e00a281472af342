// Package live is the link to the sound. The engine, its audio devices and its
// MIDI ports live in a child process, which a Client starts, feeds and restarts
// with the sound intact.
package live

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"stringphone/internal/backing"
	"stringphone/internal/control/held"
	"stringphone/internal/device/audio"
	"stringphone/internal/device/patch"
	"stringphone/internal/live/link"
	"stringphone/internal/owner"
	"stringphone/internal/settings"
	"stringphone/internal/take"
	"stringphone/presets"
)

// Options say how to start.
type Options struct {
	Sound    *owner.Owner // nil is every parameter at its default
	Settings settings.Settings
	// SettingsPath, unless empty, is where the client saves the settings
	// shortly after each change, and on Close. A failure becomes a notice.
	SettingsPath string
	// OSC, unless empty, takes the place of Settings.OSC until that changes. It is not saved.
	OSC string
	// Library holds the presets that OSC may ask for.
	Library presets.Library
	// Input is a sound file that is played once in place of the microphone.
	Input string
	// Strict refuses a named output that is not there at the start. Otherwise
	// the default stands in for it, with a notice, until it returns. An output
	// that is lost in play is always waited for: nobody wants a laptop's own
	// loudspeakers and microphone to take over on stage.
	Strict bool
	// NeedDevice makes a recording wait for a device before it begins, so that a
	// start that fails replaces no file.
	NeedDevice bool
	// Unwatched saves the work of sending Telemetry.
	Unwatched bool
	// Program is the stringphone binary to start; empty means the running one.
	// Tests must set it.
	Program string
}

// Client is a running instrument. Its methods are safe on any goroutine, and
// only Await, Capture, Measure and Close wait for anything.
type Client struct {
	options Options
	ctx     context.Context
	stop    context.CancelFunc
	workers sync.WaitGroup
	changed chan struct{}
	unsaved chan struct{}

	mu     sync.Mutex
	child  *process // nil between two
	update Update   // gathers until the next Poll
	polls  int

	oscChoice string // as settings.OSCAddress reads it
	stopOSC   func() // makes serveOSC take up a new choice

	// What a new child is given.
	settings      settings.Settings
	audio         settings.Audio // as chosen, then narrowed to what was opened
	fallback      bool           // the defaults may stand in for the chosen devices
	usingDefaults bool           // they are standing in
	keyboard      held.Setup
	system        held.Settings
	patch         patch.Patch
	track         *backing.Status
	trackCommands []backing.Command // that track does not reflect yet

	stream    audio.Stream  // as last reported
	held      []AudioDevice // as the child found them, before it made some of them busy
	keys      held.Keys     // down now
	hadOutput bool
	hadMic    bool   // the chosen microphone has worked
	lost      string // why the sound stopped, until it is back
	take      *take.Take
	capture   *capture
}

// Start returns at once. What goes wrong later shows in Poll.
func Start(o Options) *Client {
	if o.Sound == nil {
		o.Sound = owner.New(&presets.Preset{})
	}
	c := &Client{
		options: o, changed: make(chan struct{}, 1), unsaved: make(chan struct{}, 1),
		settings: o.Settings.Clone(), audio: o.Settings.Audio, fallback: !o.Strict,
		oscChoice: cmp.Or(o.OSC, o.Settings.OSC), stopOSC: func() {},
	}
	c.ctx, c.stop = context.WithCancel(context.Background())
	c.update.Status.Reason = "The sound engine is starting."
	c.workers.Go(c.supervise)
	c.workers.Go(c.search)
	c.workers.Go(c.saveSettings)
	c.workers.Go(c.serveOSC)
	return c
}

// Close finishes any recording, saves the settings and ends the child. A last
// Poll gives the notices of all that.
func (c *Client) Close() {
	c.mu.Lock()
	c.stop() // under the lock, so that no worker starts afterwards
	c.mu.Unlock()
	c.workers.Wait()
}

// locked runs a change of state under the lock, and signals Changed if Poll has more to tell.
func (c *Client) locked(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	before := c.update.Status
	change()
	n := &c.update
	if n.Status != before || n.Telemetry != nil || n.Track != nil || n.Settings != nil || n.Devices != nil ||
		len(n.Notices) > 0 || n.Open != "" || len(n.Actions) > 0 {
		signal(c.changed)
	}
}

func signal(to chan<- struct{}) {
	select {
	case to <- struct{}{}:
	default:
	}
}

// send drops a request while there is no child: the next gets the whole state.
func (c *Client) send(r link.Request) {
	if c.child != nil {
		c.child.send(r)
	}
}

// Poll returns what has happened since its last call. Call it from one place,
// up to 30 times a second.
func (c *Client) Poll() Update {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.polls++
	update := c.update
	c.update = Update{Status: update.Status}
	return update
}

// Changed receives when Poll has something new or a source has changed the
// sound, so that an idle caller can sleep.
func (c *Client) Changed() <-chan struct{} { return c.changed }

// Await returns once sound reaches a device, or says why it does not. It takes
// the place of Poll until then, and leaves the update for it.
func (c *Client) Await(ctx context.Context) error {
	defer signal(c.changed)
	for {
		c.mu.Lock()
		state, noOutput, lost := c.update.Status.State, c.stream.NoOutput, c.lost
		c.mu.Unlock()
		switch {
		case state == Running:
			return nil
		case state == NoDevice:
			return errors.New(noOutput + " ('stringphone devices' lists them)")
		case lost != "":
			return errors.New(lost)
		}
		select {
		case <-c.changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
