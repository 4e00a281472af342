package audio

import (
	"cmp"
	"errors"
	"strings"

	"stringphone/internal/device/pulse"
	"stringphone/internal/settings"
)

// serverDrivers returns the drivers of Linux's sound servers, best first.
func serverDrivers() []*driver {
	return append(jackDrivers(), &driver{apis: []string{PulseAudio}, connect: connectPulse})
}

func connectPulse(s *System) []backend {
	connection := pulse.Connect(nil)
	if connection == nil {
		return nil
	}
	s.closers = append(s.closers, connection.Close)
	return []backend{&pulseBackend{connection: connection}}
}

type pulseBackend struct {
	connection *pulse.Connection
	known      []pulse.Device // at the last listing
}

func (*pulseBackend) api() string { return PulseAudio }

func (*pulseBackend) hotplug() bool { return true }

func (*pulseBackend) duplex(_, _ *device) bool { return false }

func (b *pulseBackend) devices() (devices []device, err error) {
	b.known, err = b.connection.Devices()
	for _, p := range b.known {
		d := device{
			name: p.Description, id: p.Name, place: p.Name, input: !p.Sink, channels: p.Channels, rate: p.Rate,
			isDefault: p.Default, monitor: p.Monitor, extra: p.Monitor,
		}
		d.name = cmp.Or(strings.TrimSpace(d.name), d.id)
		devices = append(devices, d)
	}
	return tellTwinsApart(devices), err
}

func (b *pulseBackend) open(spec streamSpec) (stream, error) {
	s := &pulseStream{backend: b, callback: spec.callback, records: spec.records}
	s.format = pulse.Stream{Rate: spec.want.Rate, Block: spec.want.Buffer}
	if !spec.records {
		const usual = 48000
		own := spec.out.rate
		if own < settings.MinRate || own > settings.MaxRate { // as on a Bluetooth headset
			own = usual
		}
		s.format.Rate = cmp.Or(s.format.Rate, own)
		s.format.Queue = max(2*s.format.Block, int(serverLatency.Seconds()*float64(s.format.Rate)))
		// When a device leaves, the server moves its streams: the output to the
		// laptop's loudspeakers, and the microphone to their monitor. Only an
		// output that follows the default may allow that.
		s.format.Movable = withoutPlugIn(spec.want.Output) == ""
	}
	for c := range s.planar {
		s.planar[c] = make([]float32, s.format.Block)
	}
	s.connection = pulse.Connect(s.process)
	if s.connection == nil {
		return nil, errors.New("the sound server does not answer")
	}
	return s, nil
}

// pulseStream keeps its rate on whatever device it moves to, since the server resamples.
type pulseStream struct {
	backend    *pulseBackend
	connection *pulse.Connection
	format     pulse.Stream
	records    bool
	device     string // the ID of the one that is open
	callback   callback
	planar     [pulse.MaxChannels][]float32
}

// process converts between the server's interleaved samples and the callback's channels.
func (s *pulseStream) process(samples []float32, count int) {
	channels := s.planar[:count]
	for len(samples) > 0 {
		frames := min(len(samples)/count, s.format.Block)
		for c := range channels {
			channels[c] = channels[c][:frames]
		}
		if s.records {
			for i, x := range samples[:frames*count] {
				channels[i%count][i/count] = x
			}
			s.callback(channels, nil)
		} else {
			s.callback(nil, channels)
			for i := range samples[:frames*count] {
				samples[i] = channels[i%count][i/count]
			}
		}
		samples = samples[frames*count:]
	}
}

func (s *pulseStream) rate() int { return s.format.Rate }

// start leaves it to the first update, which opens the device.
func (*pulseStream) start() error { return nil }

func (s *pulseStream) update(in, out *device) (status streamStatus, err error) {
	switch d := cmp.Or(in, out); {
	case d == nil && s.records:
		s.connection.Stop()
	case d == nil:
		err = errors.New("it was unplugged")
	case d.id != s.device || !s.connection.Running():
		s.device = d.id
		for _, known := range s.backend.known {
			if known.Name == d.id && known.Sink != s.records {
				err = s.connection.Start(known, s.format)
			}
		}
	}
	asked := duration(max(s.format.Queue, s.format.Block), s.format.Rate)
	status.latency = plausible(cmp.Or(s.connection.Latency(), asked), asked)
	status.dropouts = s.connection.Underruns()
	return status, err
}

func (s *pulseStream) close() { s.connection.Close() }
