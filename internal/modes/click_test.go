package modes

import (
	"math"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/voice"
)

// played returns the root key of an object, as the instrument plays its preset, after a moment of silence.
func played(o Object) scene {
	s := newScene(1, testRate, 1)
	synth := voice.New(s.rate, Preset("", o).Get)
	var modes []voice.Mode
	for _, m := range o.Modes {
		modes = append(modes, voice.Mode{Frequency: m.Frequency, Decay: m.Decay, Gains: m.Gains})
	}
	root := dsp.HzOf(float64(o.Root))
	synth.SetObject(root, modes)
	synth.Start(root, 1)
	left, right := make([]float32, len(s.x)), make([]float32, len(s.x))
	const leadIn = testRate / 10
	synth.Process(voice.Input{}, left[leadIn:], right[leadIn:])
	for i, x := range left {
		s.x[i] = float64(x)
	}
	return s
}

func TestAClickIsLearnedAsItIsPlayed(t *testing.T) {
	for _, want := range []Click{{0.5, 3000, 0.05}, {0.25, 1500, 0.15}, {1, 6000, 0.02}} {
		object := Object{Click: want}
		object.Root, object.Modes = 72, mug()
		got := learn(t, played(object).noisy()).Click
		t.Logf("got %v, want %v", got, want)
		const most = 0.45 // octaves: 2.7 dB of level
		for _, ratio := range []float64{got.Level / want.Level, got.Tone / want.Tone, got.Decay / want.Decay} {
			if !(math.Abs(math.Log2(ratio)) <= most) {
				t.Errorf("got %v, want %v", got, want)
			}
		}
	}
}

func TestTheRoomsNoiseIsNoClick(t *testing.T) {
	for seed := range uint64(4) {
		if click := learn(t, newScene(1, testRate, seed).strike(0.1, 0.2, mug()...).noisy()).Click; click != (Click{}) {
			t.Errorf("seed %d: %v", seed, click)
		}
	}
}

func TestTheThudOfATableIsNoPartOfTheClick(t *testing.T) {
	object := Object{Click: Click{0.2, 3000, 0.05}}
	object.Root, object.Modes = 72, mug()
	s := played(object)
	want := learn(t, s).Click
	got := learn(t, s.strike(0.1, 0.1, mode(20, 0.15, 1))).Click
	if !(math.Abs(got.Tone/want.Tone-1) < 0.2 && math.Abs(got.Level/want.Level-1) < 0.2) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestStrikePointsShareOneClick(t *testing.T) {
	got, want := meanClick([]Click{{0.6, 1000, 0.1}, {0.3, 4000, 0.04}, {}}), Click{0.3, 2000, 0.08}
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
