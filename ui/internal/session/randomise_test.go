package session

import (
	"math"
	"math/rand/v2"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/demo"
	"stringphone/internal/dsp"
	"stringphone/internal/engine"
	"stringphone/presets"
)

func TestEverySpanIsWithinItsParameter(t *testing.T) {
	for _, s := range playable {
		if param, err := presets.Lookup(s.id); err != nil || s.low < param.Min || s.high > param.Max ||
			s.low >= s.high {
			t.Errorf("%+v: %v", s, err)
		}
	}
}

// loudest returns the level in dBFS of the loudest tenth of a second, as a preset plays the start of the demo.
func loudest(t *testing.T, p *presets.Preset, rate int, performance demo.Performance) float64 {
	sound, err := command.Compile(p)
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(rate, sound)
	if err != nil {
		t.Fatal(err)
	}
	const blocks = 20
	size, pending, most := rate/10, performance.Events, 0.0
	left, right := make([]float32, size), make([]float32, size)
	for block := range blocks {
		var events []engine.Event
		for ; len(pending) > 0 && int(pending[0].Time*float64(rate)) < (block+1)*size; pending = pending[1:] {
			events = append(events, engine.Event{Command: command.MIDI(pending[0].Message)})
		}
		e.Process(performance.Voice[block*size:(block+1)*size], left, right, events)
		var power float64
		for i := range left {
			power += float64(left[i]*left[i]+right[i]*right[i]) / float64(2*size)
		}
		most = max(most, power)
	}
	return dsp.Decibels(math.Sqrt(most))
}

func TestARandomisedPresetIsAboutAsLoud(t *testing.T) {
	const rate, tolerance = 22050, 9 // Hz, dB
	performance, random := demo.New(rate), rand.New(rand.NewPCG(1, 2))
	entries, _ := presets.Library{}.List()
	for _, entry := range entries {
		p := entry.Preset.Clone()
		for range 3 {
			Randomise(p, random)
		}
		before, after := loudest(t, entry.Preset, rate, performance), loudest(t, p, rate, performance)
		if !(math.Abs(after-before) <= tolerance) || p.Equal(entry.Preset) {
			t.Errorf("%s went from %.1f to %.1f dBFS:\n%s", entry.Name, before, after, p.Marshal())
		}
	}
}
