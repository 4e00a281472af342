package audio

import (
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"stringphone/internal/settings"
)

// maxFrames is the longest block handed on.
const maxFrames = 8192

// Processor makes one block on the audio thread, which woke at now. It may not
// keep the slices, which are of one length.
type Processor func(now time.Time, mic, left, right []float32)

// Stream describes the open devices.
type Stream struct {
	API, Input, Output string
	Rate, Buffer       int           // Hz and frames
	Latency            time.Duration // from the microphone to the output, as the drivers report it
	NoOutput, NoMic    string        // why not, and what to do
	Advice             string        // what would lower the latency
	// A device that is missing is taken up without a restart when it comes.
	WaitsForOutput, WaitsForMic bool
	NoPriority                  bool // the audio thread was refused real-time priority
}

// Rig is an open output, with its microphone if it has one.
type Rig struct {
	in, out endpoint
	output  stream  // it records too, unless input does
	input   stream  // nil unless the microphone has a stream of its own
	bridge  *bridge // likewise
	advice  string

	// These belong to the audio threads.
	process              Processor
	picker               picker
	mic, spare, captured [maxFrames]float32

	newMic                atomic.Bool // the picker must forget the last one
	period                atomic.Int64
	outputBeat, inputBeat heartbeat

	watchers sync.WaitGroup
	closed   chan struct{}
	latest   atomic.Pointer[health]
}

// Open opens the devices without starting them. A missing microphone is no
// error: Stream says why it is missing.
func (s *System) Open(want settings.Audio) (*Rig, error) {
	in, out, err := s.choose(want)
	if err != nil {
		return nil, err
	}
	r, err := s.openRig(in, out, want)
	if err != nil && want.API == "" && out.backend.api() == wasapi {
		// DirectSound has the same devices under the same names, and converts any format.
		want.API = "directsound"
		if slower, _ := s.Open(want); slower != nil {
			slower.advice = "WASAPI refuses this output, so it plays through DirectSound, which is slower"
			slower.publish(streamStatus{}, streamStatus{}, nil)
			return slower, nil
		}
	}
	return r, err
}

func (s *System) openRig(in, out endpoint, want settings.Audio) (*Rig, error) {
	var err error
	r := &Rig{in: in, out: out, closed: make(chan struct{})}
	if api := out.backend.api(); api == PulseAudio || api == ALSA && out.device.desktop {
		r.advice = s.advice
	}
	records := in.device != nil || in.backend.hotplug() && !errors.Is(in.err, errMicOff)
	// One stream for both is quickest, but only safe on one clock.
	if records && in.backend == out.backend && out.backend.duplex(in.device, out.device) {
		r.output, _ = out.backend.open(streamSpec{true, in.device, out.device, want, r.play})
	}
	if r.output == nil {
		r.output, err = out.backend.open(streamSpec{false, nil, out.device, want, r.play})
		if err != nil {
			out.fail("does not open", err)
			return nil, out.err
		}
		if records {
			r.openInput(want)
		}
	}
	r.picker = newPicker(want.MicChannel, r.output.rate())
	r.publish(streamStatus{}, streamStatus{}, nil)
	s.closers = append(s.closers, r.close)
	return r, nil
}

func (r *Rig) openInput(want settings.Audio) {
	want.Rate = r.output.rate()
	input, err := r.in.backend.open(streamSpec{true, r.in.device, nil, want, r.record})
	if err != nil {
		r.in.fail("does not open", err)
		return
	}
	r.bridge, err = newBridge(float64(input.rate()), float64(want.Rate), want.Buffer)
	if err != nil {
		input.close()
		r.in.fail("cannot be resampled", err)
		return
	}
	r.input = input
}

// Devices lists those of the audio system in use, as they were before the rig held any.
func (r *Rig) Devices() []Device {
	devices, _ := r.out.backend.devices() // a system that has gone has none
	return describe(r.out.backend.api(), devices)
}

// Start starts the sound.
func (r *Rig) Start(process Processor) error {
	r.process = process
	if r.input != nil {
		if err := r.input.start(); err != nil {
			r.in.fail("does not start", err)
			r.input = nil
		}
	}
	if err := r.output.start(); err != nil {
		r.out.fail("does not start", err)
		return r.out.err
	}
	r.update()
	r.watchers.Go(r.watch)
	go r.keepPriority()
	return nil
}

func (r *Rig) close() {
	close(r.closed)
	r.watchers.Wait()
	if r.input != nil {
		r.input.close()
	}
	r.output.close()
}

// play is the output's callback. in is empty unless the stream is duplex.
func (r *Rig) play(in, out [][]float32) {
	now := time.Now()
	r.outputBeat.beat()
	r.period.Store(int64(len(out[0])))
	for from := 0; from < len(out[0]); from += maxFrames {
		to := min(from+maxFrames, len(out[0]))
		mic, left, right := r.mic[:to-from], out[0][from:to], r.spare[:to-from]
		if r.bridge != nil {
			r.bridge.read(mic)
		} else if len(in) > 0 {
			r.pick(mic, in, from)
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

// record is the callback of a microphone with a stream of its own.
func (r *Rig) record(in, _ [][]float32) {
	r.inputBeat.beat()
	mono := r.captured[:min(len(in[0]), maxFrames)]
	r.pick(mono, in, 0)
	r.bridge.write(mono)
}

func (r *Rig) pick(mono []float32, channels [][]float32, from int) {
	if r.newMic.Swap(false) {
		r.picker.forget()
	}
	r.picker.pick(mono, channels, from)
}
