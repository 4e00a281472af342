package live

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"stringphone/internal/live/link"
	"stringphone/internal/settings"
)

// Each look for a device starts a process, so the search slows down, unless the
// device was lost in play and is sure to be wanted.
const (
	searchTick             = time.Second / 4
	firstSearch, maxSearch = 750 * time.Millisecond, 15 * time.Second
	searchSlowing          = 1.3
	// keysPatience is how long taking up a device waits for the hands to leave the keys.
	keysPatience = time.Second
)

// search looks for a missing output or microphone where the child cannot: with no
// stream to a sound server, its list of devices never refreshes.
func (c *Client) search() {
	var signs []string
	interval, last := firstSearch, time.Now()
	for link.Sleep(c.ctx, searchTick) {
		look, missing, urgent := c.missing()
		if !missing {
			interval, last = firstSearch, time.Now()
			continue
		}
		if now := deviceSigns(); urgent || !slices.Equal(now, signs) {
			signs, interval = now, firstSearch
		}
		if time.Since(last) < interval {
			continue
		}
		last, interval = time.Now(), min(time.Duration(searchSlowing*float64(interval)), maxSearch)
		if answer, err := ask(c.ctx, c.options.Program, look); err == nil && answer.Exit == link.Found {
			c.takeUp(look)
		}
	}
}

// deviceSigns lists the files that come and go with cards and sound servers on Linux.
func deviceSigns() (signs []string) {
	user := os.Getenv("XDG_RUNTIME_DIR")
	for _, pattern := range []string{"/dev/snd/pcm*", "/dev/shm/jack*", user + "/pulse/native", user + "/pipewire-?"} {
		paths, _ := filepath.Glob(pattern) // a malformed pattern matches nothing
		signs = append(signs, paths...)
	}
	return signs
}

// missing returns the request that looks for what is missing.
func (c *Client) missing() (look link.Request, missing, urgent bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	state := c.update.Status.State
	look = link.Request{Op: link.FindOutput, Settings: &settings.Settings{Audio: c.audio}}
	switch {
	case state == NoDevice:
		return look, !c.stream.WaitsForOutput, c.hadOutput || runtime.GOOS != "linux"
	case c.usingDefaults:
		look.Settings.Audio = c.settings.Audio
		return look, state == Running, false
	}
	look.Op = link.FindMic
	missing = state == Running && c.stream.NoMic != "" && c.audio.Input != settings.None
	// A microphone that was named and never heard may turn up on another audio system.
	elsewhere := c.settings.Audio.API == "" && c.audio.Input != "" && !c.hadMic
	if elsewhere {
		look.Settings.Audio.API = ""
	}
	return look, missing && (elsewhere || !c.stream.WaitsForMic), c.hadMic
}

// takeUp restarts the child on what a look has found, between two notes if there is a gap soon.
func (c *Client) takeUp(found link.Request) {
	deadline := time.Now().Add(keysPatience)
	for done := false; !done && link.Sleep(c.ctx, searchTick/10); {
		if _, stillMissing, _ := c.missing(); !stillMissing {
			return
		}
		c.locked(func() {
			unheard := c.update.Status.State == NoDevice
			done = unheard || !c.keys.Playing() || time.Now().After(deadline)
			if done {
				c.audio, c.fallback = found.Settings.Audio, c.fallback || c.usingDefaults && !unheard
				c.restart(link.Found)
			}
		})
	}
}
