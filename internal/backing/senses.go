package backing

import (
	"math"
	"sync/atomic"

	"stringphone/internal/backing/setfile"
	"stringphone/midiin"
)

const (
	loudnessTime = 1.0   // s, time constant
	activityTime = 2.0   // s, time constant
	chordTime    = 0.04  // s within which notes count as one
	quietest     = 1e-12 // power, -120 dBFS; it also keeps the measures from turning denormal
	pressed      = 64    // a controller is down from this value up
	firstMode    = 120   // controllers from here on are channel modes
	queueLength  = 64    // triggers between two steps of the conductor
)

// bindings says which keys and controllers are cues: a bit for each channel.
type bindings struct{ keys, controllers [128]uint16 }

func newBindings(cues []setfile.Cue) *bindings {
	b := &bindings{}
	for _, c := range cues {
		channels := uint16(math.MaxUint16)
		if c.Channel != 0 {
			channels = 1 << ((c.Channel - 1) & 15)
		}
		if c.Controller {
			b.controllers[c.Number&127] |= channels
		} else {
			b.keys[c.Number&127] |= channels
		}
	}
	return b
}

// senses follows the player on the audio thread, and tells the conductor.
type senses struct {
	// Written by the conductor.
	bindings atomic.Pointer[bindings]
	learning atomic.Bool
	taken    atomic.Uint64
	// Written by the audio thread.
	queue           [queueLength]midiin.Message // triggers, between taken and given
	given           atomic.Uint64
	power, activity atomic.Uint64 // float64 bits
	controllers     [128]atomic.Uint32

	rate                 float64
	square, notes        float64       // as power and activity
	squareFall, noteFall float64       // what is left of each after a frame
	sinceNote            int           // frames, up to a second's
	last                 [16][128]byte // each controller's value
	passed               [16][128]bool // the instrument has seen that controller down
}

func (s *senses) init(rate int) {
	s.rate, s.sinceNote = float64(rate), rate
	s.squareFall, s.noteFall = math.Exp(-1/(loudnessTime*s.rate)), math.Exp(-1/(activityTime*s.rate))
	s.bindings.Store(&bindings{})
}

// event takes a cue, but never the release of something that the instrument
// saw pressed, so that no note or pedal can stick.
func (s *senses) event(m midiin.Message) (taken bool) {
	channel, number, b := m.Channel(), m.Data1&127, s.bindings.Load()
	switch {
	case m.Kind() == midiin.NoteOn && m.Data2 > 0:
		if b.keys[number]>>channel&1 != 0 || s.learning.Load() {
			s.give(m)
			return true
		}
		if float64(s.sinceNote) >= chordTime*s.rate {
			s.notes += 1 / activityTime
			s.sinceNote = 0
		}
	case m.Kind() == midiin.ControlChange:
		s.controllers[number].Store(uint32(m.Data2))
		last, down := s.last[channel][number], m.Data2 >= pressed
		s.last[channel][number] = m.Data2
		bound := b.controllers[number]>>channel&1 != 0 || s.learning.Load() && down && number < firstMode
		// Some buttons send 127 at every press, and nothing between.
		if bound && down && (last < pressed || last == 127 && m.Data2 == 127) {
			s.give(m)
		}
		if bound && (down || !s.passed[channel][number]) {
			return true
		}
		s.passed[channel][number] = down
	}
	return false
}

func (s *senses) give(m midiin.Message) {
	if given := s.given.Load(); given-s.taken.Load() < queueLength {
		s.queue[given%queueLength] = m
		s.given.Store(given + 1)
	}
}

// listen measures the instrument's sound.
func (s *senses) listen(left, right []float32) {
	square, notes := s.square, s.notes
	for i, l := range left {
		power := float64(l*l+right[i]*right[i])/2 + quietest
		square = power + s.squareFall*(square-power)
		notes = quietest + s.noteFall*notes
	}
	if !(square < math.MaxFloat32) { // NaN or Inf would stay for ever
		square = 0
	}
	s.square, s.notes = square, notes
	s.sinceNote = min(s.sinceNote+len(left), int(s.rate))
	s.power.Store(math.Float64bits(square))
	s.activity.Store(math.Float64bits(notes))
}

// rest stands in for listen while no track is open.
func (s *senses) rest() { s.square, s.notes = 0, 0 }

// The methods below belong to the conductor.

func (s *senses) next() (t setfile.Trigger, ok bool) {
	taken := s.taken.Load()
	if taken == s.given.Load() {
		return t, false
	}
	m := s.queue[taken%queueLength]
	s.taken.Store(taken + 1)
	return setfile.Trigger{Controller: m.Kind() == midiin.ControlChange, Number: int(m.Data1 & 127), Channel: m.Channel() + 1}, true
}

func (s *senses) loudness() float64 {
	return 10 * math.Log10(max(math.Float64frombits(s.power.Load()), quietest))
}

func (s *senses) busyness() float64 { return math.Float64frombits(s.activity.Load()) }
