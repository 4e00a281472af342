package ports

import (
	"errors"
	"os"
	"runtime"
	"strings"
	"time"

	"gitlab.com/gomidi/midi/v2/drivers/rtmididrv/imported/rtmidi"
)

// unusedQueue is the size of RtMidi's own queue, which a callback passes by.
const unusedQueue = 16

// system is the ALSA sequencer, CoreMIDI or WinMM, through gomidi.
type system struct {
	virtual func() *source
	lister  rtmidi.MIDIIn
}

func (*system) backEnd() (rtmidi.API, string) {
	switch runtime.GOOS {
	case "darwin":
		return rtmidi.APIMacOSXCore, "coremidi"
	case "windows":
		return rtmidi.APIWindowsMM, "winmm"
	}
	return rtmidi.APILinuxALSA, "alsa"
}

func (s *system) api() string {
	_, name := s.backEnd()
	return name
}

// newInput words its own errors, since gomidi's point at freed memory.
func (s *system) newInput() (rtmidi.MIDIIn, error) {
	api, _ := s.backEnd()
	if api == rtmidi.APILinuxALSA {
		sequencer, err := os.Open("/dev/snd/seq")
		if errors.Is(err, os.ErrPermission) {
			return nil, errors.New("no ALSA MIDI ports: /dev/snd/seq may not be opened; join the audio group")
		} else if err != nil {
			return nil, errors.New("no ALSA MIDI ports: the sequencer is missing; modprobe snd-seq loads it")
		}
		_ = sequencer.Close()
	}
	in, err := rtmidi.NewMIDIIn(api, clientName, unusedQueue)
	if err != nil {
		return nil, errors.New("the system's MIDI service does not answer")
	}
	return in, nil
}

func (s *system) scan() ([]string, error) {
	if s.lister == nil {
		lister, err := s.newInput()
		if err != nil {
			return nil, err
		}
		s.lister = lister
		if s.virtual != nil && listen(lister, s.virtual()) == nil {
			_ = lister.OpenVirtualPort("in") // Windows has none
		}
	}
	count, _ := s.lister.PortCount()
	var names []string
	for i := range count {
		// A port that vanishes during the scan keeps its place, with no name.
		name, _ := s.lister.PortName(i)
		names = append(names, strings.ToValidUTF8(name, "?"))
	}
	return names, nil
}

func (s *system) open(name string, to *source) (connection, error) {
	names, _ := s.scan() // ports open by an index, which shifts
	for i := range names {
		if names[i] != name {
			continue
		}
		in, err := s.newInput()
		if err != nil {
			return nil, err
		}
		if listen(in, to) != nil || in.OpenPort(i, "keyboard") != nil {
			_ = in.CancelCallback()
			in.Destroy()
			return nil, errors.New("the port is busy")
		}
		return systemPort{in}, nil
	}
	return nil, os.ErrNotExist
}

// listen stamps messages itself, because gomidi's stamps drift. RtMidi drops
// SysEx, clock and active sensing by default.
func listen(in rtmidi.MIDIIn, to *source) error {
	return in.SetCallback(func(_ rtmidi.MIDIIn, data []byte, _ float64) { to.receive(time.Now(), data) })
}

// close leaves open ports to the end of the process; see source.mute.
func (s *system) close() {
	if s.lister != nil && s.virtual == nil {
		s.lister.Destroy()
	}
}

type systemPort struct{ in rtmidi.MIDIIn }

func (systemPort) alive() bool { return true } // only the list shows an unplugging

func (p systemPort) close() { _ = p.in.Close() }
