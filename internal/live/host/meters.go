package host

import (
	"slices"
	"sync/atomic"
	"time"

	"stringphone/internal/howl"
	"stringphone/internal/live/link"
	"stringphone/internal/telemetry"
)

// meters is what the audio thread publishes for Meters.
type meters struct {
	frames, busy atomic.Int64
	zeros        atomic.Int64 // frames since the input last moved
	lost         atomic.Int64
	guard        guardMeter
	demo, silent atomic.Bool
}

func (m *meters) countZeros(in []float32) {
	if slices.ContainsFunc(in, func(x float32) bool { return x != 0 }) {
		m.zeros.Store(0)
	} else {
		m.zeros.Add(int64(len(in)))
	}
}

// Meters is the state of the audio thread.
type Meters struct {
	Played time.Duration // of sound so far
	Busy   time.Duration // spent making it
	Zeros  time.Duration // since the input was last anything but digital silence
	Lost   int           // blocks missing from a take
	Guard  howl.Status
	Demo   bool
	Silent bool // the instrument, leaving aside the backing track
}

// Meters reads the meters.
func (h *Host) Meters() Meters {
	m := &h.meters
	return Meters{
		Played: h.duration(m.frames.Load()), Busy: time.Duration(m.busy.Load()),
		Zeros: h.duration(m.zeros.Load()),
		Lost:  int(m.lost.Load()), Guard: m.guard.load(),
		Demo: m.demo.Load(), Silent: m.silent.Load(),
	}
}

// Observe fills t with the snapshot taken just after the last call, if it is
// ready, and asks for the next.
func (h *Host) Observe(t *telemetry.Telemetry) bool {
	if !h.observed.Load() {
		return false
	}
	*t = h.snapshot
	h.observed.Store(false)
	return true
}

// Drain moves what was played, recorded and heard into a report, reusing its slices.
func (h *Host) Drain(r *link.Report) {
	r.Played, r.Take, r.Mic = h.played.Drain(r.Played), h.take.Drain(r.Take), h.mic.Drain(r.Mic)
}
