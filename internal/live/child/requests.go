package child

import (
	"encoding/gob"
	"slices"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/demo"
	"stringphone/internal/live/host"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
)

// request is a link.Request with the time at which it arrived.
type request struct {
	link.Request
	at time.Time
}

// readRequests returns when the parent closes the pipe.
func readRequests(from *gob.Decoder, to chan<- request) {
	defer close(to)
	for {
		var r link.Request
		if from.Decode(&r) != nil {
			return
		}
		to <- request{r, time.Now()}
	}
}

func (s *session) handle(r request) {
	switch r.Op {
	case link.Do:
		s.execute(r.at, r.Command)
	case link.Demo:
		s.playDemo(r.On)
	case link.Configure:
		s.configure(r.Settings)
	case link.Learn:
		s.midi.Learn(r.ID)
	case link.Listen:
		s.setup.Listening, s.setup.Muted = r.On, r.On
		s.host.Configure(s.setup)
	case link.Record:
		s.setup.Recording = r.On
		s.host.Configure(s.setup)
	case link.TestTone:
		s.track.wanted.Store(true)
	case link.Track:
		s.track.Do(*r.Track)
	}
}

// execute carries out a command of the parent or of a source.
func (s *session) execute(at time.Time, c command.Command) {
	if request, ok := forTrack(c); ok {
		s.track.Do(request)
		return
	}
	if c.Kind == command.KindParam || c.Kind == command.KindPreset {
		s.forgetChanges(c)
	}
	switch {
	case c.Kind == command.KindParam && c.Param == control.Master:
		s.setup.Machine.Master = c.Value
		s.host.Configure(s.setup)
	case c.Kind == command.KindPreset:
		s.loads++
	case c == command.Do(command.Panic):
		s.demoWanted = false
	}
	s.host.Do(at, c)
}

// forgetChanges keeps the changes that have yet to be reported from undoing a later one.
func (s *session) forgetChanges(later command.Command) {
	s.next.Commands = slices.DeleteFunc(s.next.Commands, func(old command.Command) bool {
		sameParam := later.Kind == command.KindParam && later.Param == old.Param
		replaced := later.Kind == command.KindPreset && old.Param != control.Master
		return old.Kind == command.KindParam && (sameParam || replaced)
	})
}

// Do makes the session a control.Instrument for the sources in this process. What
// they do, other than play notes and keep time, is reported to the parent, which
// owns the sound.
func (s *session) Do(at time.Time, c command.Command) {
	s.execute(at, c)
	if c.Kind != command.KindMIDI && c.Kind != command.KindSync {
		s.next.Commands = append(s.next.Commands, c)
	}
}

// Value asks the engine, which has the only copy of the sound in this process.
func (s *session) Value(param int) float64 {
	if param == control.Master {
		return s.setup.Machine.Master
	}
	return s.host.Value(param)
}

func (s *session) configure(c *settings.Settings) {
	s.ports.Choose(c.MIDI.Ports())
	s.midi.Configure(c.MIDI)
	s.setup.Guard = c.HowlGuard
	s.setup.Machine.Trim, s.setup.Machine.GateOffset = c.Calibration.Trim, c.Calibration.GateOffset
	s.host.Configure(s.setup)
}

// playDemo synthesises the demo in the background when it is first wanted.
func (s *session) playDemo(on bool) {
	s.demoWanted = on && s.demo == nil
	switch {
	case !on:
		s.host.Demo(nil)
	case s.demo != nil:
		s.host.Demo(s.demo)
	case s.demoMade == nil:
		s.demoMade = make(chan *host.Performance, 1)
		go func() {
			performance := host.Performance(demo.New(s.devices.stream.Rate))
			s.demoMade <- &performance
		}()
	}
}
