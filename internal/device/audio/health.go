package audio

import (
	"fmt"
	"sync/atomic"
	"time"

	"stringphone/internal/live/link"
)

// Nothing reports a lost device but the end of its callbacks.
const (
	stallLimit = time.Second
	// servedStallLimit allows for PulseAudio, which buffers 2 s while it has no
	// hurried client, and plays that out before it asks a new one for more.
	servedStallLimit = 2250 * time.Millisecond
	startLimit       = 5 * time.Second // Bluetooth devices and idle servers wake slowly
)

// pulse watches a stream's callbacks.
type pulse struct {
	count atomic.Int64
	seen  int64
	still time.Duration
}

func (p *pulse) stopped(elapsed, limit time.Duration) bool {
	if count := p.count.Load(); count != p.seen {
		p.seen, p.still = count, 0
	} else {
		p.still += elapsed
	}
	return p.still > startLimit || p.still > limit && p.seen > 0
}

// Stream describes the devices as they were opened.
func (r *Rig) Stream() link.Stream { return r.stream }

// Check describes the devices as they are now; Buffer is 0 until the first
// period. The error means that the output is lost. Pass the nominal time since
// the last call, so that a pause of the whole process does not count.
func (r *Rig) Check(elapsed time.Duration) (link.Stream, error) {
	stream, limit := r.stream, stallLimit
	if r.served {
		limit = servedStallLimit
	}
	stream.Buffer = int(r.period.frames.Load())
	if stream.API == JACK {
		// PortAudio takes a period off each of JACK's own figures.
		periods := time.Duration(stream.Buffer) * time.Second / time.Duration(stream.Rate)
		if stream.Input != "" {
			periods *= 2
		}
		stream.Latency += periods
	}
	if r.input != nil {
		stream.Latency += r.bridge.latency()
		if r.inputBeat.stopped(elapsed, limit) {
			stream.Input, stream.NoMic = "", fmt.Sprintf("the microphone %q has stopped; plug it in again", stream.Input)
		}
	}
	if r.outputBeat.stopped(elapsed, limit) {
		return stream, fmt.Errorf("the audio output %q has stopped", stream.Output)
	}
	return stream, nil
}

// Dropouts counts the blocks that were late or lost.
func (r *Rig) Dropouts() int {
	count := r.late.Load()
	if r.bridge != nil {
		count += r.bridge.glitches.Load()
	}
	return int(count)
}
