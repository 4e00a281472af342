package child

import (
	"context"
	"encoding/gob"
	"errors"
	"sync"
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/control/midi"
	"stringphone/internal/device/ports"
	"stringphone/internal/live/host"
	"stringphone/internal/live/link"
	"stringphone/internal/realtime"
	"stringphone/internal/realtime/ring"
)

const (
	requestQueue = 256 // requests read ahead; the parent queues the rest
	tickPeriod   = time.Second / 30
	retryFull    = time.Millisecond      // before a full queue is tried again
	fadeOut      = 40 * time.Millisecond // for the last sound to leave without a click
)

// session is the state that the controlling goroutine shares with the threads
// that read MIDI. The audio thread never takes its lock.
type session struct {
	mu      sync.Mutex
	launch  link.Launch
	devices *devices
	host    *host.Host
	setup   host.Setup
	track   *trackWithTone
	ports   *ports.Watcher
	midi    *midi.Source
	loads   int // presets received
	monitor realtime.Monitor
	reporter

	demo       *host.Performance
	demoWanted bool                   // but not yet made
	demoMade   chan *host.Performance // nil until it is first wanted
}

// run plays until the parent closes the pipe, the output is lost, or ctx ends.
func run(ctx context.Context, stop func(), first link.Request, from *gob.Decoder, reports *gob.Encoder) error {
	realtime.Prepare()
	requests, problems := make(chan request, requestQueue), make(chan string, 1)
	go func() {
		readRequests(from, requests)
		stop()
	}()
	s, err := start(ctx, first, <-requests, problems)
	if err != nil {
		return reports.Encode(link.Report{Exit: err.Error()})
	}
	s.startWriter(reports)
	exit := s.serve(ctx, requests, problems)
	s.locked(func() {
		s.setup.Muted = true
		s.host.Configure(s.setup)
	})
	time.Sleep(fadeOut)
	s.locked(func() { s.finish(exit) })
	stop()
	s.ports.Close()
	s.devices.close()
	s.track.Close()
	return nil
}

// start opens the devices. load is the request after first, which brings the sound.
func start(ctx context.Context, first link.Request, load request, problems chan<- string) (s *session, err error) {
	if load.Command.Sound == nil {
		return nil, errors.New("the engine was given no sound")
	}
	s = &session{launch: *first.Launch, loads: 1, devices: openDevices(first.Settings.Audio, *first.Launch)}
	rate := s.devices.stream.Rate
	var file *ring.Ring[float32]
	if s.launch.Input != "" {
		file, err = feedFile(ctx, s.launch.Input, rate, problems)
		if err != nil {
			return nil, err
		}
	}
	s.track = &trackWithTone{Player: backing.New(rate), rate: float64(rate)}
	s.host, err = host.New(rate, load.Command.Sound, s.track, file)
	if err != nil {
		return nil, err
	}
	s.midi = midi.New(s)
	s.setup.Recording = first.On
	s.setup.Machine.NoMic, s.setup.Machine.Master = s.devices.stream.NoMic != "", first.Settings.Master
	s.next.Devices, s.next.Notices = &link.Devices{Audio: s.devices.list}, s.devices.notices

	realtime.LockMemory(s.host)
	s.locked(func() {
		s.ports = ports.Watch(func(e ports.Event) { s.receive(ctx, e) })
		s.configure(first.Settings)
	})
	go realtime.Collect(ctx, func() bool { return s.host.Meters().Silent && !s.track.Status().Playing })
	return s, s.devices.start(ctx, s.host.Process)
}

func (s *session) locked(work func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	work()
}

// receive takes a message to the host on the thread that read it: a hand-over to
// another would delay it by milliseconds on a busy machine. While the host's
// queue is full the port waits, and so loses nothing.
func (s *session) receive(ctx context.Context, e ports.Event) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for !s.host.Flush() && ctx.Err() == nil {
		s.mu.Unlock()
		time.Sleep(retryFull)
		s.mu.Lock()
	}
	s.midi.Receive(e)
}

// serve returns the reason for a restart, or "" if none needs telling.
func (s *session) serve(ctx context.Context, requests <-chan request, problems <-chan string) (exit string) {
	tick := time.NewTicker(tickPeriod)
	defer tick.Stop()
	var lost error
	for lost == nil {
		select {
		case r := <-requests:
			s.locked(func() { s.handle(r) })
		case <-tick.C:
			s.locked(func() { lost = s.tick() })
		case s.demo = <-s.demoMade:
			s.locked(func() { s.playDemo(s.demoWanted) })
		case text := <-problems:
			s.locked(func() { s.Complain(text) })
		case <-ctx.Done():
			return ""
		}
	}
	return lost.Error()
}
