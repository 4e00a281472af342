package ports

import (
	"sync/atomic"
	"time"

	"stringphone/midiin"
)

// hub is where every source's events go.
type hub struct {
	handle  func(Event)
	done    <-chan struct{}
	rescan  chan struct{}
	sources atomic.Int64 // counts those made
}

func (h *hub) newSource() *source { return &source{hub: h, id: int(h.sources.Add(1))} }

// scanSoon asks for the ports to be looked at before the next regular scan.
func (h *hub) scanSoon() {
	select {
	case h.rescan <- struct{}{}:
	default:
	}
}

func (h *hub) closed() bool {
	select {
	case <-h.done:
		return true
	default:
		return false
	}
}

// sensingTimeout is the silence after which a source that sends active sensing is gone. MIDI
// allows it 300 ms between messages, and the rest is for delays on the way.
const sensingTimeout = 450 * time.Millisecond

// source is the receiving end of one port.
type source struct {
	*hub
	id int

	// These belong to the thread that reads the port.
	parser  midiin.SystemParser
	sensing *time.Timer // runs while the source sends active sensing
}

func (s *source) send(e Event) {
	e.Source = s.id
	if !s.closed() {
		s.handle(e)
	}
}

// receive takes the port's next bytes, and passes on the messages.
func (s *source) receive(at time.Time, data []byte) {
	// The timer rests meanwhile, since the handler may wait.
	sensing := s.sensing != nil && s.sensing.Stop()
	for _, b := range data {
		switch m, ok := s.parser.Feed(b); {
		case !ok:
		case m.Status == midiin.ActiveSensing:
			sensing = true
		case m.Status == midiin.SysEx:
			s.send(Event{Time: at, Message: m, SysEx: s.parser.SysEx()})
		default:
			s.send(Event{Time: at, Message: m})
		}
	}
	if sensing {
		s.sensing = time.AfterFunc(sensingTimeout, s.gone)
	}
}

// gone has the source's notes released. It is safe on any thread.
func (s *source) gone() { s.send(Event{Time: time.Now(), Gone: true}) }

// lost is gone for a source whose messages have overflowed a queue.
func (s *source) lost() {
	s.parser = midiin.SystemParser{}
	s.send(Event{Time: time.Now(), Gone: true, Lost: true})
}
