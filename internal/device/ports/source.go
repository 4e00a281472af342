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

// source is the receiving end of one port.
type source struct {
	*hub
	id     int
	parser midiin.Parser // belongs to the thread that reads the port
}

func (s *source) send(e Event) {
	e.Source = s.id
	if !s.closed() {
		s.handle(e)
	}
}

// receive takes the port's next bytes, and passes on the channel messages.
func (s *source) receive(at time.Time, data []byte) {
	for _, b := range data {
		if m, ok := s.parser.Feed(b); ok {
			s.send(Event{Time: at, Message: m})
		}
	}
}

// gone has the source's notes released. It is safe on any thread.
func (s *source) gone() { s.send(Event{Time: time.Now(), Gone: true}) }

// lost is gone for a source whose messages have overflowed a queue.
func (s *source) lost() {
	s.parser = midiin.Parser{}
	s.send(Event{Time: time.Now(), Gone: true, Lost: true})
}
