// Package stage is all that runs on the audio thread around the engine: timed
// MIDI, the howl guard, the demo, and the taps for meters and recording.
//
// Process belongs to the audio thread, and never allocates, locks or waits.
// Meters may be called from anywhere. Every other method belongs to the
// controlling side, which calls one at a time.
package stage

import (
	"math"
	"sync/atomic"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/engine"
	"stringphone/internal/live/held"
	"stringphone/internal/live/link"
	"stringphone/internal/realtime/ring"
	"stringphone/internal/telemetry"
)

const (
	maxBlock    = 1024 // frames; a longer block is cut up
	maxEvents   = 512  // in one block; more wait for the next
	queueSize   = 2048 // commands
	tapSeconds  = 4    // that the controller may fall behind before a take has a gap
	fadeSeconds = 0.01
)

// Stage is one engine with its surroundings.
type Stage struct {
	rate     int
	epoch    time.Time
	commands *ring.Ring[message]
	backlog  []message // waits for room in commands
	file     *ring.Ring[float32]

	played    *ring.Ring[link.Played]
	take, mic *ring.Ring[float32]
	picture   telemetry.Telemetry
	drawn     atomic.Bool // picture belongs to the controller
	meters    meters

	// These belong to the audio thread.
	engine    *engine.Engine
	guard     guard
	setup     Setup
	machine   engine.Machine
	clock     clock
	agenda    agenda
	demo      demoPlayer
	keys      held.Keys
	events    []engine.Event
	volume    fade
	takeFrame int64
	in        [maxBlock]float32
	stereo    [2 * maxBlock]float32
}

// Setup is the stage's switches.
type Setup struct {
	Machine   engine.Machine
	Guard     bool
	Muted     bool
	Listening bool // tap the microphone
	Recording bool // tap the output
}

// New makes a stage. If file is not nil, it takes the microphone's place.
func New(rate int, sound *command.Sound, track engine.Track, file *ring.Ring[float32]) (*Stage, error) {
	e, err := engine.New(rate, sound)
	if err != nil {
		return nil, err
	}
	e.SetTrack(track)
	step := float32(1 / (fadeSeconds * float64(rate)))
	return &Stage{
		rate: rate, epoch: time.Now(), file: file, engine: e, guard: newGuard(rate),
		commands: ring.New[message](queueSize),
		played:   ring.New[link.Played](8 * queueSize),
		take:     ring.New[float32](2 * tapSeconds * rate),
		mic:      ring.New[float32](tapSeconds * rate),
		clock:    newClock(rate),
		demo:     demoPlayer{rate: float64(rate), mix: fade{step: step}},
		events:   make([]engine.Event, 0, maxEvents),
		volume:   fade{gain: 1, step: step},
	}, nil
}

// Process makes one block of any length, which the device asked for at now.
// mic is as long as left and right.
func (s *Stage) Process(now time.Time, mic, left, right []float32) {
	s.takeCommands()
	start := s.clock.advance(now.Sub(s.epoch).Seconds(), len(left))
	for from := 0; from < len(left); from += maxBlock {
		to := min(from+maxBlock, len(left))
		s.block(start+float64(from)/float64(s.rate), mic[from:to], left[from:to], right[from:to])
	}
	if !s.drawn.Load() {
		s.engine.Observe(&s.picture)
		s.drawn.Store(true)
	}
	s.publish(len(left), time.Since(now))
}

// block plays what happened from start, in seconds after the epoch.
func (s *Stage) block(start float64, mic, left, right []float32) {
	in := s.in[:len(mic)]
	s.listen(mic, in)

	s.events = s.events[:0]
	s.demo.play(in, s)
	s.schedule(start, len(in))
	s.setMachine()
	s.engine.Process(in, left, right, s.events)

	s.volume.scale(!s.setup.Muted, left, right)
	s.guard.played(left, right)
	if s.setup.Recording {
		s.record(left, right)
	}
}

// listen fills in from the file or the guarded microphone.
func (s *Stage) listen(mic, in []float32) {
	if s.file != nil {
		clear(in[s.file.Read(in):])
	} else {
		copy(in, mic)
	}
	s.meters.hear(in)
	if s.setup.Listening {
		s.mic.Write(in)
	}
	// During the demo the guard goes on learning the room: that voice joins after it.
	s.guard.clean(in, s.setup.Guard && s.file == nil && !s.setup.Machine.NoMic)
}

// setMachine leaves out the calibration where the voice is not the microphone's.
func (s *Stage) setMachine() {
	m := s.setup.Machine
	if s.file != nil || s.demo.playing() {
		m = engine.Machine{Master: m.Master}
	}
	if m != s.machine {
		s.machine = m
		s.engine.SetMachine(m)
	}
}

func (s *Stage) record(left, right []float32) {
	stereo := s.stereo[:2*len(left)]
	if s.take.Free() < len(stereo) {
		s.meters.lost.Add(1)
		return
	}
	for i := range left {
		stereo[2*i], stereo[2*i+1] = left[i], right[i]
	}
	s.take.Write(stereo)
	s.takeFrame += int64(len(left))
}

func (s *Stage) publish(frames int, spent time.Duration) {
	var reduction float32
	if !s.demo.playing() {
		reduction = s.guard.reduction()
	}
	m := &s.meters
	m.guard.Store(math.Float32bits(reduction))
	m.demo.Store(s.demo.playing())
	m.silent.Store(s.engine.Silent())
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
