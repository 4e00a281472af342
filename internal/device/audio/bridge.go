package audio

import (
	"sync/atomic"
	"time"

	"stringphone/internal/file/soundfile"
	"stringphone/internal/realtime/ring"
)

const (
	bridgeMargin = 0.002 // s in the queue beyond a block of each side, for wake-up jitter
	bridgeLimit  = 0.1   // s; the longest that the queue grows to ride out a bursty device
	bridgeGrowth = 1.5   // of the target, each time the queue runs dry
	// maxBend is the change of speed when the queue is empty or twice its
	// target: 3.5 cents. A drift of 200 ppm settles a tenth off the target.
	maxBend = 0.002
	// fillMemory, in seconds, averages away the saw-tooth of whole blocks.
	fillMemory = 0.5
	// sip is how many frames the resampler is offered at once, so that the
	// queue holds nearly all that is waiting.
	sip = 16
)

// bridge carries a microphone to an output with another clock and maybe another
// rate. It resamples slightly faster as its queue fills, which holds the queue
// near a target length for ever.
type bridge struct {
	queue       *ring.Ring[float32]
	inRate      float64
	ratio       float64 // nominal, output over input
	glitches    atomic.Int64
	shownTarget atomic.Int64 // for other threads

	// These belong to the output's thread.
	resampler    *soundfile.Resampler
	target, fill float64 // input frames
	flowing      bool
	scratch      [sip]float32
}

func newBridge(inRate, outRate float64, block int) (*bridge, error) {
	resampler, err := soundfile.NewResampler(1)
	if err != nil {
		return nil, err
	}
	b := &bridge{
		queue: ring.New[float32](int(inRate) + 8*block), inRate: inRate, ratio: outRate / inRate, resampler: resampler,
	}
	b.aim(float64(block)*(1+1/b.ratio) + bridgeMargin*inRate)
	return b, nil
}

func (b *bridge) aim(frames float64) {
	b.target = frames
	b.shownTarget.Store(int64(frames))
}

func (b *bridge) latency() time.Duration {
	return time.Duration(float64(b.shownTarget.Load()) / b.inRate * float64(time.Second))
}

// write belongs to the microphone's thread.
func (b *bridge) write(mono []float32) { b.queue.Write(mono) }

// read fills out, with silence while the microphone gives nothing.
func (b *bridge) read(out []float32) {
	waiting := float64(b.queue.Len())
	if !b.flowing && waiting < b.target {
		clear(out)
		return
	}
	// After a stall of the output, a skip is better than a lasting delay.
	if !b.flowing || b.fill > 2*b.target && waiting > 2*b.target {
		if b.flowing {
			b.glitches.Add(1)
		}
		b.queue.Skip(int(waiting - b.target))
		b.flowing, b.fill, waiting = true, b.target, b.target
	}
	b.fill += (waiting - b.fill) * min(float64(len(out))/(b.ratio*b.inRate*fillMemory), 1)
	ratio := b.ratio / (1 + maxBend*min(b.fill/b.target-1, 1))

	for len(out) > 0 {
		used, made := b.resampler.Process(b.scratch[:b.queue.Peek(b.scratch[:])], out, ratio)
		b.queue.Skip(used)
		out = out[made:]
		if used == 0 && made == 0 {
			clear(out)
			b.flowing = false
			b.glitches.Add(1)
			b.aim(max(b.target, min(b.target*bridgeGrowth, bridgeLimit*b.inRate)))
			return
		}
	}
}
