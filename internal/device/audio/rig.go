package audio

import (
	"cmp"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"github.com/gordonklaus/portaudio"

	"stringphone/internal/live/link"
	"stringphone/internal/realtime"
	"stringphone/internal/settings"
)

const (
	// maxFrames is the longest block handed on.
	maxFrames = 8192
	// servedLatency is the least that a desktop sound server keeps up with.
	servedLatency = 20 * time.Millisecond

	lateFlags = portaudio.OutputUnderflow | portaudio.InputOverflow
)

// Processor makes one block on the audio thread, which woke at now. It may not
// keep the slices, which are of one length.
type Processor func(now time.Time, mic, left, right []float32)

// Rig is an open output, with its microphone if it has one.
type Rig struct {
	stream link.Stream
	served bool // by a desktop sound server
	output *portaudio.Stream
	input  *portaudio.Stream // nil unless the microphone has a stream of its own
	bridge *bridge           // likewise

	process          Processor
	picker           picker
	mic, spare, sung [maxFrames]float32

	outputBeat, inputBeat pulse
	late                  atomic.Int64
	period                period
}

// Open opens the devices without starting them. A missing microphone is no
// error: Stream says why it is missing.
func (s *System) Open(want settings.Audio) (*Rig, error) {
	out, err := s.output(want)
	if err != nil {
		return nil, err
	}
	r := &Rig{stream: link.Stream{API: apiName(out.HostApi), Output: out.Name}, served: served(out)}
	in, micErr := input(out.HostApi, want)
	// One stream for both is quickest, but only safe on one clock.
	jack := out.HostApi.Type == portaudio.JACK
	r.period.split = jack
	if in != nil && (jack || in == out && !served(out)) {
		r.output, micErr = open(in, out, want, r.play)
	}
	if r.output == nil {
		if r.output, err = open(nil, out, want, r.play); err != nil {
			return nil, fmt.Errorf("the audio output %q does not open (%w); close the program that is using it, or choose another audio device", out.Name, err)
		}
		if in != nil && !jack {
			micErr = r.openInput(in, want)
		}
	}
	if in != nil && micErr != nil {
		micErr = fmt.Errorf("the microphone %q does not open (%w); close the program that is using it, or choose another", in.Name, micErr)
	}
	info := r.output.Info()
	r.stream.Rate = int(math.Round(info.SampleRate))
	r.stream.Latency += info.InputLatency + info.OutputLatency
	if micErr != nil {
		r.stream.NoMic = micErr.Error()
	} else {
		r.stream.Input = in.Name
		r.picker = newPicker(want.MicChannel, r.stream.Rate)
	}
	return r, nil
}

func (r *Rig) openInput(in *portaudio.DeviceInfo, want settings.Audio) error {
	outRate := r.output.Info().SampleRate
	want.Rate = int(math.Round(outRate))
	stream, err := open(in, nil, want, r.hear)
	if err != nil {
		return err
	}
	if r.bridge, err = newBridge(stream.Info().SampleRate, outRate, want.Buffer); err != nil {
		_ = stream.Close()
		return err
	}
	r.input, r.stream.Latency = stream, stream.Info().InputLatency
	return nil
}

type callback = func(in, out [][]float32, _ portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags)

// open tries the wanted rate, and then those that the device is likely to have.
func open(in, out *portaudio.DeviceInfo, want settings.Audio, c callback) (stream *portaudio.Stream, err error) {
	device := cmp.Or(out, in)
	for _, rate := range []int{want.Rate, ownRate(device), int(device.DefaultSampleRate), 48000, 44100} {
		if rate == 0 {
			continue
		}
		p := portaudio.StreamParameters{SampleRate: float64(rate), FramesPerBuffer: want.Buffer}
		latency := 2 * time.Duration(want.Buffer) * time.Second / time.Duration(rate)
		if device.HostApi.Type == portaudio.JACK {
			p.FramesPerBuffer, latency = portaudio.FramesPerBufferUnspecified, 0 // follow the server's period
		} else if served(device) {
			latency = max(latency, servedLatency)
		}
		if in != nil {
			p.Input = portaudio.StreamDeviceParameters{Device: in, Channels: min(in.MaxInputChannels, max(2, want.MicChannel)), Latency: latency}
		}
		if out != nil {
			p.Output = portaudio.StreamDeviceParameters{Device: out, Channels: min(out.MaxOutputChannels, 2), Latency: latency}
		}
		if stream, err = portaudio.OpenStream(p, c); err == nil {
			return stream, nil
		}
	}
	return nil, err
}

// Start starts the sound.
func (r *Rig) Start(process Processor) error {
	r.process = process
	if r.input != nil {
		if err := r.input.Start(); err != nil {
			r.stream.NoMic = fmt.Sprintf("the microphone %q does not start (%v); choose another", r.stream.Input, err)
			r.stream.Input, r.input = "", nil
		}
	}
	if err := r.output.Start(); err != nil {
		return fmt.Errorf("the audio output %q does not start (%w); choose another audio device", r.stream.Output, err)
	}
	return nil
}

// play is the output's callback. in is empty unless the stream is duplex.
func (r *Rig) play(in, out [][]float32, times portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags) {
	now := time.Now()
	r.beat(&r.outputBeat, flags)
	r.period.add(len(out[0]), times.CurrentTime)
	for from := 0; from < len(out[0]); from += maxFrames {
		to := min(from+maxFrames, len(out[0]))
		mic, left, right := r.mic[:to-from], out[0][from:to], r.spare[:to-from]
		if r.bridge != nil {
			r.bridge.read(mic)
		} else if len(in) > 0 {
			r.picker.pick(mic, in, from)
		}
		if len(out) > 1 {
			right = out[1][from:to]
		}
		r.process(now, mic, left, right)
		if len(out) == 1 {
			for i := range left {
				left[i] = (left[i] + right[i]) / 2
			}
		}
	}
}

// hear is the callback of a microphone with a stream of its own.
func (r *Rig) hear(in, _ [][]float32, _ portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags) {
	r.beat(&r.inputBeat, flags)
	mono := r.sung[:min(len(in[0]), maxFrames)]
	r.picker.pick(mono, in, 0)
	r.bridge.write(mono)
}

func (r *Rig) beat(p *pulse, flags portaudio.StreamCallbackFlags) {
	if p.count.Add(1) == 1 {
		realtime.PromoteAudioThread()
	} else if flags&lateFlags != 0 {
		r.late.Add(1)
	}
}
