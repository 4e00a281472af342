package live

import "stringphone/internal/live/link"

// TestTone beeps on the left and then on the right, at -18 dBFS plus the master volume, whatever the preset.
func (c *Client) TestTone() { c.locked(func() { c.send(link.Request{Op: link.TestTone}) }) }
