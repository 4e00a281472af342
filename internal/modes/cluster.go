package modes

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"stringphone/internal/dsp"

	"gonum.org/v1/gonum/stat"
)

// largeCluster is the number of partials from which a cluster is more likely one
// unsteady mode than several steady ones.
const largeCluster = 4

// mergeClusters leaves one partial for each mode. In a room, or under a moving hand, a mode does
// not decay quite exponentially, and the pursuit fits several partials to it. Their sum is right
// only with their phases, which a preset does not hold, so one partial with the same envelope
// replaces them.
func mergeClusters(partials []partial, length int) (modes []partial) {
	strongestFirst := func(a, b partial) int { return cmp.Compare(energyOf(length, b), energyOf(length, a)) }
	slices.SortStableFunc(partials, strongestFirst)
	var clusters [][]partial
	for _, p := range partials {
		if i := slices.IndexFunc(clusters, func(c []partial) bool { return inCluster(p, c, length) }); i >= 0 {
			clusters[i] = append(clusters[i], p)
		} else {
			clusters = append(clusters, []partial{p})
		}
	}
	for _, cluster := range clusters {
		for _, group := range splitCluster(cluster, length) {
			modes = append(modes, equivalentPartial(group, length))
		}
	}
	return modes
}

// distance returns the gap between two partials' frequencies, in units of the sum of their
// half-widths.
func distance(a, b partial, length int) float64 {
	return math.Abs(a.omega()-b.omega()) / max(a.damping()+b.damping(), 2*math.Pi/float64(length))
}

func onSkirt(weak, strong partial, length int) bool {
	const skirt = 6 // half-widths
	return distance(weak, strong, length) < skirt
}

// inCluster reports whether p lies on the skirt of a cluster, or is a faint side
// band of an unsteady one.
func inCluster(p partial, cluster []partial, length int) bool {
	const faint, nearby = 0.01, 0.04 // of the energy, and of the frequency
	head := cluster[0]
	isFaint := energyOf(length, p) < faint*energyOf(length, head)
	isNear := math.Abs(p.omega()/head.omega()-1) < nearby
	return onSkirt(p, head, length) || len(cluster) >= largeCluster-1 && isFaint && isNear
}

// splitCluster divides a cluster, sorted with the strongest first, into one group for each mode. In
// a small cluster nearly every partial is a mode. In a large one, a mode must have a clear peak of
// its own.
func splitCluster(cluster []partial, length int) (groups [][]partial) {
	leastDistance, leastShare := 0.2, 0.001 // half-widths, and of the strongest's energy
	if len(cluster) >= largeCluster {
		leastDistance, leastShare = 1, 0.03
	}
	for _, p := range cluster {
		nearest, gap := 0, math.Inf(1)
		for i, group := range groups {
			if d := distance(p, group[0], length); d < gap {
				nearest, gap = i, d
			}
		}
		if gap > leastDistance && energyOf(length, p) > leastShare*energyOf(length, cluster[0]) {
			groups = append(groups, []partial{p})
		} else {
			groups[nearest] = append(groups[nearest], p)
		}
	}
	return groups
}

// equivalentPartial returns a partial with the frequency of the group's first, and the decay rate
// and energy of their sum.
func equivalentPartial(group []partial, length int) partial {
	const points = 400
	one := group[0]
	if len(group) == 1 {
		return one
	}
	slowest := slices.MinFunc(group, func(a, b partial) int { return cmp.Compare(a.damping(), b.damping()) })
	span := min(float64(length), dsp.Nepers60/slowest.damping())
	var times, levels, weights [points]float64
	for i := range points {
		times[i] = span * (float64(i) + 0.5) / points
		var sum complex128
		for _, p := range group {
			sum += p.amplitude * cmplx.Exp(p.pole*complex(times[i], 0))
		}
		weights[i] = cmplx.Abs(sum) + math.SmallestNonzeroFloat32
		levels[i] = math.Log(weights[i])
	}
	if _, slope := stat.LinearRegression(times[:], levels[:], weights[:], false); -slope > slowest.damping()/2 {
		one.pole = complex(slope, one.omega())
	}
	one.amplitude *= complex(math.Sqrt(energyOf(length, group...)/energyOf(length, one)), 0)
	return one
}
