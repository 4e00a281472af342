package voice

import (
	"cmp"
	"math"
	"slices"

	"stringphone/internal/dsp"
	"stringphone/internal/friction"
)

// The friction models are simulated at one fixed pitch, in a time of their own
// that runs faster for a higher key. Every key therefore plays alike.
//
// Friction pulls the pitch away from the free resonance, by an amount that
// depends on force and speed. The solver measures the period in the model's
// time, and the time step is set to make that period the key's.
//
// How hard the player strokes scales the sound afterwards. That is the same as
// scaling speed, force and the width of the friction curve together, and it
// cannot throw the model out of tune.

// bowing is what the friction models share around their solvers.
type bowing struct {
	v      *voice
	solver friction.Solver
	timing *friction.Pace // the solver's
	stroke dsp.Ramp
}

// mostSubsteps bounds the cost of a frame.
const mostSubsteps = 4

// bow aims the stroke. keep is the share of it that outlasts a control period
// once the player stops.
func (b *bowing) bow(speed, keep float64) {
	const whisper, fullSpeed = 0.2, 2.0 // amplitude at either end of the speed slider
	stroke := b.v.stroke() * whisper * math.Pow(fullSpeed/whisper, math.Sqrt(speed))
	if last := float64(b.stroke.Target); b.timing.Step > 0 {
		stroke = max(ease(last, stroke), last*keep)
	}
	const faint = 1e-7
	if stroke < faint {
		stroke = 0
	}
	b.stroke.Aim(float32(stroke), b.v.synth.clock.Period)
}

// pace sets the time step so that the expected period comes out at hz. A cycle
// gets the steps that it wants, or at the top three quarters of them.
func (b *bowing) pace(hz, expected, wanted float64) {
	s := b.v.synth
	hz = foldBelow(hz, mostSubsteps*s.rate/(0.75*wanted))
	substeps := min(math.Ceil(hz*wanted/s.rate), mostSubsteps)
	cycles := (1 + float64(b.timing.Excess)) * hz / s.rate / substeps
	b.timing.Substeps, b.timing.Cycles, b.timing.Step = float32(substeps), float32(cycles), float32(cycles*expected)
	const blockerShare = 0.1 // of the pitch
	b.timing.MeanLag = float32(2 * math.Pi * blockerShare * hz / s.rate)
}

// render leaves the voice to the synth's ensemble.
//
//nolint:unparam // it is a resonator's method
func (b *bowing) render(int) []float32 {
	if !b.stroke.Holds(0) {
		e := &b.v.synth.ensemble
		e.waiting, b.v.waiting = append(e.waiting, b), true
	}
	return nil
}

// ensemble solves the bowed voices of a span side by side.
type ensemble struct {
	waiting []*bowing
	solvers [friction.Width]friction.Solver
	bank    *friction.Bank
}

// play adds the waiting voices to the output.
func (e *ensemble) play(s *Synth, left, right []float32) {
	slices.SortStableFunc(e.waiting, func(a, b *bowing) int {
		return cmp.Or(a.v.model-b.v.model, cmp.Compare(a.timing.Substeps, b.timing.Substeps))
	})
	out := s.work[0][:len(left)]
	for rest := e.waiting; len(rest) > 0; {
		count := 0
		for ; count < min(len(rest), friction.Width) && rest[count].v.model == rest[0].v.model; count++ {
			e.solvers[count] = rest[count].solver
		}
		e.bank.Run(e.solvers[:count], s.exciter.white)
		for i, b := range rest[:count] {
			e.bank.Sound(out, i)
			dsp.Scale(out, out, b.stroke.From(s.clock.Phase))
			b.v.waiting = false
			b.v.mix(left, right, out)
		}
		rest = rest[count:]
	}
	e.waiting = e.waiting[:0]
}
