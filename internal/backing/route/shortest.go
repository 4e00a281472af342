// Package route plans the way through a song by its jumps. Positions are frames
// of the song, and lists of jumps are sorted by From.
package route

import (
	"math"
	"slices"
	"sort"

	"stringphone/internal/backing/jumps"
)

// Start is where a route begins.
type Start struct {
	Frame  int64
	Landed int64 // the frame at which the last jump landed
}

// minGap returns the fewest frames played between two jumps: a bar, less an allowance for rounding.
func minGap(bar int64) int64 { return bar - bar/64 }

// firstJumpFrom returns the index of the first jump that leaves at frame or later.
func firstJumpFrom(all []jumps.Jump, frame int64) int {
	return sort.Search(len(all), func(i int) bool { return all[i].From >= frame })
}

// Shortest returns the jumps that bring the music soonest to target, and how
// many frames that takes. At least a bar is played between jumps. Of routes
// that take the same number of bars it prefers fewer and better jumps.
func Shortest(all []jumps.Jump, bar int64, start Start, target int64) (hops []jumps.Jump, frames int64, ok bool) {
	// Dijkstra's algorithm. Node i is the moment at which jump i may be taken.
	goal := len(all)
	best := slices.Repeat([]visit{{cost: math.Inf(1)}}, goal+1)
	var queue []visit // the cheapest is last
	relax := func(v visit) {
		if v.cost < best[v.node].cost {
			place := sort.Search(len(queue), func(i int) bool { return queue[i].cost < v.cost })
			best[v.node], queue = v, slices.Insert(queue, place, v)
		}
	}
	playOn := func(from Start, cost float64, last *hop) {
		if from.Frame <= target {
			relax(visit{goal, cost + float64(target-from.Frame), last})
		}
		if i := firstJumpFrom(all, max(from.Frame, from.Landed+minGap(bar))); i < goal {
			relax(visit{i, cost + float64(all[i].From-from.Frame), last})
		}
	}
	playOn(start, 0, nil)
	for len(queue) > 0 && queue[len(queue)-1].node != goal {
		v := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		if v != best[v.node] {
			continue
		}
		j := all[v.node]
		if next := v.node + 1; next < goal {
			relax(visit{next, v.cost + float64(all[next].From-j.From), v.last})
		}
		tieBreak := (1.5 - j.Score) * float64(bar) / 256 // never 0, and far less than a beat
		playOn(Start{j.To, j.To}, v.cost+tieBreak, &hop{j, v.last})
	}
	frames = target - start.Frame
	for h := best[goal].last; h != nil; h = h.before {
		hops = append(hops, h.Jump)
		frames += h.From - h.To
	}
	slices.Reverse(hops)
	return hops, frames, len(queue) > 0
}

// hop is the last jump of a route, linked to the jumps before it.
type hop struct {
	jumps.Jump
	before *hop
}

// visit is a route to a node, and its cost in frames.
type visit struct {
	node int
	cost float64
	last *hop
}
