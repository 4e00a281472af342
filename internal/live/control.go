package live

import (
	"math"
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/live/link"
)

// Do makes the client a control.Instrument, for the window and for other sources
// in this process. MIDI that is sent this way passes by the channel filter and
// MIDI learn, and is recorded. The engine's process times a command by its
// arrival. To change the whole sound, use its owner.
func (c *Client) Do(_ time.Time, cmd command.Command) {
	c.locked(func() {
		switch {
		case cmd.Kind == command.KindParam && cmd.Param != control.Master:
			c.options.Sound.Set(cmd.Param, cmd.Value)
			signal(c.changed)
			return
		case cmd.Kind == command.KindParam:
			if math.IsNaN(cmd.Value) {
				return
			}
			master := control.Params[control.Master]
			cmd.Value = min(max(cmd.Value, master.Min), master.Max)
		}
		c.follow(cmd)
		c.send(link.Request{Op: link.Do, Command: cmd})
	})
}

// follow does the client's part of a command, whichever process it came from.
func (c *Client) follow(cmd command.Command) {
	const maxActions = 64 // bounds what gathers while nobody polls
	c.system.Follow(cmd)
	switch {
	case cmd.Kind == command.KindParam && cmd.Param == control.Master:
		c.settings.Master = cmd.Value
		c.settingsChanged(true)
	case cmd.Kind == command.KindOpen:
		c.update.Open = cmd.Name
	case cmd == command.Do(command.Panic):
		c.keyboard.Reset()
		c.announcePanic()
	case cmd.Action == command.Record, cmd.Action == command.NextPreset, cmd.Action == command.PreviousPreset:
		if len(c.update.Actions) < maxActions {
			c.update.Actions = append(c.update.Actions, cmd.Action)
		}
	}
}

// Value returns the parameter at an index in control.Params.
func (c *Client) Value(param int) float64 {
	if param == control.Master {
		return c.Settings().Master
	}
	return c.options.Sound.Preset().Get(control.Params[param].ID)
}

// Complain makes a notice of a problem.
func (c *Client) Complain(problem string) { c.locked(func() { c.complain(problem) }) }

// SetDemo starts the demo from its beginning, or stops it. It plays once, in
// place of the microphone, through the current sound.
func (c *Client) SetDemo(play bool) {
	c.locked(func() { c.send(link.Request{Op: link.Demo, On: play}) })
}

// Track commands the backing track, which carries on across a restart.
func (c *Client) Track(cmd backing.Command) {
	c.locked(func() {
		c.trackCommands = append(c.trackCommands, cmd)
		c.send(link.Request{Op: link.Track, Track: &cmd})
	})
}
