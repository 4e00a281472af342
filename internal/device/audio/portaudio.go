package audio

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gordonklaus/portaudio"

	"stringphone/internal/device/card"
)

// portAudioDriver serves every audio system that has no driver of its own.
func portAudioDriver() *driver {
	apis := APIs()
	for _, d := range serverDrivers() {
		apis = slices.DeleteFunc(apis, func(api string) bool { return slices.Contains(d.apis, api) })
	}
	return &driver{apis: apis, connect: func(s *System) (backends []backend) {
		preparePortAudio()
		if err := portaudio.Initialize(); err != nil {
			s.notes = append(s.notes, fmt.Sprintf("the sound system does not start (%v)", err))
			return nil
		}
		s.closers = append(s.closers, func() { _ = portaudio.Terminate() })
		hosts, _ := portaudio.HostApis() // it fails only before Initialize
		for _, api := range apis {
			for _, host := range hosts {
				if apiName(host) == api {
					backends = append(backends, newPortAudioBackend(host))
				}
			}
		}
		return backends
	}}
}

// apiName turns "Windows WASAPI" into wasapi, and "Core Audio" into coreaudio.
func apiName(h *portaudio.HostApiInfo) string {
	if h.Type == portaudio.JACK {
		return JACK
	}
	return strings.ToLower(strings.ReplaceAll(strings.TrimPrefix(h.Name, "Windows "), " ", ""))
}

// portAudioBackend has the devices that were there when PortAudio started: it never refreshes its list.
type portAudioBackend struct {
	host  *portaudio.HostApiInfo
	list  []device
	infos map[string]*portaudio.DeviceInfo // by ID
}

func newPortAudioBackend(host *portaudio.HostApiInfo) *portAudioBackend {
	b := &portAudioBackend{host: host, infos: map[string]*portaudio.DeviceInfo{}}
	for _, info := range host.Devices {
		d := device{name: info.Name, id: info.Name, rate: ownRate(info)}
		for twin := 2; b.infos[d.id] != nil; twin++ {
			d.id = fmt.Sprintf("%s (%d)", info.Name, twin)
		}
		d.name = d.id
		b.infos[d.id] = info
		if info.MaxOutputChannels > 0 {
			d.channels, d.isDefault = info.MaxOutputChannels, info == host.DefaultOutputDevice
			b.list = append(b.list, d)
		}
		if info.MaxInputChannels > 0 {
			d.input, d.channels, d.isDefault = true, info.MaxInputChannels, info == host.DefaultInputDevice
			b.list = append(b.list, d)
		}
	}
	if host.Type == portaudio.ALSA {
		b.list = alsaDevices(b.list, card.PCMs(), alsaDefaultCard)
	}
	return b
}

// ownRate corrects PortAudio, which gives 44100 for any ALSA device that can do
// it, although sound servers and most cards run at 48000.
func ownRate(info *portaudio.DeviceInfo) int {
	const usual = 48000
	if info.HostApi.Type != portaudio.ALSA || info.DefaultSampleRate != 44100 {
		return int(info.DefaultSampleRate)
	}
	p := portaudio.StreamParameters{SampleRate: usual}
	if info.MaxOutputChannels > 0 {
		p.Output = portaudio.StreamDeviceParameters{Device: info, Channels: min(info.MaxOutputChannels, 2)}
	} else {
		p.Input = portaudio.StreamDeviceParameters{Device: info, Channels: min(info.MaxInputChannels, 2)}
	}
	if cardNumber(info.Name) >= 0 && portaudio.IsFormatSupported(p, func(_, _ [][]float32) {}) != nil {
		return int(info.DefaultSampleRate)
	}
	return usual
}

func (b *portAudioBackend) api() string { return apiName(b.host) }

func (b *portAudioBackend) devices() ([]device, error) { return b.list, nil }

func (*portAudioBackend) hotplug() bool { return false }

func (b *portAudioBackend) duplex(in, out *device) bool { return in.id == out.id && !b.plugIn(out) }

// plugIn reports an ALSA device that is a sound server or a mixer, not a card.
func (b *portAudioBackend) plugIn(d *device) bool { return b.api() == ALSA && cardNumber(d.id) < 0 }

// open tries the wanted rate, and then those that the device is likely to have.
func (b *portAudioBackend) open(spec streamSpec) (stream, error) {
	main := cmp.Or(spec.out, spec.in)
	s := &portAudioStream{callback: spec.callback, card: cardNumber(main.id)}
	var err error
	for _, rate := range []int{cmp.Or(spec.want.Rate, main.rate), main.rate, 48000, 44100} {
		latency := 2 * duration(spec.want.Buffer, rate)
		if b.plugIn(main) {
			latency = max(latency, serverLatency)
		}
		side := func(d *device, channels int) portaudio.StreamDeviceParameters {
			if d == nil {
				return portaudio.StreamDeviceParameters{}
			}
			channels = min(channels, d.channels)
			return portaudio.StreamDeviceParameters{Device: b.infos[d.id], Channels: channels, Latency: latency}
		}
		s.stream, err = portaudio.OpenStream(portaudio.StreamParameters{
			SampleRate: float64(rate), FramesPerBuffer: spec.want.Buffer,
			Input: side(spec.in, max(2, spec.want.MicChannel)), Output: side(spec.out, 2),
		}, s.process)
		if err == nil {
			info := s.stream.Info()
			s.hz = int(math.Round(info.SampleRate))
			s.latency = plausible(info.InputLatency, latency) + plausible(info.OutputLatency, latency)
			return s, nil
		}
	}
	return nil, err
}

type portAudioStream struct {
	stream   *portaudio.Stream
	callback callback
	card     int // ALSA's number, or -1
	hz       int
	latency  time.Duration
	running  bool // the first callback has been
	dropouts atomic.Int64
}

func (s *portAudioStream) process(
	in, out [][]float32, _ portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags,
) {
	if s.running && flags&(portaudio.OutputUnderflow|portaudio.InputOverflow) != 0 {
		s.dropouts.Add(1)
	}
	s.running = true
	s.callback(in, out)
}

func (s *portAudioStream) rate() int { return s.hz }

func (s *portAudioStream) start() error { return s.stream.Start() }

func (s *portAudioStream) update(_, _ *device) (streamStatus, error) {
	status := streamStatus{latency: s.latency, dropouts: int(s.dropouts.Load())}
	if s.unplugged() {
		return status, errors.New("it was unplugged")
	}
	return status, nil
}

func (s *portAudioStream) unplugged() bool { return s.card >= 0 && !card.Present(s.card) }

func (s *portAudioStream) close() { _ = s.stream.Close() }
