package audio

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"stringphone/internal/settings"
)

var (
	errAbsent   = errors.New("is not connected")
	errBusy     = errors.New("is in use by another program")
	errNoOutput = errors.New("no audio output device was found; plug one in, or start the sound server")
	errNoMic    = errors.New("no microphone was found; plug one in")
	errMicOff   = errors.New("the microphone is switched off; choose an input to sing")
)

// endpoint is the player's choice of a microphone or an output, and the device that answers to it.
type endpoint struct {
	backend backend
	input   bool
	wanted  string // empty for the default
	channel int    // from 1; 0 is automatic
	kept    string // the ID of the device that answered to wanted

	device *device // nil if none answers
	err    error   // why not
}

// plugInNames are ALSA's names for the desktop's sound server.
var plugInNames = []string{"default", "pulse", "pipewire"}

func newEndpoints(b backend, want settings.Audio) (in, out endpoint) {
	in = endpoint{backend: b, input: true, wanted: want.Input, channel: want.MicChannel}
	out = endpoint{backend: b, wanted: want.Output}
	if b.api() == PipeWire || b.api() == PulseAudio {
		in.wanted = cmp.Or(withoutPlugIn(in.wanted), os.Getenv("PULSE_SOURCE"))
		out.wanted = cmp.Or(withoutPlugIn(out.wanted), os.Getenv("PULSE_SINK"))
	}
	devices, _ := b.devices() // a system that has gone has none
	in.resolve(devices)
	out.resolve(devices)
	return in, out
}

func withoutPlugIn(name string) string {
	if slices.Contains(plugInNames, strings.ToLower(name)) {
		return ""
	}
	return name
}

// resolve looks for the device. Once a name has chosen one, no other takes its place.
func (e *endpoint) resolve(devices []device) {
	if e.kept != "" {
		devices = slices.DeleteFunc(slices.Clone(devices), func(d device) bool { return d.id != e.kept })
	}
	d := find(devices, e.input, cmp.Or(e.kept, e.wanted))
	e.device, e.err = nil, nil
	switch {
	case e.input && e.wanted == settings.None:
		e.err = errMicOff
	case d == nil && e.wanted == "" && e.input:
		e.err = errNoMic
	case d == nil && e.wanted == "":
		e.err = errNoOutput
	case d == nil:
		e.err = fmt.Errorf("%s %q %w; plug it in, or choose another", e.role(), e.wanted, errAbsent)
	case d.busy:
		e.err = fmt.Errorf("%s %q %w; close that program, or choose another", e.role(), d.name, errBusy)
	case e.channel > d.channels:
		e.err = fmt.Errorf("the microphone %q has no channel %d; choose one from 1 to %d", d.name, e.channel,
			d.channels)
	default:
		e.device = d
		if e.wanted != "" {
			e.kept, e.wanted = d.id, d.name
		}
	}
}

// refresh follows the devices as they come and go. The error means that the audio system has gone.
func (e *endpoint) refresh() error {
	if !e.backend.hotplug() {
		return nil
	}
	devices, err := e.backend.devices()
	e.resolve(devices)
	return err
}

// fail gives the device up. The problem completes "the microphone X …".
func (e *endpoint) fail(problem string, cause error) {
	if e.device != nil {
		e.err = fmt.Errorf("%s %q %s (%w); choose another, or try again", e.role(), e.device.name, problem, cause)
		e.device = nil
	}
}

// try finds out whether the device would open.
func (e *endpoint) try(want settings.Audio) error {
	if e.device == nil || e.backend.hotplug() {
		return e.err
	}
	spec := streamSpec{want: want, out: e.device, callback: func(_, _ [][]float32) {}}
	if e.input {
		spec.records, spec.in, spec.out = true, e.device, nil
	}
	s, err := e.backend.open(spec)
	if err == nil {
		s.close()
	}
	return err
}

func (e *endpoint) role() string {
	if e.input {
		return "the microphone"
	}
	return "the audio output"
}

// report returns the name of what is in use, or else why there is nothing. wired
// names what the player has connected by hand.
func (e *endpoint) report(wired string) (name, problem string) {
	switch {
	case e.device != nil:
		return e.device.name, ""
	case wired != "":
		return wired, ""
	}
	return "", e.err.Error()
}
