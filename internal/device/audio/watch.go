package audio

import (
	"cmp"
	"fmt"
	"sync/atomic"
	"time"

	"stringphone/internal/realtime"
)

const (
	watchPeriod = time.Second / 4

	// A stream is lost when its callbacks have stopped for stallLimit. That allows
	// for PulseAudio, which buffers 2 s while no client wants a low latency, and
	// plays that out before it asks a new one for more.
	stallLimit = 2250 * time.Millisecond
	startLimit = 5 * time.Second // Bluetooth devices and idle servers wake slowly

	// priorityPeriod is how often a thread that lost its priority by spinning gets it back.
	priorityPeriod = 10 * time.Second
)

// health is what the watching goroutine last found.
type health struct {
	stream   Stream
	dropouts int
	ownClock bool // the microphone has a stream of its own
	lost     error
}

// heartbeat counts a stream's callbacks.
type heartbeat struct {
	count   atomic.Int64
	thread  atomic.Int32
	refused atomic.Bool // real-time priority

	// These belong to the caller of Check.
	seen  int64
	still time.Duration
}

// beat belongs to the audio thread.
func (h *heartbeat) beat() {
	if h.count.Add(1) == 1 {
		h.thread.Store(int32(realtime.CurrentThread()))
	}
}

func (h *heartbeat) stopped(elapsed time.Duration) bool {
	if count := h.count.Load(); count != h.seen {
		h.seen, h.still = count, 0
	} else {
		h.still += elapsed
	}
	return h.still > startLimit || h.still > stallLimit && h.seen > 0
}

// watch follows the devices. It has a goroutine of its own, since a server may be slow to answer.
func (r *Rig) watch() {
	for r.wait(watchPeriod) && r.latest.Load().lost == nil {
		r.update()
	}
}

// wait reports whether the time passed before the rig closed.
func (r *Rig) wait(d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-r.closed:
		return false
	}
}

// update looks for the chosen devices again, and moves the streams to them.
func (r *Rig) update() {
	oldMic := r.in.device
	lost := r.out.refresh()
	_ = r.in.refresh() // without its audio system the microphone is merely missing
	if now := r.in.device; now != nil && (oldMic == nil || now.id != oldMic.id) {
		r.newMic.Store(true)
	}
	var input streamStatus
	duplexMic := r.in.device
	if r.input != nil {
		var err error
		duplexMic = nil
		input, err = r.input.update(r.in.device, nil)
		if err != nil {
			r.in.fail("has stopped", err)
		}
	}
	output, err := r.output.update(duplexMic, r.out.device)
	lost = cmp.Or(lost, err)
	if lost != nil {
		lost = fmt.Errorf("the audio output %q has stopped (%w)", r.Stream().Output, lost)
	}
	r.publish(input, output, lost)
}

func (r *Rig) publish(input, output streamStatus, lost error) {
	s := Stream{
		API: r.out.backend.api(), Rate: r.output.rate(), Latency: output.latency,
		Advice:         cmp.Or(r.advice, output.advice),
		WaitsForOutput: r.out.backend.hotplug(), WaitsForMic: r.in.backend.hotplug(),
	}
	s.Input, s.NoMic = r.in.report(output.wiredInput)
	s.Output, s.NoOutput = r.out.report(output.wiredOutput)
	ownClock := r.input != nil && s.NoMic == ""
	if ownClock {
		s.Latency += input.latency + r.bridge.latency()
	}
	r.latest.Store(&health{s, input.dropouts + output.dropouts, ownClock, lost})
}

// keepPriority gives each audio thread real-time priority once it is running.
func (r *Rig) keepPriority() {
	beats := []*heartbeat{&r.outputBeat, &r.inputBeat}
	var counts [2]int64
	var asked [2]time.Time
	for pause := watchPeriod / 25; r.wait(pause); pause = min(2*pause, watchPeriod) {
		for i, h := range beats {
			count, thread := h.count.Load(), realtime.Thread(h.thread.Load())
			running := count != counts[i] && thread != 0
			counts[i] = count
			if running && !h.refused.Load() && time.Since(asked[i]) > priorityPeriod {
				asked[i] = time.Now()
				h.refused.Store(!thread.PromoteAudio())
			}
		}
	}
}

// Stream describes the devices as they were last seen. Its Buffer is 0.
func (r *Rig) Stream() Stream { return r.latest.Load().stream }

// Check describes the devices as they are now; Buffer is 0 until the first
// period. The error means that the output is lost. Pass the nominal time since
// the last call, so that a pause of the whole process does not count.
func (r *Rig) Check(elapsed time.Duration) (stream Stream, dropouts int, err error) {
	h := r.latest.Load()
	stream, dropouts = h.stream, h.dropouts
	stream.Buffer, stream.NoPriority = int(r.period.Load()), r.outputBeat.refused.Load()
	if r.bridge != nil {
		dropouts += int(r.bridge.glitches.Load())
	}
	if h.ownClock && !stream.WaitsForMic && r.inputBeat.stopped(elapsed) {
		stream.NoMic = fmt.Sprintf("the microphone %q has stopped; plug it in again", stream.Input)
		stream.Input = ""
	}
	if h.lost == nil && r.outputBeat.stopped(elapsed) {
		return stream, dropouts, fmt.Errorf("the audio output %q has stopped", stream.Output)
	}
	return stream, dropouts, h.lost
}
