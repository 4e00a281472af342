package child

import (
	"encoding/gob"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/demo"
	"stringphone/internal/live/link"
	"stringphone/internal/live/stage"
	"stringphone/internal/settings"
	"stringphone/presets"
)

// order is a request, with its preset made ready away from the controlling goroutine.
type order struct {
	link.Request
	at     time.Time
	preset *presets.Preset
	sound  *command.Sound
}

func prepare(r link.Request) (o order, err error) {
	o = order{Request: r, at: time.Now()}
	if r.Op == link.Start || r.Op == link.Load {
		if o.preset, _, err = presets.Parse("preset", r.Preset); err == nil {
			o.sound, err = command.Compile(o.preset)
		}
	}
	return o, err
}

// readOrders returns when the parent closes the pipe.
func readOrders(requests *gob.Decoder, orders chan<- order, problems chan<- string) {
	for {
		var r link.Request
		if requests.Decode(&r) != nil {
			return
		}
		if o, err := prepare(r); err != nil {
			problems <- err.Error()
		} else {
			orders <- o
		}
	}
}

func (s *session) obey(o order) {
	switch o.Op {
	case link.Load:
		s.edition = o.Edition
		s.router.knobs.load(o.preset)
		s.stage.Load(o.sound)
	case link.Set:
		s.router.knobs.set(o.ID, o.Value)
	case link.Play:
		s.stage.Play(o.at, o.Message)
	case link.Panic:
		s.demoWanted = false
		clear(s.router.sources)
		s.stage.Panic()
	case link.Demo:
		s.playDemo(o.On)
	case link.Configure:
		s.configure(o.Settings)
	case link.Learn:
		s.router.knobs.learning = o.ID
	case link.Listen:
		s.setup.Listening, s.setup.Muted = o.On, o.On
		s.stage.Configure(s.setup)
	case link.Record:
		s.setup.Recording = o.On
		s.stage.Configure(s.setup)
	case link.Track:
		s.track.Do(*o.Track)
	}
}

func (s *session) configure(c *settings.Settings) {
	s.ports.Choose(c.MIDI.Ports())
	s.router.configure(c.MIDI)
	s.setup.Guard = c.HowlGuard
	s.setup.Machine.Trim, s.setup.Machine.GateOffset = c.Calibration.Trim, c.Calibration.GateOffset
	s.stage.Configure(s.setup)
}

func (s *session) apply(param int, value float64) {
	if param != s.router.knobs.master() {
		s.stage.Set(param, value)
		return
	}
	s.setup.Machine.Master = value
	s.stage.Configure(s.setup)
}

// playDemo synthesises the demo in the background when it is first wanted.
func (s *session) playDemo(on bool) {
	s.demoWanted = on && s.demo == nil
	switch {
	case !on:
		s.stage.Demo(nil)
	case s.demo != nil:
		s.stage.Demo(s.demo)
	case s.demoMade == nil:
		s.demoMade = make(chan *stage.Performance, 1)
		go func() {
			performance := stage.Performance(demo.New(s.devices.stream.Rate))
			s.demoMade <- &performance
		}()
	}
}
