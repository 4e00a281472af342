package host

import (
	"sync/atomic"

	"stringphone/internal/engine"
	"stringphone/internal/howl"
)

// guard is the howl guard with its switch. It sees both sides of a block or
// neither, which keeps them in step.
type guard struct {
	howl *howl.Guard
	on   bool
}

func newGuard(rate int) guard { return guard{howl: howl.New(rate)} }

func (g *guard) clean(mic []float32, on bool) {
	g.on = on
	if on {
		g.howl.Clean(mic)
	}
}

func (g *guard) played(left, right []float32, dry bool) {
	if g.on {
		g.howl.Played(left, right, dry)
	}
}

func (g *guard) status(m engine.Machine) howl.Status {
	if !g.on {
		return howl.Status{}
	}
	return g.howl.Status(m.Trim + m.Master)
}

// guardMeter hands the guard's status from the audio thread to any other.
type guardMeter struct{ packed atomic.Uint32 }

func (m *guardMeter) store(s howl.Status) { m.packed.Store(uint32(s.State)<<8 | uint32(s.Excess)) }

func (m *guardMeter) load() howl.Status {
	packed := m.packed.Load()
	return howl.Status{State: howl.State(packed >> 8), Excess: uint8(packed)}
}
