package audio

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/gordonklaus/portaudio"

	"stringphone/internal/settings"
)

// surround is an audio system with one device of 4 inputs and 8 outputs.
func surround(kind portaudio.HostApiType, name string) *portAudioBackend {
	host := &portaudio.HostApiInfo{Type: kind, Name: name}
	host.Devices = []*portaudio.DeviceInfo{{
		Name: "Interface", HostApi: host, MaxInputChannels: 4, MaxOutputChannels: 8, DefaultSampleRate: 48000,
		DefaultLowOutputLatency: 90 * time.Millisecond,
	}}
	return newPortAudioBackend(host)
}

func TestADeviceIsOfferedAllItsChannelsBeforeAnotherRate(t *testing.T) {
	b := surround(portaudio.WASAPI, "Windows WASAPI")
	var got [][3]int
	for _, p := range b.formats(streamSpec{out: &b.list[0], in: &b.list[1], want: settings.Audio{Buffer: 128}}, 2) {
		got = append(got, [3]int{int(p.SampleRate), p.Input.Channels, p.Output.Channels})
	}
	if want := [][3]int{{48000, 2, 2}, {48000, 4, 8}, {44100, 2, 2}, {44100, 4, 8}}; !slices.Equal(got, want) {
		t.Errorf("the formats are %v, want %v", got, want)
	}
}

func TestAMicrophoneDoesNotRenameAnOutput(t *testing.T) {
	host := &portaudio.HostApiInfo{Type: portaudio.CoreAudio, Name: "Core Audio"}
	host.Devices = []*portaudio.DeviceInfo{
		{Name: "Headset", HostApi: host, MaxInputChannels: 1}, {Name: "Headset", HostApi: host, MaxOutputChannels: 2},
	}
	b := newPortAudioBackend(host)
	in, out := find(b.list, true, "Headset"), find(b.list, false, "Headset (2)") // as release 1.0 saved it
	if in == nil || out == nil || out.name != "Headset" || b.duplex(in, out) {
		t.Errorf("got %+v and %+v, which must not share a stream", in, out)
	}
}

func TestSpareChannelsAreSilentAndUnheard(t *testing.T) {
	s := portAudioStream{inputs: 2, callback: func(in, out [][]float32) {
		if len(in) != 2 || len(out) != 2 {
			t.Errorf("the callback got %d inputs and %d outputs", len(in), len(out))
		}
	}}
	out := [][]float32{{1}, {1}, {1}, {1}}
	s.process([][]float32{{0}, {0}, {0}}, out, portaudio.StreamCallbackTimeInfo{}, 0)
	if out[2][0] != 0 || out[3][0] != 0 {
		t.Errorf("the output is %v", out)
	}
}

func TestMMEIsNotAskedForALatencyThatItCannotKeep(t *testing.T) {
	b := surround(portaudio.MME, "MME")
	first := b.formats(streamSpec{out: &b.list[0], want: settings.Audio{Buffer: 128}}, 2)[0]
	if first.Output.Latency != 90*time.Millisecond {
		t.Errorf("it is asked for %v", first.Output.Latency)
	}
}

// obliging has the devices of a back end, and opens them or fails with err.
type obliging struct {
	*portAudioBackend
	err error
}

func (b obliging) open(streamSpec) (stream, error) {
	if b.err != nil {
		return nil, b.err
	}
	return &portAudioStream{hz: 48000}, nil
}

func TestAnOutputThatWASAPIRefusesPlaysThroughDirectSound(t *testing.T) {
	refusal := errors.New("no such format")
	s := System{drivers: []*driver{{apis: APIs(), tried: true, backends: []backend{
		obliging{surround(portaudio.WASAPI, "Windows WASAPI"), refusal},
		obliging{surround(portaudio.DirectSound, "Windows DirectSound"), nil},
	}}}}
	rig, err := s.Open(settings.Audio{Output: "Interface"})
	if err != nil || rig.Stream().API != "directsound" || rig.Stream().Advice == "" {
		t.Fatalf("got %+v, %v", rig, err)
	}
	if _, err := s.Open(settings.Audio{API: wasapi}); !errors.Is(err, refusal) {
		t.Errorf("with WASAPI chosen, the error is %v", err)
	}
}
