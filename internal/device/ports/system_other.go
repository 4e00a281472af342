//go:build !linux

package ports

import (
	"errors"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"gitlab.com/gomidi/midi/v2/drivers/rtmididrv/imported/rtmidi"
)

// unusedQueue is the size of RtMidi's own queue, which a callback passes by.
const unusedQueue = 16

// system is CoreMIDI or WinMM, through RtMidi.
type system struct {
	hub    *hub
	lister rtmidi.MIDIIn
	listed []port
	inputs map[string]*input // by the port's ID
}

func systemDriver(h *hub) driver { return &system{hub: h, inputs: map[string]*input{}} }

func (*system) api() string {
	if runtime.GOOS == "windows" {
		return "winmm"
	}
	return "coremidi"
}

// input is a port that RtMidi has open. Closing one while messages arrive can
// crash the process, so it stays open, and is only ignored, until its port has gone.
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

func (s *system) scan() ([]port, error) {
	if s.lister == nil {
		lister, err := newInput()
		if err != nil {
			return nil, err
		}
		s.lister = lister
		if s.hub != nil {
			lister.to.Store(s.hub.newSource())
			_ = lister.OpenVirtualPort("in") // Windows has none
		}
	}
	count, _ := s.lister.PortCount()
	s.listed = nil
	twins := map[string]int{}
	for i := range count {
		name, _ := s.lister.PortName(i) // a port that vanishes during the scan keeps its place, with no name
		name = strings.ToValidUTF8(name, "?")
		twins[name]++
		place := "#" + strconv.Itoa(twins[name])
		s.listed = append(s.listed, port{id: name + place, name: name, place: place})
	}
	for id, in := range s.inputs {
		if s.index(id) < 0 {
			_ = in.Close()
			delete(s.inputs, id)
		}
	}
	return slices.Clone(s.listed), nil
}

// index is RtMidi's number for a port as of the last scan, or -1.
func (s *system) index(id string) int {
	return slices.IndexFunc(s.listed, func(p port) bool { return p.id == id })
}

func (s *system) open(p port) (connection, error) {
	if s.inputs[p.id] == nil {
		in, err := newInput()
		if err != nil {
			return nil, err
		}
		if in.OpenPort(s.index(p.id), "keyboard") != nil {
			_ = in.CancelCallback()
			in.Destroy()
			return nil, errBusy
		}
		s.inputs[p.id] = in
	}
	s.inputs[p.id].to.Store(s.hub.newSource())
	return s.inputs[p.id], nil
}

// close leaves open ports to the end of the process; see input.
func (s *system) close() {
	if s.lister != nil && s.hub == nil {
		s.lister.Destroy()
	}
}
