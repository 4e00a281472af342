package osc

import (
	"fmt"
	"net/netip"
	"slices"
	"sort"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/control/held"
)

const (
	// Commands and replies a second, and as many at once. Ten fingers with four values each at 100 Hz fit.
	lightRate = 4000
	// Actions, presets and sections a second, and as many at once. They may open a file or plan a route.
	heavyRate = 10

	maxWaiting     = 4096 // messages that are due later
	farAhead       = time.Minute
	retryPause     = 10 * time.Millisecond // before the values that a flood held back are tried again
	complaintPause = 5 * time.Second
)

// source turns packets into commands. It has no socket and no clock of its own.
type source struct {
	instrument control.Instrument
	reply      func(to netip.AddrPort, packet []byte)
	now        time.Time

	notes                [highestValue + 1][]*note // by MIDI key, oldest first
	pedals               held.Keys
	waiting              []received // in order of time, and then of arrival
	light, heavy, urgent budget
	late                 map[int]float64 // by parameter, the last value that was over the budget
	complainedAt         time.Time
}

type received struct {
	message
	from netip.AddrPort
}

func newSource(instrument control.Instrument, reply func(netip.AddrPort, []byte)) *source {
	return &source{
		instrument: instrument, reply: reply, late: map[int]float64{},
		light: budget{rate: lightRate}, heavy: budget{rate: heavyRate}, urgent: budget{rate: heavyRate},
	}
}

// budget is a token bucket that holds one second's worth.
type budget struct {
	rate, spent float64
	at          time.Time
}

func (b *budget) spend(now time.Time) (allowed bool) {
	b.spent, b.at = max(b.spent-b.rate*now.Sub(b.at).Seconds(), 0), now
	if b.spent+1 > b.rate {
		return false
	}
	b.spent++
	return true
}

// afford spends from a budget. Only a message that it allows may reach the instrument, apart from a release.
func (s *source) afford(b *budget) bool {
	allowed := b.spend(s.now)
	if !allowed {
		s.complain("messages come too fast, so some are left out")
	}
	return allowed
}

func (s *source) do(c command.Command) { s.instrument.Do(s.now, c) }

func (s *source) complain(problem string) {
	if s.now.Sub(s.complainedAt) >= complaintPause {
		s.complainedAt = s.now
		s.instrument.Complain("OSC: " + problem)
	}
}

// nextDue returns when advance has work to do, or the zero time.
func (s *source) nextDue() time.Time {
	retry := s.now.Add(retryPause)
	switch {
	case len(s.late) > 0 && (len(s.waiting) == 0 || retry.Before(s.waiting[0].due)):
		return retry
	case len(s.waiting) > 0:
		return s.waiting[0].due
	}
	return time.Time{}
}

// advance sets the time, and does all that is due.
func (s *source) advance(now time.Time) {
	s.now = now
	for param, value := range s.late {
		if !s.light.spend(now) {
			break
		}
		delete(s.late, param)
		s.do(command.Set(param, value))
	}
	for len(s.waiting) > 0 && !s.waiting[0].due.After(now) {
		next := s.waiting[0]
		s.waiting = s.waiting[1:]
		s.handle(next)
	}
}

// receive takes a packet. It ignores a malformed one.
func (s *source) receive(from netip.AddrPort, packet []byte) {
	for _, m := range parse(packet) {
		if m.due.After(s.now) {
			s.keep(received{m, from})
		} else {
			s.handle(received{m, from})
		}
	}
}

// keep holds a message until it is due.
func (s *source) keep(r received) {
	const mostArguments, longestText = 8, 256 // no address takes more, and they bound the memory that waits
	tooLong := func(a argument) bool { return len(a.text) > longestText }
	if len(r.address) > longestText || len(r.args) > mostArguments || slices.ContainsFunc(r.args, tooLong) {
		return
	}
	if len(s.waiting) == maxWaiting { // to drop one message alone might be to drop a release
		s.complain(fmt.Sprintf("over %d messages wait for their time, so all are dropped", maxWaiting))
		s.releaseAll()
		return
	}
	if ahead := r.due.Sub(s.now); ahead > farAhead {
		s.complain(fmt.Sprintf("a bundle is due only in %v; check the sender's clock", ahead.Round(time.Second)))
	}
	place := sort.Search(len(s.waiting), func(i int) bool { return s.waiting[i].due.After(r.due) })
	s.waiting = slices.Insert(s.waiting, place, r)
}

func (s *source) handle(r received) {
	if err := s.dispatch(r); err != nil {
		s.complain(fmt.Sprintf("%.60q was ignored: %v", r.address, err))
	}
}

// releaseAll releases the notes and pedals of every sender, and drops the messages that wait.
func (s *source) releaseAll() {
	s.waiting = nil
	s.release(func(*note) bool { return true })
}
