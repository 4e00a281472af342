package audio

import (
	"math"
	"testing"
	"time"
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
	r := &Rig{picker: newPicker(0, 48000), bridge: newCrossing(t, 44100, 0).bridge}
	r.latest.Store(&health{ownClock: true})
	r.process = func(_ time.Time, _, left, right []float32) { left[0], right[0] = 0.5, 0.25 }
	in, out := [][]float32{make([]float32, 128), make([]float32, 128)}, [][]float32{make([]float32, 128)}
	if n := testing.AllocsPerRun(1, func() {
		for range 50 {
			r.record(in, nil)
			r.play(nil, out)
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
	for i := range 4 {
		r.play(nil, out)
		stream, _, err := r.Check(stallLimit / 2)
		if err != nil || (stream.NoMic != "") != (i == 3) || out[0][0] != 0.375 {
			t.Errorf("check %d: %+v, %v; a mono output got %g", i, stream, err, out[0][0])
		}
	}
	if _, _, err := r.Check(2 * stallLimit); err == nil {
		t.Error("a stopped output went unnoticed")
	}
}

func TestAnUnderflowedLatencyIsNotShown(t *testing.T) {
	const period = 3 * time.Millisecond
	if got := plausible(duration(math.MaxUint32-127, 48000), period); got != period {
		t.Errorf("got %v", got)
	}
}
