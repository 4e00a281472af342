package backing

import (
	"math"
	"sync/atomic"

	"stringphone/internal/backing/setfile"
	"stringphone/midiin"
)

const (
	loudnessTime     = 1.0   // s, time constant
	activityTime     = 2.0   // s, time constant
	chordTime        = 0.04  // s within which notes count as one
	powerFloor       = 1e-12 // power, -120 dBFS; it also keeps the measures from turning denormal
	pressedValue     = 64    // a controller is down from this value up
	firstChannelMode = 120   // controllers from here on are channel modes
	queueLength      = 64    // triggers between two steps of the conductor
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

// inputMonitor follows the player on the audio thread, and tells the conductor.
type inputMonitor struct {
	// Written by the conductor.
	bindings  atomic.Pointer[bindings]
	learning  atomic.Bool
	readCount atomic.Uint64
	// Written by the audio thread.
	queue           [queueLength]midiin.Message // triggers, between taken and given
	writeCount      atomic.Uint64
	power, activity atomic.Uint64 // float64 bits
	controllers     [128]atomic.Uint32

	rate                  float64
	meanSquare, notes     float64       // as power and activity
	powerDecay, noteDecay float64       // what is left of each after a frame
	sinceNote             int           // frames, up to a second's
	last                  [16][128]byte // each controller's value
	passedDown            [16][128]bool // the instrument has seen that controller down
}

func (in *inputMonitor) init(rate int) {
	in.rate, in.sinceNote = float64(rate), rate
	in.powerDecay, in.noteDecay = math.Exp(-1/(loudnessTime*in.rate)), math.Exp(-1/(activityTime*in.rate))
	in.bindings.Store(&bindings{})
}

// event takes a cue, but never the release of something that the instrument
// saw pressed, so that no note or pedal can stick.
func (in *inputMonitor) event(msg midiin.Message) (taken bool) {
	channel, number, b := msg.Channel(), msg.Data1&127, in.bindings.Load()
	switch {
	case msg.Kind() == midiin.NoteOn && msg.Data2 > 0:
		if b.keys[number]>>channel&1 != 0 || in.learning.Load() {
			in.enqueue(msg)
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
			in.enqueue(msg)
		}
		if bound && (down || !in.passedDown[channel][number]) {
			return true
		}
		in.passedDown[channel][number] = down
	}
	return false
}

func (in *inputMonitor) enqueue(msg midiin.Message) {
	if given := in.writeCount.Load(); given-in.readCount.Load() < queueLength {
		in.queue[given%queueLength] = msg
		in.writeCount.Store(given + 1)
	}
}

// measure measures the instrument's sound.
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

// reset stands in for listen while no track is open.
func (in *inputMonitor) reset() { in.meanSquare, in.notes = 0, 0 }

// The methods below belong to the conductor.

func (in *inputMonitor) dequeue() (t setfile.Trigger, ok bool) {
	taken := in.readCount.Load()
	if taken == in.writeCount.Load() {
		return t, false
	}
	msg := in.queue[taken%queueLength]
	in.readCount.Store(taken + 1)
	isController := msg.Kind() == midiin.ControlChange
	return setfile.Trigger{Controller: isController, Number: int(msg.Data1 & 127), Channel: msg.Channel() + 1}, true
}

func (in *inputMonitor) loudness() float64 {
	return 10 * math.Log10(max(math.Float64frombits(in.power.Load()), powerFloor))
}

func (in *inputMonitor) noteRate() float64 { return math.Float64frombits(in.activity.Load()) }
