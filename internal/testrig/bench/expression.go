//go:build linux

package main

import (
	"errors"
	"math"

	"stringphone/internal/command"
	"stringphone/internal/engine"
	"stringphone/midiin"
)

// expression times 32 strings that bend or are stiff against steady, flexible ones.
// The cases take turns, so that a busy machine slows them all alike.
func (b *budgeter) expression() error {
	const pianoStiffness = 0.4
	cases := []struct {
		name             string
		stiffness, limit float64
		vibrato          bool
		rig              *rig
		ratios           []float64
	}{
		{name: "steady"},
		{name: "32 strings with vibrato, against steady ones", vibrato: true, limit: 3},
		{name: "32 stiff strings, against flexible ones", stiffness: pianoStiffness, limit: 2.2},
		{name: "32 stiff strings with vibrato, against plain ones", stiffness: pianoStiffness, vibrato: true, limit: 4},
	}
	for i := range cases {
		c, p := &cases[i], b.preset("stringphone")
		err := p.Set("string.stiffness", c.stiffness)
		r, rigErr := newRig(p, b.voice)
		if err := errors.Join(err, rigErr); err != nil {
			return err
		}
		r.keys(midiin.NoteOn, 32)
		c.rig = r
	}
	for range rounds {
		steady := cases[0].rig.runBending(second, false)
		for i := 1; i < len(cases); i++ {
			c := &cases[i]
			c.ratios = append(c.ratios, c.rig.runBending(second, c.vibrato)/steady)
		}
	}
	for _, c := range cases[1:] {
		b.report(c.name, quantile(c.ratios, 0.5), c.limit, "times")
	}
	return nil
}

// runBending is run, and if vibrato is set it moves the pitch wheel by ±40 cents at 6 Hz.
func (r *rig) runBending(blocks int, vibrato bool) (nanoseconds float64) {
	const every, centre, depth, hz = 5, 1 << 13, 0.2, 6 // a message in every five blocks
	for at := 0; at < blocks; at += every {
		if vibrato {
			wheel := int(centre * (1 + depth*math.Sin(2*math.Pi*hz*float64(at)/second)))
			bend := midiin.PitchBend.On(0, byte(wheel&127), byte(wheel>>7))
			r.events = append(r.events, engine.Event{Command: command.MIDI(bend)})
		}
		nanoseconds += r.run(every) * every / float64(blocks)
	}
	return nanoseconds
}
