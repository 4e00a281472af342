package modes

import (
	"cmp"
	"math"
	"slices"

	"stringphone/presets"
)

// frequencyDrift is the share of its frequency by which a mode moves with grip and temperature.
const frequencyDrift = 0.003

// widthTimesT60 gives a mode's width at -3 dB, in Hz, when it is divided by the T60.
const widthTimesT60 = 2.2

// trackedMode is a mode followed across the strike points.
type trackedMode struct {
	presets.Mode
	weight float64 // its shares of each point's energy, summed
}

// merge adds the modes found at one strike point to all, matching them by frequency. Every point is
// scaled to the same energy, since the force of each tap is unknown.
func merge(all []trackedMode, found []presets.Mode, point, points int) []trackedMode {
	var total float64
	for _, m := range found {
		total += energy(m)
	}
	type match struct {
		known, found int
		distance     float64 // Hz
	}
	var matches []match
	for i, known := range all {
		for j, m := range found {
			tolerance := max(frequencyDrift*m.Frequency, widthTimesT60/2/max(m.Decay, known.Decay))
			if d := math.Abs(known.Frequency - m.Frequency); d < tolerance {
				matches = append(matches, match{i, j, d})
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Compare(a.distance, b.distance) })
	partner, taken := map[int]int{}, map[int]bool{}
	for _, m := range matches {
		if _, has := partner[m.found]; !has && !taken[m.known] {
			partner[m.found], taken[m.known] = m.known, true
		}
	}
	for j, m := range found {
		i, has := partner[j]
		if !has {
			i = len(all)
			all = append(all, trackedMode{Mode: presets.Mode{Gains: make([]float64, points)}})
		}
		t, weight := &all[i], energy(m)/total
		t.weight += weight
		t.Frequency += (m.Frequency - t.Frequency) * weight / t.weight
		t.Decay += (m.Decay - t.Decay) * weight / t.weight
		t.Gains[point] = m.Gains[0] / math.Sqrt(total)
	}
	return all
}

// energy is in proportion to that of a mode at its first strike point.
func energy(m presets.Mode) float64 { return m.Gains[0] * m.Gains[0] * m.Decay }
