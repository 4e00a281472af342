package audio

import (
	"math"
	"testing"
	"time"

	"github.com/gordonklaus/portaudio"
)

func TestTheMicrophoneArrivesWholeFromAnyChannel(t *testing.T) {
	for name, c := range map[string]struct {
		channel int
		levels  []float32
	}{
		"mono": {0, []float32{0.3}}, "first": {0, []float32{0.3, 0.001}}, "second": {0, []float32{0, 0.3}},
		"both": {0, []float32{0.3, 0.3}}, "chosen": {4, []float32{0.9, 0.9, 0.9, 0.3}},
	} {
		var channels [][]float32
		for _, level := range c.levels {
			channels = append(channels, []float32{level, level, level, level})
		}
		p, mono := newPicker(c.channel, 48000), make([]float32, 4)
		p.pick(mono, channels, 0)
		if p.pick(mono, channels, 0); math.Abs(float64(mono[0])-0.3) > 0.001 {
			t.Errorf("%s: got %v", name, mono)
		}
	}
}

func TestCallbacksAllocateNothingAndALostMicrophoneLeavesTheOutput(t *testing.T) {
	r := &Rig{input: &portaudio.Stream{}, picker: newPicker(0, 48000), bridge: newCrossing(t, 44100, 0).bridge}
	r.process = func(_ time.Time, _, left, right []float32) { left[0], right[0] = 0.5, 0.25 }
	r.inputBeat.count.Store(1) // past the callbacks that raise their thread's priority
	r.outputBeat.count.Store(1)
	in, out := [][]float32{make([]float32, 128), make([]float32, 128)}, [][]float32{make([]float32, 128)}
	if n := testing.AllocsPerRun(1, func() {
		for range 50 {
			r.hear(in, nil, portaudio.StreamCallbackTimeInfo{}, 0)
			r.play(nil, out, portaudio.StreamCallbackTimeInfo{}, 0)
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
	for i := range 4 {
		r.play(nil, out, portaudio.StreamCallbackTimeInfo{}, 0)
		if stream, err := r.Check(stallLimit / 2); err != nil || (stream.NoMic != "") != (i == 3) || out[0][0] != 0.375 {
			t.Errorf("check %d: %+v, %v; a mono output got %g", i, stream, err, out[0][0])
		}
	}
	if _, err := r.Check(2 * stallLimit); err == nil {
		t.Error("a stopped output went unnoticed")
	}
}

func TestDevicesAreFoundByName(t *testing.T) {
	alsa := &portaudio.HostApiInfo{Type: portaudio.ALSA}
	var devices []*portaudio.DeviceInfo
	for _, name := range []string{"sysdefault", "USB: Audio (hw:2,1)", "USB: Audio (hw:2,0)", "default"} {
		devices = append(devices, &portaudio.DeviceInfo{Name: name, HostApi: alsa, MaxInputChannels: 2})
	}
	for name, want := range map[string]*portaudio.DeviceInfo{
		"": devices[3], "default": devices[3], "USB: Audio (hw:1,0)": devices[2], "usb": devices[1], "hw:2,0": devices[2], "firewire": nil,
	} {
		if got := find(devices, devices[3], name, func(d *portaudio.DeviceInfo) int { return d.MaxInputChannels }); got != want {
			t.Errorf("%q: got %v", name, got)
		}
	}
}
