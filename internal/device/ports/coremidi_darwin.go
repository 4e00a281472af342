package ports

import (
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"gitlab.com/gomidi/midi/v2/drivers/rtmididrv/imported/rtmidi"
)

// unusedQueue is the size of RtMidi's own queue, which a callback passes by.
const unusedQueue = 16

// coreMIDI is macOS's MIDI service, through RtMidi.
type coreMIDI struct {
	hub    *hub
	lister rtmidi.MIDIIn
	listed []port            // by RtMidi's index, which shifts as devices come and go
	inputs map[string]*input // by the port's ID
}

func systemDriver(h *hub) driver { return &coreMIDI{hub: h, inputs: map[string]*input{}} }

func (*coreMIDI) api() string { return "coremidi" }

// input is a port that RtMidi has open. Closing one while messages arrive can crash the process,
// so it stays open and is only ignored. CoreMIDI shares its ports, so that locks no program out.
type input struct {
	rtmidi.MIDIIn
	to atomic.Pointer[source] // nil while it is ignored
}

// newInput words its own errors, since gomidi's point at freed memory. It stamps
// messages itself, because gomidi's stamps drift.
func newInput() (*input, error) {
	opened, err := rtmidi.NewMIDIIn(rtmidi.APIUnspecified, clientName, unusedQueue)
	if err != nil {
		return nil, errors.New("the system's MIDI service does not answer")
	}
	_ = opened.IgnoreTypes(false, false, false) // by default it drops SysEx, clock and active sensing
	in := &input{MIDIIn: opened}
	return in, in.SetCallback(func(_ rtmidi.MIDIIn, data []byte, _ float64) {
		if to := in.to.Load(); to != nil {
			to.receive(time.Now(), data)
		}
	})
}

// alive is always true, since RtMidi shows an unplugging only in its list.
func (*input) alive() bool { return true }

func (in *input) close() { in.to.Swap(nil).gone() }

func (c *coreMIDI) scan() ([]port, error) {
	if c.lister == nil {
		lister, err := newInput()
		if err != nil {
			return nil, err
		}
		c.lister = lister
		if c.hub != nil {
			lister.to.Store(c.hub.newSource())
			_ = lister.OpenVirtualPort(clientName) // A DAW shows the port's name without the client's.
		}
	}
	count, _ := c.lister.PortCount()
	found := make([]listing, count)
	for i := range found {
		found[i].name, _ = c.lister.PortName(i)
	}
	c.listed = identify(found)
	for id := range c.inputs {
		if c.index(id) < 0 {
			delete(c.inputs, id)
		}
	}
	return named(c.listed), nil
}

// index is RtMidi's number for a port as of the last scan, or -1.
func (c *coreMIDI) index(id string) int {
	return slices.IndexFunc(c.listed, func(p port) bool { return p.id == id })
}

func (c *coreMIDI) open(p port) (connection, error) {
	if c.inputs[p.id] == nil {
		in, err := newInput()
		if err != nil {
			return nil, err
		}
		if in.OpenPort(c.index(p.id), "keyboard") != nil {
			_ = in.CancelCallback()
			in.Destroy()
			return nil, errors.New("CoreMIDI refuses it")
		}
		c.inputs[p.id] = in
	}
	c.inputs[p.id].to.Store(c.hub.newSource())
	return c.inputs[p.id], nil
}

// close leaves open ports to the end of the process; see input.
func (c *coreMIDI) close() {
	if c.lister != nil && c.hub == nil {
		c.lister.Destroy()
	}
}
