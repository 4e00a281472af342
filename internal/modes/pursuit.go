package modes

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// The range in which modes are sought.
const (
	lowestHz, highestHz = 30, 20000
	highestShare        = 0.49 // of the sample rate
	minQ                = 5
)

const (
	maxRounds        = 10
	maxPartials      = 4 * maxModes // weak ones are fitted too, or they would bias the strong
	maxTries         = 8 * maxModes
	maxGroup         = 4    // partials fitted at once
	jointCoherence   = 0.15 // the coherence from which partials are fitted at once
	refusedCoherence = 0.7  // the coherence from which a peak is one that was refused before
	roundRange       = 1e-3 // of a round's strongest energy; a weaker peak may be a side lobe, and waits a round
	wholeRange       = 1e-7 // of the strike's energy; a weaker peak is ignored
)

// pursuit is a matching pursuit that decomposes a strike into damped sinusoids. Each round finds
// the peaks of the residual, fits each with its neighbours, and then fits all of them again.
type pursuit struct {
	*spectrum
	rate     float64
	partials []partial
	refused  []partial
}

func findPartials(strike []float64, rate float64) []partial {
	const topHz = 1.05 * highestHz // with room for the skirt of the highest mode
	p := pursuit{spectrum: newSpectrum(len(strike), 2*math.Pi*topHz/rate), rate: rate}
	total := sumOfSquares(strike)
	for range maxRounds {
		rest := residualOf(strike, p.partials)
		p.load(rest)
		peaks := slices.DeleteFunc(findPeaks(rest, rate, total), func(c candidate) bool {
			return c.energy < wholeRange*total || !p.inRange(c.partial) ||
				p.coherentWith(c.partial, p.refused, refusedCoherence) || p.masked(c)
		})
		var tried []partial
		before := len(p.partials)
		for _, c := range peaks {
			full := len(p.partials) == maxPartials || len(p.partials)+len(p.refused) >= maxTries
			if c.energy < roundRange*peaks[0].energy || full {
				break
			}
			if p.coherentWith(c.partial, tried, jointCoherence) {
				continue // the same peak through another window
			}
			tried = append(tried, c.partial)
			accepted := p.refit(c.partial, true)
			if accepted {
				tried = append(tried, p.partials[len(p.partials)-1])
			} else {
				p.refused = append(p.refused, c.partial)
			}
		}
		if tried == nil {
			break
		}
		if len(p.partials) > before {
			p.refitAll(strike)
		}
	}
	p.refitAll(strike)
	return p.partials
}

// refitAll fits every partial again, with all the others subtracted.
func (p *pursuit) refitAll(strike []float64) {
	p.load(residualOf(strike, p.partials))
	var done []partial
	for i := range p.partials {
		if !p.coherentWith(p.partials[i], done, jointCoherence) {
			done = append(done, p.partials[i])
			p.refit(p.partials[i], false)
		}
	}
}

// residualOf returns a copy of x with the partials subtracted.
func residualOf(x []float64, partials []partial) []float64 {
	x = slices.Clone(x)
	for _, p := range partials {
		p.subtractFrom(x)
	}
	return x
}

// masked reports whether a peak lies on the skirt of a far stronger one.
func (p *pursuit) masked(c candidate) bool {
	return slices.ContainsFunc(p.partials, func(strong partial) bool {
		return c.energy < roundRange*energyOf(p.length, strong) && onSkirt(c.partial, strong, p.length)
	})
}

func (p *pursuit) coherentWith(one partial, others []partial, least float64) bool {
	return slices.ContainsFunc(others, func(other partial) bool { return coherence(one, other, p.length) > least })
}

func (p *pursuit) inRange(one partial) bool {
	hz := one.omega() * p.rate / (2 * math.Pi)
	return hz >= lowestHz && hz <= min(highestHz, highestShare*p.rate)
}

// refit fits the partials that overlap centre, and centre too if it is new. It keeps the result
// only if it is plausible, and reports whether it did.
func (p *pursuit) refit(centre partial, isNew bool) bool {
	var members []int
	coherences := make([]float64, len(p.partials))
	for i, other := range p.partials {
		coherences[i] = coherence(centre, other, p.length)
		if coherences[i] > jointCoherence {
			members = append(members, i)
		}
	}
	slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(coherences[b], coherences[a]) })
	if isNew && len(members) >= maxGroup {
		return false
	}
	members = members[:min(len(members), maxGroup)]
	var old []partial
	for _, i := range members {
		old = append(old, p.partials[i])
	}
	guesses := slices.Clone(old)
	if isNew {
		guesses = append(guesses, centre)
	}
	fitted := p.fit(old, guesses)
	if fitted == nil || !p.plausible(fitted, guesses) {
		return false
	}
	p.replace(old, fitted)
	for j, i := range members {
		p.partials[i] = fitted[j]
	}
	p.partials = append(p.partials, fitted[len(members):]...)
	return true
}

// plausible rejects partials that grow, that have moved far from their guesses, or that cancel each
// other. Cancelling is how a fit imitates a sound that does not simply decay, and it would be far
// too loud when played, since a preset holds no phases.
func (p *pursuit) plausible(fitted, guesses []partial) bool {
	const (
		maxGrowth       = 0.2 // nepers over the strike, so that a steady hum can be fitted
		minCoherence    = 0.05
		maxCancellation = 4 // energy
	)
	inPhase := slices.Clone(fitted)
	for i, one := range fitted {
		if !p.inRange(one) || one.damping()*float64(p.length) < -maxGrowth || one.omega() < 2*minQ*one.damping() ||
			!p.coherentWith(one, guesses, minCoherence) {
			return false
		}
		inPhase[i].amplitude = complex(cmplx.Abs(one.amplitude), 0)
	}
	return energyOf(p.length, inPhase...) < maxCancellation*energyOf(p.length, fitted...)
}
