package live

import (
	"slices"
	"strings"

	"stringphone/presets"
)

// announcePanic tells the player of what a panic has silenced that will not come back by itself.
func (c *Client) announcePanic() {
	const dry = "input.dry"
	var effects []string
	if c.track != nil && c.track.Playing {
		effects = append(effects, "stopped the backing track")
	}
	sound := c.options.Sound.Preset()
	if sound.Get(dry) > 0 || slices.ContainsFunc(sound.Routes, func(r presets.Route) bool { return r.Target == dry }) {
		effects = append(effects, "muted the dry voice until the next key")
	}
	if len(effects) > 0 {
		c.notify(Notice{Text: "panic has " + strings.Join(effects, ", and ")})
	}
}
