package jumps

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	finestTick    = 0.085 // s; the beat is divided no further when its phase is followed
	phaseStep     = 0.25  // hops between the phases that are tried
	breakCost     = 3.0   // the penalty on a break in the beat, in bars of average fit
	singleGridFit = 0.8   // one grid is kept for the whole song if it has this share of the fit with breaks
)

// stretch is a part of the song with a constant tempo and phase. A studio track is a single
// stretch; an edit, a pause or a medley starts another.
type stretch struct {
	metre
	start, end float64 // hops
	fit        float64 // mean onset on its ticks
}

// ticksPerBeat returns into how many ticks, 1 to 4, the onsets subdivide a beat of so many hops.
// The phase is followed on this finer grid so that a syncopated passage is not taken for a break.
func (o *onsets) ticksPerBeat(beat float64) float64 {
	const marked = 0.3 // of the beat's salience
	parts := 1.0
	for _, try := range []float64{2, 3, 4} {
		between := interpolate(o.autocorr, beat/try) + interpolate(o.autocorr, beat-beat/try)
		if beat/try >= o.hops(finestTick) && between > marked*o.salience(beat) {
			parts = try
		}
	}
	return parts
}

// bestPhase returns the offset from start, 0 to period in steps, at which a comb of that period meets
// the strongest onsets up to end, and their mean strength. All lengths are in hops.
func (o *onsets) bestPhase(start, end, period, step float64) (phase, fit float64) {
	return argmax(0, period, step, func(p float64) float64 { return combMean(o.envelope, start+p, end, period) })
}

// refine fits the length of the bar to the whole stretch, within slack hops of
// drift from end to end.
func (o *onsets) refine(s stretch, slack float64) stretch {
	parts := float64(s.beats) * o.ticksPerBeat(s.beat())
	tick, count := s.bar/parts, (s.end-s.start)/s.bar*parts
	for _, step := range []float64{0.5, 0.05} { // hops of drift: coarse, then fine
		tick, s.fit = argmax(tick-slack/count, tick+(slack+step/2)/count, step/count, func(tick float64) float64 {
			_, fit := o.bestPhase(s.start, s.end, tick, max(step, phaseStep/2))
			return fit
		})
		slack = min(slack, step)
	}
	s.bar = tick * parts
	return s
}

// stretches divides the song where its beat breaks.
func (o *onsets) stretches(m metre) []stretch {
	length := float64(len(o.envelope))
	// The period is already good to about half a hop in the autocorrelation's reach.
	whole := o.refine(stretch{metre: m, end: length}, math.Ceil(length/float64(len(o.autocorr))))
	breaks, fit := o.findBreaks(m)
	if len(breaks) == 0 || whole.fit >= singleGridFit*fit {
		return []stretch{whole}
	}
	// Breaks bias the autocorrelation, so the tempo is taken again from the longest stretch.
	m = longest(o.split(m, breaks)).metre
	breaks, _ = o.findBreaks(m)
	return o.split(m, breaks)
}

// split cuts the song at breaks, and fits a grid to each part.
func (o *onsets) split(m metre, breaks []float64) (all []stretch) {
	const slack = 3 // hops
	start := 0.0
	for _, end := range append(breaks, float64(len(o.envelope))) {
		all = append(all, o.refine(stretch{metre: m, start: start, end: end}, slack))
		start = end
	}
	return all
}

func longest(all []stretch) stretch {
	return slices.MaxFunc(all, func(a, b stretch) int { return cmp.Compare(a.end-a.start, b.end-b.start) })
}

// findBreaks follows the phase of the ticks from bar to bar by the Viterbi algorithm. It returns
// the hops at which the phase jumps, and the mean onset strength on the ticks.
func (o *onsets) findBreaks(m metre) (breaks []float64, fit float64) {
	tick := m.beat() / o.ticksPerBeat(m.beat())
	bars, phases := int(float64(len(o.envelope))/m.bar), int(tick/phaseStep)
	if bars == 0 {
		return nil, 0
	}
	fits, meanFit := make([][]float64, bars), 0.0
	for bar := range fits {
		fits[bar] = make([]float64, phases)
		for p := range phases {
			start := float64(bar)*m.bar + tick*float64(p)/float64(phases)
			fits[bar][p] = combMean(o.envelope, start, start+m.bar-tick/2, tick)
		}
		meanFit += slices.Max(fits[bar]) / float64(bars)
	}
	// Each path keeps its latest leap, which points to the one before.
	type leap struct {
		bar    int
		before *leap
	}
	scores, paths := make([]float64, phases), make([]*leap, phases)
	for bar := range fits {
		leader := floats.MaxIdx(scores)
		afterBreak, path := scores[leader]-breakCost*meanFit, &leap{bar, paths[leader]}
		for p := range scores {
			if afterBreak > scores[p] {
				scores[p], paths[p] = afterBreak, path
			}
			scores[p] += fits[bar][p]
		}
	}
	winner := floats.MaxIdx(scores)
	fit = scores[winner]
	for l := paths[winner]; l != nil; l = l.before {
		breaks = append(breaks, float64(l.bar)*m.bar)
		fit += breakCost * meanFit
	}
	slices.Reverse(breaks)
	return breaks, fit / float64(bars)
}
