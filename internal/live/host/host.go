// Package host is the engine's host in live play. It is all that runs on the audio
// thread around the engine: timed commands, the howl guard, the demo, and the
// taps for meters and recording.
//
// Process belongs to the audio thread, and never allocates, locks or waits.
// Meters, Value and Latency may be called from anywhere. Every other method
// belongs to the controlling side, which calls one at a time.
package host

import (
	"sync/atomic"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control/held"
	"stringphone/internal/engine"
	"stringphone/internal/howl"
	"stringphone/internal/live/link"
	"stringphone/internal/realtime/ring"
	"stringphone/internal/telemetry"
)

const (
	maxBlock    = 1024 // frames; a longer block is cut up
	maxEvents   = 512  // in one block; more wait for the next
	queueSize   = 2048 // messages
	tapSeconds  = 4    // that the controller may fall behind before a take has a gap
	fadeSeconds = 0.01
)

// Host is one engine with its surroundings.
type Host struct {
	rate  int
	epoch time.Time
	queue *ring.Ring[message]
	file  *ring.Ring[float32] // takes the microphone's place, unless it is nil

	// These belong to the controlling side.
	backlog      []message // waits for room in queue
	latestChange float64   // the time of the last change to the sound

	played    *ring.Ring[link.Played]
	take, mic *ring.Ring[float32]
	snapshot  telemetry.Telemetry
	observed  atomic.Bool // snapshot is ready, and belongs to the controlling side
	meters    meters

	// These belong to the audio thread.
	engine    *engine.Engine
	guard     guard
	setup     Setup
	machine   engine.Machine
	clock     clock
	pending   schedule
	demo      demoPlayer
	keys      held.Keys
	events    []engine.Event
	volume    fade
	takeFrame int64
	in        [maxBlock]float32
	stereo    [2 * maxBlock]float32
}

// Setup is what the controlling side can switch.
type Setup struct {
	Machine   engine.Machine
	Guard     bool
	Muted     bool
	Listening bool // tap the microphone
	Recording bool // tap the output
}

// New makes a host. If file is not nil, it takes the microphone's place.
func New(rate int, sound *command.Sound, track engine.Track, file *ring.Ring[float32]) (*Host, error) {
	e, err := engine.New(rate, sound)
	if err != nil {
		return nil, err
	}
	e.SetTrack(track)
	step := float32(1 / (fadeSeconds * float64(rate)))
	return &Host{
		rate: rate, epoch: time.Now(), file: file, engine: e, guard: newGuard(rate),
		queue:  ring.New[message](queueSize),
		played: ring.New[link.Played](8 * queueSize),
		take:   ring.New[float32](2 * tapSeconds * rate),
		mic:    ring.New[float32](tapSeconds * rate),
		clock:  newClock(rate),
		demo:   demoPlayer{rate: float64(rate), mix: fade{step: step}},
		events: make([]engine.Event, 0, maxEvents),
		volume: fade{gain: 1, step: step},
	}, nil
}

// Value returns the parameter at an index in presets.Params, as it was last set.
func (h *Host) Value(param int) float64 { return h.engine.Value(param) }

// Latency is the engine's own delay.
func (h *Host) Latency() time.Duration { return h.duration(int64(h.engine.Latency())) }

func (h *Host) duration(frames int64) time.Duration {
	return time.Duration(float64(frames) / float64(h.rate) * float64(time.Second))
}

// Process makes one block of any length, which the device asked for at now.
// mic is as long as left and right.
func (h *Host) Process(now time.Time, mic, left, right []float32) {
	h.takeMessages()
	start := h.clock.advance(now.Sub(h.epoch).Seconds(), len(left))
	for from := 0; from < len(left); from += maxBlock {
		to := min(from+maxBlock, len(left))
		h.block(start+float64(from)/float64(h.rate), mic[from:to], left[from:to], right[from:to])
	}
	if !h.observed.Load() {
		h.engine.Observe(&h.snapshot)
		h.observed.Store(true)
	}
	h.publish(len(left), time.Since(now))
}

// block plays what happened from start, in seconds after the epoch.
func (h *Host) block(start float64, mic, left, right []float32) {
	in := h.in[:len(mic)]
	h.listen(mic, in)

	h.events = h.events[:0]
	h.demo.play(in, h)
	h.takeDue(start, len(in))
	h.setMachine()
	h.engine.Process(in, left, right, h.events)

	h.volume.scale(!h.setup.Muted, left, right)
	h.guard.played(left, right, h.engine.DrySounds())
	if h.setup.Recording {
		h.record(left, right)
	}
}

// listen fills in from the file or the guarded microphone.
func (h *Host) listen(mic, in []float32) {
	if h.file != nil {
		clear(in[h.file.Read(in):])
	} else {
		copy(in, mic)
	}
	h.meters.countZeros(in)
	if h.setup.Listening {
		h.mic.Write(in)
	}
	// During the demo the guard goes on learning the room: that voice joins after it.
	h.guard.clean(in, h.setup.Guard && h.file == nil && !h.setup.Machine.NoMic)
}

// setMachine leaves out the calibration where the voice is not the microphone's.
func (h *Host) setMachine() {
	m := h.setup.Machine
	if h.file != nil || h.demo.playing() {
		m = engine.Machine{Master: m.Master}
	}
	if m != h.machine {
		h.machine = m
		h.engine.SetMachine(m)
	}
}

func (h *Host) record(left, right []float32) {
	stereo := h.stereo[:2*len(left)]
	if h.take.Free() < len(stereo) {
		h.meters.lost.Add(1)
		return
	}
	for i := range left {
		stereo[2*i], stereo[2*i+1] = left[i], right[i]
	}
	h.take.Write(stereo)
	h.takeFrame += int64(len(left))
}

func (h *Host) publish(frames int, spent time.Duration) {
	var status howl.Status
	if !h.demo.playing() {
		status = h.guard.status(h.setup.Machine)
	}
	m := &h.meters
	m.guard.store(status)
	m.demo.Store(h.demo.playing())
	m.silent.Store(h.engine.Silent())
	m.busy.Add(int64(spent))
	m.frames.Add(int64(frames))
}

// fade moves a gain between 0 and 1 in a straight line.
type fade struct{ gain, step float32 }

func (f *fade) next(up bool) float32 {
	if up {
		f.gain = min(f.gain+f.step, 1)
	} else {
		f.gain = max(f.gain-f.step, 0)
	}
	return f.gain
}

func (f *fade) scale(up bool, left, right []float32) {
	if up && f.gain == 1 {
		return
	}
	for i := range left {
		gain := f.next(up)
		left[i] *= gain
		right[i] *= gain
	}
}
