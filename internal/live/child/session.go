package child

import (
	"context"
	"encoding/gob"
	"sync"
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/device/ports"
	"stringphone/internal/live/link"
	"stringphone/internal/live/stage"
	"stringphone/internal/realtime"
	"stringphone/internal/realtime/ring"
	"stringphone/internal/settings"
)

const (
	orderQueue = 256 // requests read ahead; the parent queues the rest
	tickPeriod = time.Second / 30
	retryFull  = time.Millisecond      // before a full queue is tried again
	fadeOut    = 40 * time.Millisecond // for the last sound to leave without a click
)

const midiLost = "MIDI came faster than it could be read, and some was lost; the notes that it held were released"

// session is the state that the controlling goroutine shares with the threads
// that read MIDI. The audio thread never takes its lock.
type session struct {
	mu      sync.Mutex
	launch  link.Launch
	devices *devices
	stage   *stage.Stage
	setup   stage.Setup
	track   *backing.Player
	ports   *ports.Watcher
	router  *router
	edition int
	monitor realtime.Monitor
	reporter

	demo       *stage.Performance
	demoWanted bool                    // but not yet made
	demoMade   chan *stage.Performance // nil until it is first wanted
}

func run(ctx context.Context, stop func(), first link.Request, requests *gob.Decoder, reports *gob.Encoder) error {
	realtime.Prepare()
	orders, problems := make(chan order, orderQueue), make(chan string, 1)
	go func() {
		readOrders(requests, orders, problems)
		stop()
	}()
	s, err := start(ctx, first, problems)
	if err != nil {
		return reports.Encode(link.Report{Exit: err.Error()})
	}
	s.startWriter(reports)
	exit := s.serve(ctx, orders, problems)
	s.locked(func() {
		s.setup.Muted = true
		s.stage.Configure(s.setup)
	})
	time.Sleep(fadeOut)
	s.locked(func() { s.finish(exit) })
	stop()
	s.ports.Close()
	s.devices.close()
	s.track.Close()
	return nil
}

func start(ctx context.Context, first link.Request, problems chan<- string) (*session, error) {
	o, err := prepare(first)
	if err != nil {
		return nil, err
	}
	s := &session{launch: *o.Launch, edition: o.Edition, devices: openDevices(o.Settings.Audio, *o.Launch)}
	rate := s.devices.stream.Rate
	var file *ring.Ring[float32]
	if s.launch.Input != "" {
		if file, err = feedFile(ctx, s.launch.Input, rate, problems); err != nil {
			return nil, err
		}
	}
	s.track = backing.New(rate)
	if s.stage, err = stage.New(rate, o.sound, s.track, file); err != nil {
		return nil, err
	}
	s.router = &router{knobs: newKnobs(s.apply), play: s.stage.Play, sources: map[int]*sourceState{}}
	s.router.knobs.load(o.preset)
	s.setup.Recording, s.setup.Machine.NoMic = o.On, s.devices.stream.NoMic != ""
	s.router.knobs.set(settings.Master, o.Settings.Master)
	s.next.Devices, s.next.Notices = &link.Devices{Audio: s.devices.list}, s.devices.notices

	realtime.LockMemory(s.stage)
	s.locked(func() {
		s.ports = ports.Watch(func(e ports.Event) { s.receive(ctx, e) })
		s.configure(o.Settings)
	})
	go realtime.Collect(ctx, func() bool { return s.stage.Meters().Silent && !s.track.Status().Playing })
	return s, s.devices.start(ctx, s.stage.Process)
}

func (s *session) locked(work func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	work()
}

// receive takes a message to the stage on the thread that read it: a hand-over
// to another would delay it by milliseconds on a busy machine. While the stage's
// queue is full the source waits, and so loses nothing.
func (s *session) receive(ctx context.Context, e ports.Event) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for !s.stage.Flush() && ctx.Err() == nil {
		s.mu.Unlock()
		time.Sleep(retryFull)
		s.mu.Lock()
	}
	if e.Lost {
		s.complain(midiLost)
	}
	s.router.route(e)
}

// serve returns the reason for a restart, or "" if none needs telling.
func (s *session) serve(ctx context.Context, orders <-chan order, problems <-chan string) (exit string) {
	tick := time.NewTicker(tickPeriod)
	defer tick.Stop()
	var lost error
	for lost == nil {
		select {
		case o := <-orders:
			s.locked(func() { s.obey(o) })
		case <-tick.C:
			s.locked(func() { lost = s.tick() })
		case s.demo = <-s.demoMade:
			s.locked(func() { s.playDemo(s.demoWanted) })
		case text := <-problems:
			s.locked(func() { s.complain(text) })
		case <-ctx.Done():
			return ""
		}
	}
	return lost.Error()
}
