package ports

import (
	"sync/atomic"
	"time"

	"stringphone/midiin"
)

// source is the receiving end of one port.
type source struct {
	id     int
	handle func(Event)
	done   <-chan struct{}
	muted  atomic.Bool
}

func (s *source) send(e Event) {
	if e.Source = s.id; !s.closed() && (e.Gone || !s.muted.Load()) {
		s.handle(e)
	}
}

func (s *source) closed() bool {
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

// receive takes one whole message from a driver, and keeps only channel messages.
func (s *source) receive(at time.Time, data []byte) {
	var parser midiin.Parser
	s.parse(&parser, at, data)
}

func (s *source) parse(parser *midiin.Parser, at time.Time, data []byte) {
	for _, b := range data {
		if m, ok := parser.Feed(b); ok {
			s.send(Event{Time: at, Message: m})
		}
	}
}

func (s *source) gone() { s.send(Event{Time: time.Now(), Gone: true}) }

// mute is how a port that is still there gets closed: closing it while
// messages arrive can crash the driver.
func (s *source) mute(muted bool) {
	if !s.muted.Swap(muted) && muted {
		s.gone()
	}
}
