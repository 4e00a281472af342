// Package audio opens the sound devices through PortAudio, and joins a
// microphone and an output into one callback whatever their clocks.
//
// PortAudio is not thread-safe: call this package from one goroutine at a time.
package audio

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gordonklaus/portaudio"

	"stringphone/internal/live/link"
	"stringphone/internal/settings"
)

// ClientName is the instrument's name under JACK.
const ClientName = "stringphone"

// JACK is that audio system's name among the APIs.
const JACK = "jack"

// APIs returns the names of the audio systems, best first. JACK is there only
// while its server runs.
func APIs() []string {
	return []string{JACK, "coreaudio", "wasapi", "asio", "alsa", "pulseaudio", "wdm-ks", "directsound", "mme", "oss"}
}

// System is the devices that were there when it was started.
type System struct {
	hosts []*portaudio.HostApiInfo
}

// Start looks for devices, as the JACK client of the given name. Only one
// System can exist at a time.
func Start(client string) (*System, error) {
	nameJACKClient(client)
	if err := portaudio.Initialize(); err != nil {
		return nil, fmt.Errorf("the sound system does not start (%w)", err)
	}
	hosts, err := portaudio.HostApis()
	if err != nil {
		return nil, errors.Join(err, portaudio.Terminate())
	}
	hosts = slices.Clone(hosts)
	rank := func(h *portaudio.HostApiInfo) uint { return uint(slices.Index(APIs(), apiName(h))) } // unknown is last
	slices.SortStableFunc(hosts, func(a, b *portaudio.HostApiInfo) int { return cmp.Compare(rank(a), rank(b)) })
	return &System{hosts}, nil
}

// Close also closes every stream. It can hang if a device was unplugged.
func (*System) Close() { _ = portaudio.Terminate() }

// apiName turns "Windows WASAPI" into wasapi, and "Core Audio" into coreaudio.
func apiName(h *portaudio.HostApiInfo) string {
	if h.Type == portaudio.JACK {
		return JACK
	}
	return strings.ToLower(strings.ReplaceAll(strings.TrimPrefix(h.Name, "Windows "), " ", ""))
}

// Devices lists the devices, those of the best API first.
func (s *System) Devices() []link.AudioDevice {
	var list []link.AudioDevice
	for _, h := range s.hosts {
		for _, d := range h.Devices {
			if !ours(d) {
				list = append(list, link.AudioDevice{
					API: apiName(h), Name: d.Name, Inputs: d.MaxInputChannels, Outputs: d.MaxOutputChannels, Rate: ownRate(d),
					DefaultInput: d == h.DefaultInputDevice, DefaultOutput: d == h.DefaultOutputDevice,
				})
			}
		}
	}
	return list
}

// ours reports a running StringPhone, which JACK shows as a device.
func ours(d *portaudio.DeviceInfo) bool {
	return d.HostApi.Type == portaudio.JACK && strings.HasPrefix(d.Name, ClientName)
}

// served reports an ALSA device that is a sound server or a mixer, not a card.
func served(d *portaudio.DeviceInfo) bool {
	return d.HostApi.Type == portaudio.ALSA && !cardNumber.MatchString(d.Name)
}

// ownRate corrects PortAudio, which gives 44100 for any ALSA device that can
// do it, although sound servers and most cards run at 48000.
func ownRate(d *portaudio.DeviceInfo) int {
	if d.HostApi.Type == portaudio.ALSA && d.DefaultSampleRate == 44100 {
		return 48000
	}
	return int(d.DefaultSampleRate)
}

var cardNumber = regexp.MustCompile(`\((?:plug)?hw:\d+,`)

// find picks a device that has channels. For no name that is the default, or
// failing one the first card. Otherwise it is the one so named, else the same
// on another card number, else one whose name contains this one.
func find(devices []*portaudio.DeviceInfo, standard *portaudio.DeviceInfo, name string, channels func(*portaudio.DeviceInfo) int) *portaudio.DeviceInfo {
	plain := func(s string) string { return strings.ToLower(cardNumber.ReplaceAllString(s, "(hw:")) }
	for _, match := range []func(*portaudio.DeviceInfo) bool{
		func(d *portaudio.DeviceInfo) bool { return d.Name == name || name == "" && d == standard },
		func(d *portaudio.DeviceInfo) bool { return plain(d.Name) == plain(name) },
		func(d *portaudio.DeviceInfo) bool {
			return name != "" && strings.Contains(strings.ToLower(d.Name), strings.ToLower(name))
		},
		func(d *portaudio.DeviceInfo) bool { return name == "" && standard == nil && !served(d) },
	} {
		for _, d := range devices {
			if channels(d) > 0 && !ours(d) && match(d) {
				return d
			}
		}
	}
	return nil
}

func (s *System) output(want settings.Audio) (*portaudio.DeviceInfo, error) {
	present := false
	for _, h := range s.hosts {
		if want.API != "" && !strings.EqualFold(want.API, apiName(h)) {
			continue
		}
		present = true
		if d := find(h.Devices, h.DefaultOutputDevice, want.Output, func(d *portaudio.DeviceInfo) int { return d.MaxOutputChannels }); d != nil {
			return d, nil
		}
	}
	switch {
	case !present && strings.EqualFold(want.API, JACK):
		return nil, errors.New("no JACK server is running; start it, or choose another audio device")
	case !present && want.API != "":
		return nil, fmt.Errorf("this machine has no audio system named %q; choose another audio device", want.API)
	case want.Output != "":
		return nil, fmt.Errorf("the audio output %q is not connected, or is in use; plug it in, or choose another audio device", want.Output)
	}
	return nil, errors.New("no audio output device was found; plug one in, or start the sound server")
}

// input looks beside the output, since a stream cannot span two APIs.
func input(h *portaudio.HostApiInfo, want settings.Audio) (*portaudio.DeviceInfo, error) {
	if want.Input == settings.None {
		return nil, errors.New("the microphone is switched off; choose an input to sing")
	}
	d := find(h.Devices, h.DefaultInputDevice, want.Input, func(d *portaudio.DeviceInfo) int { return d.MaxInputChannels })
	switch {
	case d == nil && want.Input == "":
		return nil, errors.New("no microphone was found; plug one in")
	case d == nil:
		return nil, fmt.Errorf("the microphone %q is not connected, or is in use; plug it in, or choose another", want.Input)
	case want.MicChannel > d.MaxInputChannels:
		return nil, fmt.Errorf("the microphone %q has no channel %d; choose one from 1 to %d", d.Name, want.MicChannel, d.MaxInputChannels)
	}
	return d, nil
}

// TryInput finds out whether the microphone would open, without touching the
// output. want must name its API.
func (s *System) TryInput(want settings.Audio) error {
	i := slices.IndexFunc(s.hosts, func(h *portaudio.HostApiInfo) bool { return apiName(h) == want.API })
	if i < 0 {
		return fmt.Errorf("the audio system %q is not there", want.API)
	}
	in, err := input(s.hosts[i], want)
	if err != nil {
		return err
	}
	stream, err := open(in, nil, want, new(Rig).hear)
	if err != nil {
		return err
	}
	return stream.Close()
}
