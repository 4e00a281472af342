package jumps

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// attackLag is the delay, in hops, from the peak of the onset envelope to the attack itself:
	// the rise in log power peaks as the attack enters the window.
	attackLag = 0.25
	// audible is the power, relative to the song's mean, below which the song counts as silent.
	audible = 1e-3
)

// The weight of each feature in the score of a candidate bar line. Attack and bass are also
// scored on the other beats of the bar that it implies.
const (
	attackWeight  = 0.5 // each of attack, accent and bass
	harmonyWeight = 1.5
	passageWeight = 1.0
	openingWeight = 0.6 // most songs open on a bar line
)

// firstBarLine returns the first bar line of a stretch, in hops. It scores each tick of the bar by
// the strength of its attacks, accents and bass notes and by the change in harmony and spectrum
// across it, summed over all bars, and takes the best.
func firstBarLine(s *spectra, o *onsets, st stretch) float64 {
	ticks := o.ticksPerBeat(st.beat())
	if st.beat()/ticks > o.hops(2*finestTick) {
		ticks *= 2 // the loudest attacks may all be off the beat
	}
	places := st.beats * int(ticks)
	tick := st.bar / float64(places)
	phase, _ := o.bestPhase(st.start, st.end, tick, phaseStep/4)
	first := st.start + phase + attackLag
	if first > st.start+tick-1 {
		first -= tick // a song that starts on its bar line may seem to start just after it
	}

	each := func() []float64 { return make([]float64, places) }
	attack, accent, bass, harmony, passage := each(), each(), each(), each(), each()
	for place := range places {
		start := first + float64(place)*tick
		attack[place] = combMean(o.envelope, start-attackLag, st.end, st.bar)
		for t := start; t < st.end; t += st.bar {
			bass[place] += mean(between(o.registers[0], t-1, t+3))
			accent[place] += math.Sqrt(mean(between(s.power, t-1, t+tick-1)))
			if t-st.bar/2 >= st.start && t+st.bar/2 <= st.end {
				before, after := s.chroma(t-st.bar/2, t-longFactor), s.chroma(t, t+st.bar/2-longFactor)
				harmony[place] += squaredDistance(before[:], after[:])
				passage[place] += math.Pow(s.contrast(t, st.bar), 2)
			}
		}
	}
	// Each feature is scaled to a peak of 1, unless its peak is under a floor and may be only noise.
	normalise := func(evidence []float64, floor float64) {
		floats.Scale(1/max(slices.Max(evidence), floor), evidence)
	}
	const minBass, minHarmony, minPassage = 0.05, 0.05, 0.02 // in each bar
	bars := (st.end - st.start) / st.bar
	normalise(attack, minOnsetRMS)
	normalise(accent, math.SmallestNonzeroFloat32)
	normalise(bass, minBass*bars)
	normalise(harmony, minHarmony*bars)
	normalise(passage, minPassage*bars)
	opening := s.firstAudibleHop(st)
	place, _ := argmax(0, float64(places-1), 1, func(x float64) float64 {
		place := int(x)
		score := attackWeight * (attack[place] + accent[place] + bass[place])
		score += harmonyWeight*harmony[place] + passageWeight*passage[place]
		for beat := range st.beats {
			other := (place + beat*int(ticks)) % places
			score += attackWeight * (attack[other] + bass[other]) / float64(st.beats)
		}
		if math.Abs(math.Remainder(first+x*tick-opening, st.bar)) < tick/2 {
			score += openingWeight
		}
		return score
	})
	return first + place*tick
}

// firstAudibleHop returns the hop at which a stretch is first heard.
func (s *spectra) firstAudibleHop(st stretch) float64 {
	floor := float32(audible * mean(s.power))
	isAudible := func(p float32) bool { return p > floor }
	return st.start + float64(slices.IndexFunc(between(s.power, st.start, st.end), isAudible))
}

// contrast returns the mean relative difference, 0 to 1, between the band powers in the reach hops
// after a hop and those before it.
func (s *spectra) contrast(hop, reach float64) float64 {
	before, after := s.meanBands(hop-reach, hop-1), s.meanBands(hop, hop+reach-1)
	sum := 0.0
	for b := range before {
		sum += math.Abs(float64((after[b] - before[b]) / (after[b] + before[b] + math.SmallestNonzeroFloat32)))
	}
	return sum / bandCount
}
