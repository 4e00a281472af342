// Package audio opens the sound devices, and joins a microphone and an output
// into one callback whatever their clocks. On Linux it speaks to JACK, PipeWire
// and PulseAudio through their own libraries. Everything else goes through PortAudio.
//
// PortAudio is not thread-safe, so only one System may exist at a time. One goroutine must make it,
// open and start its Rig, and close it.
package audio

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"stringphone/internal/device/patch"
	"stringphone/internal/settings"
)

// Options say what a System is for.
type Options struct {
	Want settings.Audio
	// Probe is set for a mere look at the devices, which must not take the instrument's name under JACK.
	Probe bool
	// Keeper holds the connections that the player has made by hand under JACK or PipeWire. It may be nil.
	Keeper *patch.Keeper
}

// System is the machine's audio systems. It connects to each when it first needs it.
type System struct {
	Options
	drivers []*driver
	closers []func()
	notes   []string // why an audio system is missing, and what to do
	advice  string   // what to install for a lower latency
}

// driver makes the back ends of one library.
type driver struct {
	apis     []string // the names by which the player can ask for them
	connect  func(*System) []backend
	tried    bool
	backends []backend
}

// NewSystem touches no device yet.
func NewSystem(o Options) *System {
	return &System{Options: o, drivers: append(serverDrivers(), portAudioDriver())}
}

// Close ends every connection. It can hang if a device was unplugged.
func (s *System) Close() {
	for _, closer := range slices.Backward(s.closers) {
		closer()
	}
}

// backends yields those that answer to an API's name, or all for no name, best first.
func (s *System) backends(api string) iter.Seq[backend] {
	api = strings.ToLower(api)
	return func(yield func(backend) bool) {
		for _, d := range s.drivers {
			if api != "" && !slices.Contains(d.apis, api) {
				continue
			}
			if !d.tried {
				d.tried, d.backends = true, d.connect(s)
			}
			for _, b := range d.backends {
				// Under pw-jack, the JACK driver gives PipeWire's back end.
				asked := api == "" || api == b.api() || api == JACK && b.api() == PipeWire
				if asked && !yield(b) {
					return
				}
			}
		}
	}
}

// Devices lists the devices, those of the best audio system first. The notes say
// why a system is missing.
func (s *System) Devices() (list []Device, notes []string) {
	var listed []backend
	for b := range s.backends("") {
		if devices, err := b.devices(); err == nil && !slices.Contains(listed, b) {
			list, listed = append(list, describe(b.api(), devices)...), append(listed, b)
		}
	}
	if s.advice != "" {
		return list, append(s.notes, s.advice)
	}
	return list, s.notes
}

// Equipment returns the devices that a musician would recognise, each once. A
// card shows under several audio systems, so all but JACK and the best other are left out.
func Equipment(all []Device) (list []Device) {
	best := ""
	for _, d := range all {
		if best == "" && d.API != JACK && !d.Extra {
			best = d.API
		}
		if !d.Extra && (d.API == JACK || d.API == best) {
			list = append(list, d)
		}
	}
	return list
}

// choose returns the output and the microphone. It takes the best audio system
// that has both, or failing that the best that has the output.
func (s *System) choose(want settings.Audio) (in, out endpoint, err error) {
	for b := range s.backends(want.API) {
		mic, output := newEndpoints(b, want)
		if output.device == nil {
			if err == nil || errors.Is(output.err, errBusy) {
				err = output.err
			}
			continue
		}
		complete := mic.wanted == "" || !errors.Is(mic.err, errAbsent)
		if out.device == nil || complete {
			in, out = mic, output
		}
		if complete {
			break
		}
	}
	switch {
	case out.device != nil:
		in, out = s.bypassPlugIns(in, out, want)
		return in, out, nil
	case err != nil:
		return in, out, err
	}
	return in, out, s.missingAPI(want.API)
}

// bypassPlugIns speaks to the desktop's sound server directly where ALSA's plug-ins
// lead to it. They are slow, hide the devices, and take a monitor for a microphone.
func (s *System) bypassPlugIns(in, out endpoint, want settings.Audio) (endpoint, endpoint) {
	desktopIn := in.device != nil && in.device.desktop
	if desktopIn || in.device == nil && in.wanted == "" {
		want.Input = ""
	}
	want.Output = ""
	if out.device.desktop && (want.Input == "" || want.Input == settings.None) {
		for _, api := range []string{PipeWire, PulseAudio} {
			for b := range s.backends(api) {
				if mic, output := newEndpoints(b, want); output.device != nil {
					return mic, output
				}
			}
		}
	}
	if desktopIn {
		for b := range s.backends(PulseAudio) {
			in, _ = newEndpoints(b, want)
		}
	}
	return in, out
}

func (s *System) missingAPI(api string) error {
	switch api = strings.ToLower(api); {
	case api == PipeWire && s.advice != "":
		return errors.New(s.advice)
	case api == JACK:
		return errors.New("no JACK server is running; start it, or choose another audio device")
	case api == PipeWire || api == PulseAudio:
		return fmt.Errorf("no %s server is running; start it, or choose another audio device", api)
	case len(s.notes) > 0:
		return errors.New(s.notes[0])
	case api != "":
		return fmt.Errorf("this machine has no audio system named %q; choose another audio device", api)
	}
	return errNoOutput
}

// TryOutput finds out whether the chosen output would open.
func (s *System) TryOutput() error {
	_, out, err := s.choose(s.Want)
	if err != nil {
		return err
	}
	return out.try(s.Want)
}

// TryInput finds out whether the chosen microphone would open, without touching the output.
func (s *System) TryInput() error {
	err := s.missingAPI(s.Want.API)
	for b := range s.backends(s.Want.API) {
		in, _ := newEndpoints(b, s.Want)
		err = in.try(s.Want)
		if err == nil {
			break
		}
	}
	return err
}
