package live

import (
	"fmt"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/device/patch"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
)

// saveDelay gathers a slider's drag into one write.
const saveDelay = time.Second / 2

// Settings returns a copy of the current settings.
func (c *Client) Settings() settings.Settings {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.settings.Clone()
}

// Configure edits the settings. A change to Audio restarts the engine; all
// else takes effect at once. edit must not call the client. Settings out of
// range become a notice, and change nothing.
func (c *Client) Configure(edit func(*settings.Settings)) {
	c.locked(func() {
		old, edited := c.settings, c.settings.Clone()
		edited.OSC = c.oscChoice // so that an edit can undo Options.OSC
		edit(&edited)
		oscChoice := edited.OSC
		if oscChoice == c.oscChoice {
			edited.OSC = old.OSC
		}
		if _, _, err := settings.Parse("settings", edited.Marshal()); err != nil {
			c.complain(fmt.Sprintf("the settings were not changed: %v", err))
			return
		}
		c.settings = edited.Clone()
		c.configure(false)
		if edited.Master != old.Master {
			c.send(link.Request{Op: link.Do, Command: command.Set(control.Master, edited.Master)})
		}
		if oscChoice != c.oscChoice {
			c.oscChoice = oscChoice
			c.stopOSC()
		}
		if a, b := edited.Audio, old.Audio; a.Input != b.Input || a.Output != b.Output || a.MicChannel != b.MicChannel {
			c.patch = patch.Patch{} // it might disconnect what was just chosen
		}
		if edited.Audio != old.Audio {
			c.audio, c.fallback, c.usingDefaults, c.hadMic = edited.Audio, false, false, false
			c.restart("the audio devices are being changed")
		}
	})
}

// configure sends the settings to the child and the disk.
func (c *Client) configure(announce bool) {
	s := c.settings.Clone()
	c.send(link.Request{Op: link.Configure, Settings: &s})
	c.settingsChanged(announce)
}

// settingsChanged also refreshes an announcement that was not yet polled.
func (c *Client) settingsChanged(announce bool) {
	if announce || c.update.Settings != nil {
		s := c.settings.Clone()
		c.update.Settings = &s
	}
	signal(c.unsaved)
}

// Learn binds the next controller that moves to a parameter's ID or to
// settings.Master, or the next pedal, pad or key to an action's name; "" gives
// up. To unbind, Configure with MIDI.Unbind. A bound knob takes effect once it
// reaches the present value.
func (c *Client) Learn(target string) {
	c.locked(func() {
		c.update.Status.Learning = target
		c.send(link.Request{Op: link.Learn, ID: target})
	})
}

// saveSettings writes each change until the client closes, and then any that is left.
func (c *Client) saveSettings() {
	if c.options.SettingsPath == "" {
		return
	}
	failing := false
	for c.ctx.Err() == nil || len(c.unsaved) > 0 {
		select {
		case <-c.ctx.Done():
		case <-c.unsaved:
			link.Sleep(c.ctx, saveDelay)
			err := c.Settings().Save(c.options.SettingsPath)
			if err != nil && !failing {
				c.locked(func() { c.complain(fmt.Sprintf("the settings were not saved: %v", err)) })
			}
			failing = err != nil
		}
	}
}
