// Package live is the link to the sound. The engine, its audio devices and its
// MIDI ports live in a child process, which a Client starts, feeds and restarts
// with the sound intact.
package live

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/device/audio"
	"stringphone/internal/device/patch"
	"stringphone/internal/live/held"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
	"stringphone/midiin"
	"stringphone/presets"
)

// Options say how to start.
type Options struct {
	Preset   *presets.Preset // nil is every parameter at its default
	Settings settings.Settings
	// SettingsPath, unless empty, is where the client saves the settings
	// shortly after each change, and on Close. A failure becomes a notice.
	SettingsPath string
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

	mu    sync.Mutex
	child *process // nil between two
	news  Update

	// What a new child is given.
	preset        *presets.Preset
	edition       int // counts the presets loaded
	settings      settings.Settings
	audio         settings.Audio // as chosen, then narrowed to what was opened
	fallback      bool           // the defaults may stand in for the chosen devices
	standIn       bool           // and they do
	keyboard      held.Setup
	patch         patch.Patch
	track         *backing.Status
	trackCommands []backing.Command // that track does not reflect yet

	stream    audio.Stream  // as last reported
	seen      []AudioDevice // by the child, which keeps others from listing what it holds
	keys      held.Keys
	hadOutput bool
	hadMic    bool   // the chosen microphone has worked
	lost      string // why the sound stopped, until it is back
	take      *take
	capture   *capture
}

// Start returns at once. What goes wrong later shows in Poll.
func Start(o Options) *Client {
	c := &Client{
		options: o, changed: make(chan struct{}, 1), unsaved: make(chan struct{}, 1),
		preset: &presets.Preset{}, settings: o.Settings.Clone(), audio: o.Settings.Audio, fallback: !o.Strict,
	}
	c.ctx, c.stop = context.WithCancel(context.Background())
	c.news.Status.Reason = "The sound engine is starting."
	if o.Preset != nil {
		c.Load(o.Preset)
	}
	c.workers.Go(c.supervise)
	c.workers.Go(c.search)
	c.workers.Go(c.saveSettings)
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

// edit runs a change of state under the lock.
func (c *Client) edit(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	before := c.news.Status
	change()
	n := &c.news
	if n.Status != before || n.Telemetry != nil || n.Track != nil || n.Settings != nil || n.Devices != nil ||
		len(n.Notices)+len(n.Changes)+len(n.Program) > 0 {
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

// Poll returns the news. Call it from one place, up to 30 times a second.
func (c *Client) Poll() Update {
	c.mu.Lock()
	defer c.mu.Unlock()
	news := c.news
	c.news = Update{Status: news.Status}
	return news
}

// Changed receives when Poll has something new, so that an idle caller can sleep.
func (c *Client) Changed() <-chan struct{} { return c.changed }

// Await returns once sound reaches a device, or says why it does not. It takes
// the place of Poll until then, and leaves the news for it.
func (c *Client) Await(ctx context.Context) error {
	defer signal(c.changed)
	for {
		c.mu.Lock()
		state, noOutput, lost := c.news.Status.State, c.stream.NoOutput, c.lost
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

// Load changes the whole sound without a click; held notes carry on. Use it too
// after editing routings, tuning or modes. The client keeps a copy. A preset
// that the engine refuses becomes a notice, and the old sound stays.
func (c *Client) Load(p *presets.Preset) {
	p = p.Clone()
	_, err := command.Compile(p)
	data := p.Marshal()
	c.edit(func() {
		if err != nil {
			c.complain(fmt.Sprintf("this sound cannot be played: %v", err))
			return
		}
		c.preset, c.news.Changes = p, nil
		c.edition++
		c.send(link.Request{Op: link.Load, Preset: data, Edition: c.edition})
	})
}

// Set changes one parameter, or the master volume as settings.Master. A value
// out of range is brought into it.
func (c *Client) Set(id string, value float64) {
	param, err := settings.MasterParam(), error(nil)
	if id != settings.Master {
		param, err = presets.Lookup(id)
	}
	if err != nil || math.IsNaN(value) {
		return
	}
	if value = min(max(value, param.Min), param.Max); param.Integer {
		value = math.Round(value)
	}
	c.edit(func() {
		c.remember(Change{ID: param.ID, Value: value})
		c.send(link.Request{Op: link.Set, ID: param.ID, Value: value})
	})
}

func (c *Client) remember(change Change) {
	if change.ID == settings.Master {
		c.settings.Master = change.Value
		c.settingsChanged(false)
	} else {
		_ = c.preset.Set(change.ID, change.Value) // both sources keep within range
	}
}

// Send plays a message from a surface or the computer keyboard. It passes by
// the channel filter and MIDI learn, and is recorded.
func (c *Client) Send(m midiin.Message) {
	c.edit(func() { c.send(link.Request{Op: link.Play, Message: m}) })
}

// Panic silences every note and the reverb, and stops the demo.
func (c *Client) Panic() {
	c.edit(func() {
		c.keyboard.Reset()
		c.send(link.Request{Op: link.Panic})
	})
}

// SetDemo starts the demo from its beginning, or stops it. It plays once, in
// place of the microphone, through the current sound.
func (c *Client) SetDemo(play bool) {
	c.edit(func() { c.send(link.Request{Op: link.Demo, On: play}) })
}

// Track commands the backing track, which carries on across a restart.
func (c *Client) Track(command backing.Command) {
	c.edit(func() {
		c.trackCommands = append(c.trackCommands, command)
		c.send(link.Request{Op: link.Track, Track: &command})
	})
}
