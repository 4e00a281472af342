package live

import "stringphone/internal/device/patch"

// Patch returns what the next child would restore.
func (c *Client) Patch() patch.Patch {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.patch
}
