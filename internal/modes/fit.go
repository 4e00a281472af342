package modes

import (
	"math"
	"slices"
)

// fit refits the bins around some guesses, with the old partials added back. It returns the
// partials that explain those bins best, or nil if the fit fails. The spectrum does not change.
func (s *spectrum) fit(old, guesses []partial) []partial {
	bins := slices.Clone(s.band(guesses, 1))
	for _, p := range old { // their images at negative frequencies stay subtracted
		t := newTransform(p.pole, s.length)
		for k := range bins {
			value, _ := t.at(&bins[k])
			bins[k].residual += p.amplitude * value
		}
	}
	fitted, cost := levenbergMarquardt(bins, s.length, guesses)
	if len(guesses) == 2 {
		// Two close modes can pass for two decays of one, so also start from a split peak.
		pole := guesses[0].pole
		split := []partial{{pole: pole - complex(0, real(pole)/2)}, {pole: pole + complex(0, real(pole)/2)}}
		if other, otherCost := levenbergMarquardt(bins, s.length, split); otherCost < cost {
			return other
		}
	}
	return fitted
}

// levenbergMarquardt fits partials to bins, from guesses at their poles. It returns them and the
// squared error, or nil if the amplitudes cannot be solved for.
func levenbergMarquardt(bins []bin, length int, guesses []partial) ([]partial, float64) {
	const (
		iterations                  = 20
		settled                     = 1e-4 // the share of the error that a step must remove
		linearDamping, firstDamping = 1e-9, 1e-3
	)
	best := model{partials: guesses}
	equations, _ := best.linearise(bins, length, false)
	step := equations.solve(linearDamping)
	if step == nil {
		return nil, math.Inf(1)
	}
	best = best.plus(step)
	equations, cost := best.linearise(bins, length, true)
	damping := firstDamping
	for range iterations {
		step = equations.solve(damping)
		if step == nil {
			break
		}
		next := best.plus(step)
		nextEquations, nextCost := next.linearise(bins, length, true)
		if !(nextCost < cost) {
			damping *= 10
			continue
		}
		gain := 1 - nextCost/cost
		best, equations, cost = next, nextEquations, nextCost
		damping /= 10
		if gain < settled {
			break
		}
	}
	return best.partials, cost
}

// model is some partials on a flat background, which stands for the click of the
// strike and for the skirts of peaks that are still to be found.
type model struct {
	background complex128
	partials   []partial
}

// linearise returns the equations for a step, and the squared error. The
// unknowns are the background, each amplitude and, if asked, each pole.
func (m model) linearise(bins []bin, length int, poles bool) (equations normalEquations, cost float64) {
	count := len(m.partials)
	transforms, row := make([]transform, count), make([]complex128, 1+2*count)
	for i, p := range m.partials {
		transforms[i] = newTransform(p.pole, length)
	}
	unknowns := 1 + count
	if poles {
		unknowns += count
	}
	equations = newNormalEquations(unknowns)
	row[0] = 1
	for k := range bins {
		residual := bins[k].residual - m.background
		for i, p := range m.partials {
			value, slope := transforms[i].at(&bins[k])
			row[1+i], row[1+count+i] = value, p.amplitude*slope
			residual -= p.amplitude * value
		}
		equations.add(row[:unknowns], residual)
		cost += power(residual)
	}
	return equations, cost
}

// plus returns the model after a step, whose order is that of linearise's unknowns.
func (m model) plus(step []complex128) model {
	next := model{m.background + step[0], slices.Clone(m.partials)}
	amplitudes, poles := step[1:][:len(m.partials)], step[1+len(m.partials):]
	for i, change := range amplitudes {
		next.partials[i].amplitude += change
	}
	for i, change := range poles {
		next.partials[i].pole += change
	}
	return next
}
