package child

import (
	"math"
	"sync/atomic"
	"time"

	"stringphone/internal/plugin/protocol"
	"stringphone/internal/realtime/ring"
)

const (
	deadInput  = 3   // s of digital silence
	loadPeriod = 0.5 // s
	tapSeconds = 2   // that the editor may fall behind while it listens
)

// meters carries what the audio thread knows to the rest of the process.
type meters struct {
	silent    atomic.Bool // the instrument
	priority  atomic.Uint32
	listening atomic.Bool
	tap       *ring.Ring[float32]
	observed  atomic.Bool // snapshot is ready, and belongs to report
	snapshot  protocol.Status

	// These belong to the audio thread.
	rate, latency       int
	midi, zeros, frames int
	busy                time.Duration // spent on frames
	load                float64

	// These belong to report.
	status  protocol.Status
	samples []float32
}

func newMeters(rate, latency int) *meters {
	return &meters{
		rate: rate, latency: latency, tap: ring.New[float32](tapSeconds * rate),
		status: protocol.Status{Rate: rate},
	}
}

// measure runs after each block.
func (m *meters) measure(p *player, in []float32, spent time.Duration) {
	m.silent.Store(p.engine.Silent())
	m.priority.Store(p.block.Priority)
	if m.listening.Load() {
		m.tap.Write(in)
	}
	m.zeros += len(in)
	if hasSignal(in) {
		m.zeros = 0
	}
	m.frames, m.busy = m.frames+len(in), m.busy+spent
	if played := float64(m.frames) / float64(m.rate); played >= loadPeriod {
		m.load, m.frames, m.busy = min(math.Round(100*m.busy.Seconds()/played)/100, 1), 0, 0
	}
	if m.observed.Load() {
		return
	}
	s := &m.snapshot
	s.NoVoice, s.Silent = p.noVoice, !p.noVoice && m.zeros > deadInput*m.rate
	s.Rate, s.Frames, s.Latency, s.Late, s.MIDI, s.Load = m.rate, len(in), m.latency, int(p.block.Late), m.midi, m.load
	p.engine.Observe(&s.Telemetry)
	m.observed.Store(true)
}

// report answers the editor's poll.
func (m *meters) report(poll protocol.Poll, conn *protocol.Conn) error {
	m.listening.Store(poll.Listen)
	fresh := m.observed.Load()
	if fresh {
		m.status = m.snapshot
		m.observed.Store(false)
	}
	m.status.Fresh = fresh
	m.samples = m.tap.Drain(m.samples)
	return conn.Send(protocol.KindStatus, protocol.Bytes(&m.status), protocol.SampleBytes(m.samples))
}
