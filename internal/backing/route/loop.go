package route

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"stringphone/internal/backing/jumps"
)

const (
	phraseBars     = 4.0 // bars that should be played between jumps, and better twice that
	longRunBars    = 24  // bars after which a jump is due
	recentJumps    = 4   // jumps that are not taken again if there is a choice
	playCountDecay = 0.9 // the factor on every bar's play count at each jump
	wrapScore      = 0.5 // the Score of the plain cut from the end to the start
)

// The costs of a jump, where 1 is the cost of cutting a phrase short by one bar.
const (
	replayCost   = 2   // for each recent play of the bars where it lands
	mismatchCost = 2   // for a Score of 0
	tooSoonCost  = 100 // for a jump within a bar of the last, so that it is a last resort
)

// Loop keeps the music within a stretch of a song for ever, by varied jumps.
// The same calls give the same choices.
type Loop struct {
	Start, End int64
	// Jumps are those that it takes; after each there is always another.
	Jumps []jumps.Jump
	// Wraps says that one of them is a plain cut from End back to Start.
	Wraps bool

	bar        int64
	playCounts []float64 // how often each bar has been played, weighted towards the recent past
	recent     []jumps.Jump
	random     *rand.Rand
}

// NewLoop returns a loop between two bar lines; bar is the length of a bar in frames. If the song's
// jumps cover less than a share of that stretch, it adds the plain cut from end to start.
func NewLoop(all []jumps.Jump, bar, start, end int64, share float64) *Loop {
	l := &Loop{
		Start: start, End: end, bar: bar,
		playCounts: make([]float64, (end-start)/bar+1), random: rand.New(rand.NewPCG(uint64(start), uint64(end))),
	}
	low, high := widestCycle(within(all, start, end), bar)
	l.Wraps = float64(high-low) < share*float64(end-start)
	if l.Wraps {
		low, high = start, end
	}
	l.Jumps = slices.DeleteFunc(within(all, low, high), func(j jumps.Jump) bool { return j.To+minGap(bar) > high })
	if l.Wraps && !slices.ContainsFunc(l.Jumps, func(j jumps.Jump) bool { return j.From == end && j.To == start }) {
		l.Jumps = append(l.Jumps, l.wrap())
	}
	return l
}

func (l *Loop) wrap() jumps.Jump { return jumps.Jump{From: l.End, To: l.Start, Score: wrapScore} }

// within returns a copy of the jumps that leave from and land in a stretch.
func within(all []jumps.Jump, start, end int64) []jumps.Jump {
	return slices.DeleteFunc(slices.Clone(all[firstJumpFrom(all, start+1):firstJumpFrom(all, end+1)]),
		func(j jumps.Jump) bool { return j.To < start || j.To >= end })
}

// widestCycle returns the longest stretch that overlapping backward jumps
// cover. Within it, every moment can be reached from every other.
func widestCycle(all []jumps.Jump, bar int64) (low, high int64) {
	back := slices.DeleteFunc(all, func(j jumps.Jump) bool { return j.From-j.To < minGap(bar) })
	slices.SortFunc(back, func(a, b jumps.Jump) int { return cmp.Compare(a.To, b.To) })
	var start, end int64
	for _, j := range back {
		if j.To+minGap(bar) > end {
			start = j.To
		}
		end = max(end, j.From)
		if end-start > high-low {
			low, high = start, end
		}
	}
	return low, high
}

// Next chooses the next jump from a frame no later than End. It favours good
// jumps, whole phrases, and bars that have not been heard for a while.
func (l *Loop) Next(from Start) jumps.Jump {
	chosen, lowest := l.wrap(), math.Inf(1)
	first := firstJumpFrom(l.Jumps, from.Frame)
	for i, j := range l.Jumps[first:] {
		if j.From > from.Frame+2*longRunBars*l.bar && i > 0 {
			break
		}
		if cost := l.cost(from, j) + l.random.Float64(); cost < lowest {
			chosen, lowest = j, cost
		}
	}
	l.record(from, chosen)
	return chosen
}

// cost returns the penalty for playing on to a jump and taking it. It grows with bars that were
// played recently, a poor match, a short or very long run, and a jump that was taken recently.
func (l *Loop) cost(from Start, j jumps.Jump) float64 {
	run := float64(j.From-from.Landed) / float64(l.bar)
	room := min(l.Jumps[len(l.Jumps)-1].From-j.To, phraseBars*l.bar) // frames until it must jump again
	cost := l.meanPlayCount(from.Frame, j.From) + replayCost*l.meanPlayCount(j.To, j.To+room) + mismatchCost*(1-j.Score)
	cost += max(phraseBars-run, 0) + max(1-run/(2*phraseBars), 0) + max(run-longRunBars, 0)/longRunBars
	cost += phraseBars - float64(room)/float64(l.bar)
	if j.From-from.Landed < minGap(l.bar) {
		cost += tooSoonCost
	}
	if age := slices.Index(l.recent, j); age >= 0 {
		cost += 1 - float64(age)/(2*recentJumps)
	}
	return cost
}

// record notes a chosen jump, and counts a play of each bar on the way to it.
func (l *Loop) record(from Start, chosen jumps.Jump) {
	for i := range l.playCounts {
		l.playCounts[i] *= playCountDecay
	}
	played := l.playCountsBetween(from.Frame, chosen.From)
	for i := range played {
		played[i]++
	}
	l.recent = slices.Insert(l.recent[:min(len(l.recent), recentJumps-1)], 0, chosen)
}

// Back returns the next jump on the quickest way to the loop's start.
func (l *Loop) Back(from Start) jumps.Jump {
	if hops, _, _ := Shortest(append(slices.Clip(l.Jumps), l.wrap()), l.bar, from, l.Start); len(hops) > 0 {
		return hops[0]
	}
	return l.wrap()
}

// playCountsBetween returns the play counts of the bars between two frames, and of at least one.
func (l *Loop) playCountsBetween(start, end int64) []float64 {
	last := int64(len(l.playCounts))
	i := min(max((start-l.Start+l.bar/2)/l.bar, 0), last-1)
	return l.playCounts[i:min(max((end-l.Start+l.bar/2)/l.bar, i+1), last)]
}

func (l *Loop) meanPlayCount(start, end int64) (mean float64) {
	bars := l.playCountsBetween(start, end)
	for _, count := range bars {
		mean += count / float64(len(bars))
	}
	return mean
}
