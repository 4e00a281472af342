//go:build linux

package main

import (
	"errors"
	"fmt"
	"slices"

	"stringphone/internal/command"
	"stringphone/internal/demo"
	"stringphone/internal/engine"
	"stringphone/internal/telemetry"
	"stringphone/midiin"
	"stringphone/presets"
)

const second = rate / block // in blocks

// ofCore converts nanoseconds a frame to a percentage of one core.
func ofCore(nanoseconds float64) float64 { return nanoseconds * rate / 1e7 }

// budgeter measures against limits, and counts those that are exceeded.
type budgeter struct {
	bank   []presets.Entry
	voice  []float32
	missed int
}

func (b *budgeter) report(what string, value, limit float64, unit string) {
	verdict := "ok"
	if value > limit {
		verdict = "OVER"
		b.missed++
	}
	fmt.Printf("%-4s %-52s %7.2f %s (limit %g)\n", verdict, what, value, unit, limit)
}

func (b *budgeter) preset(name string) *presets.Preset {
	return b.bank[slices.IndexFunc(b.bank, func(e presets.Entry) bool { return e.Name == name })].Preset.Clone()
}

// budgets measures the engine, and the built program at a path.
func budgets(program string) error {
	bank, problems := presets.Library{}.List()
	b := &budgeter{bank: bank, voice: demo.New(rate).Voice}
	// This goes first, since a child process's peak memory starts from its parent's.
	problems = append(problems, b.wholeCommand(program))
	for _, e := range bank {
		problems = append(problems, b.held(e.Name, 32))
	}
	problems = append(problems, b.held("stringphone", 128), b.expression(), b.dying(), b.worstBlocks())
	if b.missed > 0 {
		problems = append(problems, fmt.Errorf("%d budgets are exceeded", b.missed))
	}
	return errors.Join(problems...)
}

// held times a preset while keys are held and the demo's voice sings.
func (b *budgeter) held(name string, voices int) error {
	p := b.preset(name)
	if err := errors.Join(p.Set("voices", float64(voices)), p.SetText("keys.mode", "poly")); err != nil {
		return err
	}
	r, err := newRig(p, b.voice)
	if err != nil {
		return err
	}
	r.keys(midiin.NoteOn, voices)
	b.report(fmt.Sprintf("%s, %d voices", name, voices), ofCore(r.run(4*second)), 25, "% of a core")
	return nil
}

// dying times each second while held strings and the reverb fade to nothing, and then an idle engine.
func (b *budgeter) dying() error {
	r, err := newRig(b.preset("stringphone"), b.voice)
	if err != nil {
		return err
	}
	r.keys(midiin.NoteOn, 32)
	sounding, slowest := r.run(4*second), 0.0
	r.input, r.at = make([]float32, block), 0
	for range 60 {
		slowest = max(slowest, r.run(second))
	}
	b.report("slowest second while dying away, against sounding", slowest/sounding, 1, "times")
	r.keys(midiin.NoteOff, 32)
	r.run(2 * second)
	b.report("no note and no input", ofCore(r.run(10*second)), 1, "% of a core")
	return nil
}

// worstBlocks times single blocks while 32-note chords land, the preset
// changes, and the window asks for its meters.
func (b *budgeter) worstBlocks() error {
	const chordEvery, presetEvery, metersEvery = second / 4, second - 1, second / 30
	var sounds []*command.Sound
	for _, e := range b.bank {
		sound, err := command.Compile(e.Preset)
		if err != nil {
			return err
		}
		sounds = append(sounds, sound)
	}
	r, err := newRig(b.preset("stringphone"), b.voice)
	if err != nil {
		return err
	}
	var meters telemetry.Telemetry
	shares := make([]float64, 2*len(sounds)*second)
	for i := range shares {
		if i%chordEvery == 0 {
			r.keys(midiin.NoteOff, 32)
			r.keys(midiin.NoteOn, 32)
		}
		start := cpuTime()
		if i%presetEvery == 0 {
			r.events = append(r.events, engine.Event{Command: command.Load(sounds[i/presetEvery%len(sounds)])})
		}
		r.run(1)
		if i%metersEvery == 0 {
			r.Observe(&meters)
		}
		shares[i] = ofCore((cpuTime() - start) / block)
	}
	b.report("block time at the 99.9th percentile", quantile(shares, 0.999), 50, "% of its period")
	return nil
}
