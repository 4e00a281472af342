package audio

import (
	"sync/atomic"
	"time"
)

// period measures how many frames the output takes at once.
type period struct {
	// split is for JACK, whose period PortAudio hands on in pieces of at most
	// 1024 frames. The pieces of one period all bear the same time.
	split  bool
	frames atomic.Int64 // 0 until it is known

	// These belong to the output's thread.
	at       time.Duration
	gathered int
}

// add takes note of one callback.
func (p *period) add(frames int, at time.Duration) {
	switch {
	case !p.split:
		p.frames.Store(int64(frames))
	case at == p.at:
		p.gathered += frames
	default:
		p.frames.Store(int64(p.gathered))
		p.at, p.gathered = at, frames
	}
}
