package jumps

import (
	"cmp"
	"math"
	"slices"

	"stringphone/internal/dsp"
)

const (
	contextSeconds = 2.0  // s compared on each side of a jump
	offBarLine     = 0.03 // added to the distance of a jump that is not on a bar line
	phraseShare    = 0.15 // how far a distance is raised towards the whole song's mean at that lag
	shortBar       = 1.8  // s; a shorter bar may really be half of one
	bestPerBar     = 6    // jumps kept from each bar for their score
	nearPerBar     = 3    // shortest jumps kept from each bar in each direction, which small sections need
)

// pair is a jump from one beat to another, by their indices.
type pair struct {
	from, to int
	distance float64
}

func byDistance(a, b pair) int { return cmp.Compare(a.distance, b.distance) }

// matcher compares runs of beats.
type matcher struct {
	*onsets
	features    []beatFeature
	beatsPerBar int // in a bar
	metric      metric
	weights     []float64 // of the beats on one side of a jump, nearest first
}

func newMatcher(s *spectra, o *onsets, bars []bar, beats int) *matcher {
	m := &matcher{onsets: o, features: beatFeatures(s, bars, beats), beatsPerBar: beats}
	m.metric = newMetric(m.features, beats)
	run := max(2, int(math.Round(o.hops(contextSeconds)/bars[0].length*float64(beats))))
	for i := range run {
		m.weights = append(m.weights, float64(run-i)/float64(run*(run+1)))
	}
	return m
}

// diagonal scans one diagonal of the matrix of distances between beats. It calls visit with the
// best jump from each bar to the bar lag bars later. scratch has room for every beat.
func (m *matcher) diagonal(lag int, scratch []float64, visit func(pair)) {
	step := lag * m.beatsPerBar
	distances, lagMean := scratch[:len(m.features)-step], 0.0
	for i := range distances {
		distances[i] = m.metric.distance(m.features[i].differenceFrom(&m.features[i+step]))
		lagMean += min(distances[i], 1) / float64(len(distances))
	}
	run := len(m.weights)
	for first := 0; first < len(distances); first += m.beatsPerBar {
		chosen := pair{distance: math.Inf(1)}
		for i := max(first, run); i < min(first+m.beatsPerBar, len(distances)-run+1); i++ {
			distance := 0.0
			for k, w := range m.weights {
				distance += w * (distances[i+k] + distances[i-1-k])
			}
			distance += phraseShare * max(lagMean-distance, 0)
			if i != first {
				distance += offBarLine
			}
			if distance < chosen.distance && !m.features[i].silent && !m.features[i+step].silent {
				chosen = pair{i, i + step, distance}
			}
		}
		if !math.IsInf(chosen.distance, 1) {
			visit(chosen)
		}
	}
}

// barJumps are the jumps kept from one bar.
type barJumps struct{ best, back, forward []pair }

// offer keeps a jump if it is among the bar's best, or is good and among its shortest. Jumps must
// be offered in order of length.
func (e *barJumps) offer(p pair, good bool) {
	near := &e.forward
	if p.to < p.from {
		near = &e.back
	}
	if good && len(*near) < nearPerBar {
		*near = append(*near, p)
	} else if len(e.best) < bestPerBar || p.distance < e.best[len(e.best)-1].distance {
		i, _ := slices.BinarySearchFunc(e.best, p, byDistance)
		e.best = slices.Insert(e.best, i, p)
		e.best = e.best[:min(len(e.best), bestPerBar)]
	}
}

// pairs returns the jumps that are good enough, best first. lagStep is 2 to
// keep to even numbers of bars.
func (m *matcher) pairs(strictness float64, lagStep int, stopped func() bool) []pair {
	// Every jump with a distance up to good is kept. A song that repeats itself less exactly
	// also keeps its best ones up to passable, until it has enough.
	bars := len(m.features) / m.beatsPerBar
	good, passable := dsp.Lerp(0.8, 0.3, strictness), dsp.Lerp(0.95, 0.55, strictness) // distances
	const wantedPerBar, fewestBars = 2, 16
	enough := int(wantedPerBar * (1 - strictness) * float64(max(bars, fewestBars)))

	from, scratch := make([]barJumps, bars), make([]float64, len(m.features))
	for lag := lagStep; lag < bars && !stopped(); lag += lagStep {
		m.diagonal(lag, scratch, func(p pair) {
			if p.distance <= passable {
				from[p.from/m.beatsPerBar].offer(p, p.distance <= good)
				from[p.to/m.beatsPerBar].offer(pair{p.to, p.from, p.distance}, p.distance <= good)
			}
		})
	}
	var all, kept []pair
	for _, e := range from {
		all = append(all, slices.Concat(e.best, e.back, e.forward)...)
	}
	slices.SortStableFunc(all, byDistance)
	for _, p := range all {
		if (p.distance <= good || len(kept) < enough) && m.keepsBeat(p) {
			kept = append(kept, p)
		}
	}
	return kept
}
