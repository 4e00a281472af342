package backing

import (
	"math"
	"sync/atomic"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/realtime/ring"
	"stringphone/midiin"
)

const (
	loudnessTime     = 1.0   // s, time constant
	activityTime     = 2.0   // s, time constant
	chordTime        = 0.04  // s within which notes count as one
	powerFloor       = 1e-12 // power, -120 dBFS; it also keeps the measures from turning denormal
	pressedValue     = 64    // a controller is down from this value up
	firstChannelMode = 120   // controllers from here on are channel modes
	queueLength      = 64    // triggers between two steps of the planner
)

// bindings says which keys and controllers are cues, with a bit for each MIDI channel.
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

// inputMonitor runs on the audio thread. It queues the MIDI messages that are cues for the planner,
// and measures what gates test: controller values, the instrument's loudness and its notes a
// second.
type inputMonitor struct {
	// Written by the planner.
	bindings atomic.Pointer[bindings]
	learning atomic.Bool
	// Written by the audio thread.
	triggers        *ring.Ring[setfile.Trigger]
	power, activity atomic.Uint64 // meanSquare and notes, as float64 bits
	controllers     [128]atomic.Uint32

	rate                  float64
	meanSquare, notes     float64       // running means of the power and of the notes a second
	powerDecay, noteDecay float64       // the factor by which each decays in a frame
	sinceNote             int           // frames since the last counted note, up to a second
	last                  [16][128]byte // each controller's value
	passedDown            [16][128]bool // the instrument has seen that controller down
}

func (in *inputMonitor) init(rate int) {
	in.rate, in.sinceNote = float64(rate), rate
	in.powerDecay, in.noteDecay = math.Exp(-1/(loudnessTime*in.rate)), math.Exp(-1/(activityTime*in.rate))
	in.bindings.Store(&bindings{})
	in.triggers = ring.New[setfile.Trigger](queueLength)
}

// event reports whether a message is a cue, and if so queues it. It never takes the release of
// something that the instrument saw pressed, so no note or pedal can stick.
func (in *inputMonitor) event(msg midiin.Message) (taken bool) {
	channel, number, b := msg.Channel(), msg.Data1&127, in.bindings.Load()
	switch {
	case msg.Kind() == midiin.NoteOn && msg.Data2 > 0:
		if b.keys[number]>>channel&1 != 0 || in.learning.Load() {
			in.triggers.Push(setfile.Trigger{Number: int(number), Channel: channel + 1})
			return true
		}
		if float64(in.sinceNote) >= chordTime*in.rate {
			in.notes += 1 / activityTime
			in.sinceNote = 0
		}
	case msg.Kind() == midiin.ControlChange:
		in.controllers[number].Store(uint32(msg.Data2))
		last, down := in.last[channel][number], msg.Data2 >= pressedValue
		in.last[channel][number] = msg.Data2
		bound := b.controllers[number]>>channel&1 != 0 || in.learning.Load() && down && number < firstChannelMode
		// Some buttons send 127 at every press, and nothing between.
		if bound && down && (last < pressedValue || last == 127 && msg.Data2 == 127) {
			in.triggers.Push(setfile.Trigger{Controller: true, Number: int(number), Channel: channel + 1})
		}
		if bound && (down || !in.passedDown[channel][number]) {
			return true
		}
		in.passedDown[channel][number] = down
	}
	return false
}

// measure updates the running means with a block of the instrument's output.
func (in *inputMonitor) measure(left, right []float32) {
	square, notes := in.meanSquare, in.notes
	for i, l := range left {
		power := float64(l*l+right[i]*right[i])/2 + powerFloor
		square = power + in.powerDecay*(square-power)
		notes = powerFloor + in.noteDecay*notes
	}
	if !(square < math.MaxFloat32) { // NaN or Inf would stay for ever
		square = 0
	}
	in.meanSquare, in.notes = square, notes
	in.sinceNote = min(in.sinceNote+len(left), int(in.rate))
	in.power.Store(math.Float64bits(square))
	in.activity.Store(math.Float64bits(notes))
}

// The methods below belong to the planner.

// loudness returns the instrument's RMS level in dBFS.
func (in *inputMonitor) loudness() float64 {
	return 10 * math.Log10(max(math.Float64frombits(in.power.Load()), powerFloor))
}

// noteRate returns the notes played in a second.
func (in *inputMonitor) noteRate() float64 { return math.Float64frombits(in.activity.Load()) }
