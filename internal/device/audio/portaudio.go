package audio

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gordonklaus/portaudio"

	"stringphone/internal/device/card"
)

const stereo = 2 // channels

// portAudioDriver serves every audio system that has no driver of its own.
func portAudioDriver() *driver {
	apis := APIs()
	for _, d := range serverDrivers() {
		apis = slices.DeleteFunc(apis, func(api string) bool { return slices.Contains(d.apis, api) })
	}
	return &driver{apis: apis, connect: func(s *System) (backends []backend) {
		// WASAPI and DirectSound are COM objects, and PortAudio starts COM only on the thread that starts it.
		runtime.LockOSThread()
		s.closers = append(s.closers, runtime.UnlockOSThread)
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
	infos map[portAudioKey]*portaudio.DeviceInfo
}

type portAudioKey struct {
	id    string
	input bool
}

func newPortAudioBackend(host *portaudio.HostApiInfo) *portAudioBackend {
	b := &portAudioBackend{host: host, infos: map[portAudioKey]*portaudio.DeviceInfo{}}
	seen := map[string]int{}
	for _, info := range host.Devices {
		seen[info.Name]++
		// Earlier releases also numbered a microphone and an output of one name.
		d := device{rate: ownRate(info), aliases: []string{numbered(info.Name, seen[info.Name])}}
		if info.MaxOutputChannels > 0 {
			d.channels, d.isDefault = info.MaxOutputChannels, info == host.DefaultOutputDevice
			b.add(d, info)
		}
		if info.MaxInputChannels > 0 {
			d.input, d.channels, d.isDefault = true, info.MaxInputChannels, info == host.DefaultInputDevice
			b.add(d, info)
		}
	}
	if host.Type == portaudio.ALSA {
		b.list = alsaDevices(b.list, card.PCMs(), alsaDefaultCard)
	}
	return b
}

// add numbers twins within a direction, so that plugging in a microphone never renames an output.
func (b *portAudioBackend) add(d device, info *portaudio.DeviceInfo) {
	for twin := 1; d.id == "" || b.info(&d) != nil; twin++ {
		d.id = numbered(info.Name, twin)
	}
	d.name = d.id
	b.list, b.infos[portAudioKey{d.id, d.input}] = append(b.list, d), info
}

func numbered(name string, twin int) string {
	if twin == 1 {
		return name
	}
	return fmt.Sprintf("%s (%d)", name, twin)
}

func (b *portAudioBackend) info(d *device) *portaudio.DeviceInfo {
	return b.infos[portAudioKey{d.id, d.input}]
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

func (b *portAudioBackend) duplex(in, out *device) bool {
	return b.info(in) == b.info(out) && !b.plugIn(out)
}

// plugIn reports an ALSA device that is a sound server or a mixer, not a card.
func (b *portAudioBackend) plugIn(d *device) bool { return b.api() == ALSA && cardNumber(d.id) < 0 }

// open takes the first of the device's formats that opens.
func (b *portAudioBackend) open(spec streamSpec) (stream, error) {
	main := cmp.Or(spec.out, spec.in)
	s := &portAudioStream{callback: spec.callback, card: cardNumber(main.id), inputs: max(2, spec.want.MicChannel)}
	var err error
	for _, p := range b.formats(spec, s.inputs) {
		s.stream, err = portaudio.OpenStream(p, s.process)
		if err == nil {
			info, asked := s.stream.Info(), max(p.Input.Latency, p.Output.Latency)
			s.hz = int(math.Round(info.SampleRate))
			s.latency = plausible(info.InputLatency, asked) + plausible(info.OutputLatency, asked)
			return s, nil
		}
	}
	return nil, err
}

// formats lists the wanted rate, and then those that the device is likely to have. Each comes with
// the channels that are needed, and then with all that the device has: WASAPI may accept no fewer.
func (b *portAudioBackend) formats(spec streamSpec, inputs int) (list []portaudio.StreamParameters) {
	main := cmp.Or(spec.out, spec.in)
	for _, rate := range []int{cmp.Or(spec.want.Rate, main.rate), main.rate, 48000, 44100} {
		latency := max(2*duration(spec.want.Buffer, rate), b.leastLatency(main))
		for _, everyChannel := range []bool{false, !b.plugIn(main)} {
			side := func(d *device, channels int) portaudio.StreamDeviceParameters {
				if d == nil {
					return portaudio.StreamDeviceParameters{}
				}
				if everyChannel || channels > d.channels {
					channels = d.channels
				}
				return portaudio.StreamDeviceParameters{Device: b.info(d), Channels: channels, Latency: latency}
			}
			p := portaudio.StreamParameters{
				SampleRate: float64(rate), FramesPerBuffer: spec.want.Buffer,
				Input: side(spec.in, inputs), Output: side(spec.out, stereo),
			}
			if !slices.Contains(list, p) {
				list = append(list, p)
			}
		}
	}
	return list
}

// leastLatency is for the audio systems that accept a latency that they cannot keep up with.
func (b *portAudioBackend) leastLatency(d *device) time.Duration {
	switch info := b.info(d); {
	case b.plugIn(d):
		return serverLatency
	case b.host.Type == portaudio.DirectSound || b.host.Type == portaudio.MME:
		return max(info.DefaultLowInputLatency, info.DefaultLowOutputLatency)
	}
	return 0
}

type portAudioStream struct {
	stream   *portaudio.Stream
	callback callback
	card     int // ALSA's number, or -1
	inputs   int // the most channels that the callback gets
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
	used := min(len(out), stereo)
	for _, spare := range out[used:] {
		clear(spare)
	}
	s.callback(in[:min(len(in), s.inputs)], out[:used])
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
