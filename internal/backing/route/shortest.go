// Package route plans the way through a song by its jumps. Positions are frames
// of the song, and lists of jumps are sorted by From.
package route

import (
	"container/heap"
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
	s := search{cost: slices.Repeat([]float64{math.Inf(1)}, goal+1), last: make([]*hop, goal+1)}
	playOn := func(from Start, cost float64, last *hop) {
		if from.Frame <= target {
			s.relax(goal, cost+float64(target-from.Frame), last)
		}
		if i := firstJumpFrom(all, max(from.Frame, from.Landed+minGap(bar))); i < goal {
			s.relax(i, cost+float64(all[i].From-from.Frame), last)
		}
	}
	playOn(start, 0, nil)
	for s.Len() > 0 && s.queue[0].node != goal {
		e := heap.Pop(&s).(entry)
		if e.cost > s.cost[e.node] {
			continue
		}
		j := all[e.node]
		if next := e.node + 1; next < goal {
			s.relax(next, e.cost+float64(all[next].From-j.From), s.last[e.node])
		}
		tieBreak := (1.5 - j.Score) * float64(bar) / 256 // never 0, and far less than a beat
		playOn(Start{j.To, j.To}, e.cost+tieBreak, &hop{j, s.last[e.node]})
	}
	frames = target - start.Frame
	for h := s.last[goal]; h != nil; h = h.before {
		hops = append(hops, h.Jump)
		frames += h.From - h.To
	}
	slices.Reverse(hops)
	return hops, frames, s.Len() > 0
}

// hop is the last jump of a route, linked to the jumps before it.
type hop struct {
	jumps.Jump
	before *hop
}

type entry struct {
	node int
	cost float64
}

// search holds the best route so far to each node, and is a heap of the nodes still to visit.
type search struct {
	cost  []float64
	last  []*hop
	queue []entry
}

func (s *search) relax(node int, cost float64, last *hop) {
	if cost < s.cost[node] {
		s.cost[node], s.last[node] = cost, last
		heap.Push(s, entry{node, cost})
	}
}

func (s *search) Len() int           { return len(s.queue) }
func (s *search) Less(i, j int) bool { return s.queue[i].cost < s.queue[j].cost }
func (s *search) Swap(i, j int)      { s.queue[i], s.queue[j] = s.queue[j], s.queue[i] }
func (s *search) Push(e any)         { s.queue = append(s.queue, e.(entry)) }

func (s *search) Pop() any {
	e := s.queue[len(s.queue)-1]
	s.queue = s.queue[:len(s.queue)-1]
	return e
}
