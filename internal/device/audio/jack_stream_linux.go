//go:build !nojack

package audio

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"stringphone/internal/device/jack"
	"stringphone/internal/device/patch"
)

// settleTime is how long PipeWire gets to change to the period that was asked for.
const settleTime = time.Second

// jackStream is the instrument's ports, and their connections to the devices.
type jackStream struct {
	*jackBackend
	callback callback
	opened   time.Time
	hz       int // the rate that the engine was made for

	started, mono      atomic.Bool
	serverRate, period atomic.Int64 // as of the latest callback
}

// open activates the client, since PipeWire tells its rate only once that runs.
func (b *jackBackend) open(spec streamSpec) (stream, error) {
	s := &jackStream{jackBackend: b, callback: spec.callback, opened: time.Now()}
	inputs := 0
	if spec.records {
		inputs = min(max(2, spec.want.MicChannel), jack.MaxPorts)
	}
	if err := b.client.RunAudio(inputs, s.process); err != nil {
		return nil, err
	}
	// A node of PipeWire runs on the clock of what it is connected to.
	s.connect(spec.in, spec.out)
	for s.period.Load() == 0 || s.tooSlow() && time.Since(s.opened) < settleTime/4 {
		if time.Since(s.opened) > startLimit {
			return nil, errors.New("its server asks for no sound")
		}
		time.Sleep(time.Millisecond)
	}
	s.hz = int(s.serverRate.Load())
	return s, nil
}

// process gives silence at any other rate than the engine's, which would be out of tune.
func (s *jackStream) process(in, out [][]float32, rate int) {
	s.serverRate.Store(int64(rate))
	s.period.Store(int64(len(out[0])))
	switch {
	case !s.started.Load() || rate != s.hz:
		clear(out[0])
		clear(out[1])
	case s.mono.Load():
		s.callback(in, out[:1])
		copy(out[1], out[0])
	default:
		s.callback(in, out)
	}
}

func (s *jackStream) tooSlow() bool { return s.asked > 0 && s.period.Load() > int64(s.asked) }

func (s *jackStream) rate() int { return s.hz }

func (s *jackStream) start() error {
	s.started.Store(true)
	return nil
}

func (s *jackStream) update(in, out *device) (status streamStatus, err error) {
	if !s.client.Alive() {
		return status, errors.New("its server has gone")
	}
	if now := int(s.serverRate.Load()); now != s.hz {
		return status, fmt.Errorf("its rate has changed from %d to %d Hz", s.hz, now)
	}
	s.connect(in, out)
	inputs, outputs := s.client.AudioPorts()
	var capture, playback time.Duration
	status.wiredInput, capture = s.peer(inputs, true)
	status.wiredOutput, playback = s.peer(outputs, false)
	// Virtual devices report no latency, but sound always takes a period.
	status.latency = max(capture+playback, duration(int(s.period.Load()), s.hz))
	status.dropouts = s.client.Xruns()
	if s.tooSlow() && time.Since(s.opened) > settleTime {
		status.advice = fmt.Sprintf("PipeWire keeps to %d frames instead of %d; another program or PipeWire's "+
			"own settings hold it there", s.period.Load(), s.asked)
	}
	return status, nil
}

// connect wires each port to the same channel of its device.
func (s *jackStream) connect(in, out *device) {
	inputs, outputs := s.client.AudioPorts()
	var automatic []patch.Cable
	if in != nil {
		for i := range min(len(inputs), len(in.ports)) {
			automatic = append(automatic, patch.Cable{From: in.ports[i], To: inputs[i]})
		}
	}
	if out != nil {
		for i := range min(len(outputs), len(out.ports)) {
			automatic = append(automatic, patch.Cable{From: outputs[i], To: out.ports[i]})
		}
	}
	s.mono.Store(out != nil && out.channels == 1)
	// A second StringPhone has been renamed, and the usual MIDI port is then the first one's.
	if clientOf(outputs[0]) == s.library.AudioClient() {
		inputs = append(inputs, s.library.MIDIClient()+":in")
	}
	s.keeper.Scan(s.client, inputs, outputs, automatic)
}

// peer returns the client that the first connected port leads to, and that client's latency.
func (s *jackStream) peer(ports []string, capture bool) (client string, latency time.Duration) {
	for _, port := range ports {
		if peers := s.client.Connections(port); len(peers) > 0 {
			period := duration(int(s.period.Load()), s.hz)
			return clientOf(peers[0]), plausible(duration(s.client.Latency(peers[0], capture), s.hz), period)
		}
	}
	return "", 0
}

// close leaves the client to its back end.
func (s *jackStream) close() { s.started.Store(false) }

func clientOf(port string) string {
	client, _, _ := strings.Cut(port, ":")
	return client
}
