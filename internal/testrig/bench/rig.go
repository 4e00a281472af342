//go:build linux

package main

import (
	"math"

	"stringphone/internal/command"
	"stringphone/internal/dsp"
	"stringphone/internal/engine"
	"stringphone/midiin"
	"stringphone/presets"
)

// rig plays an engine block by block, as an audio device would.
type rig struct {
	*engine.Engine
	input       []float32 // played in a loop
	at          int
	left, right [block]float32
	events      []engine.Event // for the next block
}

func newRig(p *presets.Preset, input []float32) (*rig, error) {
	sound, err := command.Compile(p)
	if err != nil {
		return nil, err
	}
	e, err := engine.New(rate, sound)
	return &rig{Engine: e, input: input[:len(input)/block*block]}, err
}

// keys presses or releases a run of keys from E2 up. Past 48 it starts again on the next channel.
func (r *rig) keys(kind midiin.Kind, count int) {
	const span = 48
	for i := range count {
		r.events = append(r.events, engine.Event{Command: command.MIDI(kind.On(i/span, byte(lowestKey+i%span), 100))})
	}
}

// run plays some blocks, and returns the nanoseconds that a frame took.
func (r *rig) run(blocks int) float64 {
	start := cpuTime()
	for range blocks {
		r.Process(r.input[r.at:r.at+block], r.left[:], r.right[:], r.events)
		r.events, r.at = r.events[:0], (r.at+block)%len(r.input)
	}
	return (cpuTime() - start) / float64(blocks*block)
}

// level returns the last block's RMS amplitude.
func (r *rig) level() float64 {
	return math.Sqrt(float64(dsp.Energy(r.left[:])+dsp.Energy(r.right[:])) / (2 * block))
}

// newChain returns the engine playing the benchmark's chain.
func newChain() (*rig, error) {
	p := &presets.Preset{}
	for id, value := range map[string]float64{
		"formant.mix": 1, "formant.order": 30, "comp.ratio": 4, "comp.threshold": -30, "reverb.mix": 0.3,
	} {
		if err := p.Set(id, value); err != nil {
			return nil, err
		}
	}
	noise := make([]float32, 64*block)
	var random dsp.Noise
	for i := range noise {
		noise[i] = 0.1 * random.Next()
	}
	r, err := newRig(p, noise)
	if err == nil {
		r.keys(midiin.NoteOn, 32)
		r.run(rate / block)
	}
	return r, err
}
