// Package realtime keeps the system and the Go runtime out of the audio
// thread's way. Whatever the system refuses is done without.
package realtime

import (
	"context"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// spareProcs keeps a scheduler slot free for the audio thread, however many
	// goroutines are decoding, analysing or waiting for MIDI.
	spareProcs = 16

	collectPeriod = 250 * time.Millisecond
	quietGarbage  = 4 << 20  // bytes that are worth collecting in a silence
	urgentGarbage = 64 << 20 // bytes that are collected regardless
)

// Prepare readies the process for sound. It switches off the collector's own timing; Collect takes its place.
func Prepare() {
	prepareSystem()
	runtime.GOMAXPROCS(runtime.NumCPU() + spareProcs)
	debug.SetGCPercent(-1)
}

// Collect collects garbage until ctx ends. A collection stops the audio thread
// twice, so it waits for a silence unless a great deal has piled up.
func Collect(ctx context.Context, silent func() bool) {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"}}
	tick := time.NewTicker(collectPeriod)
	defer tick.Stop()
	for {
		select {
		case <-tick.C:
		case <-ctx.Done():
			return
		}
		metrics.Read(samples)
		garbage := int64(samples[0].Value.Uint64()) - int64(samples[1].Value.Uint64())
		if garbage > urgentGarbage || garbage > quietGarbage && silent() {
			debug.FreeOSMemory()
		}
	}
}
