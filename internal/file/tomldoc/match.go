package tomldoc

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// counterparts maps each value of a document to the same one in another version of it, if that has one.
type counterparts map[*Value]*Value

// matchValues pairs the entries of tables by their keys, and the elements of lists by their content.
func matchValues(from, to *Value) counterparts {
	same := counterparts{}
	same.add(from, to)
	return same
}

func (same counterparts) add(from, to *Value) {
	same[from] = to
	switch {
	case from.Kind == Array && to.Kind == Array:
		same.addElements(from.Items, to.Items)
	case from.Kind == Table && to.Kind == Array: // A single table may stand for a list of one.
		same.addElements([]*Value{from}, to.Items)
	case from.Kind == Array && to.Kind == Table:
		same.addElements(from.Items, []*Value{to})
	case from.Kind == Table:
		entries := map[string]*Value{}
		for _, item := range to.Items {
			entries[strings.ToLower(item.Key)] = item
		}
		for _, item := range from.Items {
			if other := entries[strings.ToLower(item.Key)]; other != nil {
				same.add(item, other)
			}
		}
	}
}

// addElements pairs the elements that have the most in common first, so that a comment follows its song or route
// when the list is reordered. Those that share nothing are paired if they have the same place.
func (same counterparts) addElements(from, to []*Value) {
	const maxShared = 16 // A fact that more elements than this have tells little, and would make the search quadratic.
	type pair struct{ from, to int }
	holders, scores := map[string][]int{}, map[pair]float64{}
	for j, v := range to {
		for _, fact := range v.facts("", nil) {
			holders[fact] = append(holders[fact], j)
		}
	}
	for i, v := range from {
		if i < len(to) {
			scores[pair{i, i}] = 1e-3
		}
		for _, fact := range v.facts("", nil) {
			if held := holders[fact]; len(held) <= maxShared {
				for _, j := range held {
					scores[pair{i, j}] += 1 / float64(len(held))
				}
			}
		}
	}
	best := slices.SortedFunc(maps.Keys(scores), func(a, b pair) int {
		return cmp.Or(cmp.Compare(scores[b], scores[a]), a.from-b.from, a.to-b.to)
	})
	fromTaken, toTaken := make([]bool, len(from)), make([]bool, len(to))
	for _, p := range best {
		if !fromTaken[p.from] && !toTaken[p.to] {
			fromTaken[p.from], toTaken[p.to] = true, true
			same.add(from[p.from], to[p.to])
		}
	}
}

// facts appends each scalar within v to list, as its path and its text.
func (v *Value) facts(path string, list []string) []string {
	if v.Kind != Table && v.Kind != Array {
		return append(list, path+"="+v.Text)
	}
	for _, item := range v.Items {
		list = item.facts(path+"."+strings.ToLower(item.Key), list)
	}
	return list
}
