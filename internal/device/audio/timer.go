package audio

import (
	"context"
	"time"
)

// The stand-in for a device.
const (
	TimerRate   = 48000
	TimerFrames = 960 // 20 ms
)

// RunTimer calls process in real time with a silent microphone, and throws the
// sound away, until ctx ends.
func RunTimer(ctx context.Context, process Processor) {
	var mic, left, right [TimerFrames]float32
	tick := time.NewTicker(TimerFrames * time.Second / TimerRate)
	defer tick.Stop()
	for {
		select {
		case <-tick.C:
			process(time.Now(), mic[:], left[:], right[:])
		case <-ctx.Done():
			return
		}
	}
}
