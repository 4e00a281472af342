package jumps

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	beatParts = 4    // a beat's timbre is taken in this many parts, which gives its rhythm too
	noteFloor = 0.03 // relative to the beat's mean note power; quieter notes are ignored
)

// beatFeature is the feature vector of one beat, which starts at hop.
type beatFeature struct {
	hop     float64
	silent  bool
	harmony [noteCount]float32             // log power of each note, against the beat's own mean
	timbre  [beatParts * bandCount]float32 // log power
	level   float64                        // dB
}

// bar is one whole bar, in hops.
type bar struct{ start, length float64 }

// at returns the hop of one of the bar's beats.
func (b bar) at(beat, beats int) float64 { return b.start + b.length*float64(beat)/float64(beats) }

// beatFeatures returns the features of every beat of the bars.
func beatFeatures(s *spectra, bars []bar, beats int) []beatFeature {
	meanPower := mean(s.power)
	floor := bandFloor * meanPower / bandCount
	all := make([]beatFeature, len(bars)*beats)
	for i := range all {
		b, length := &all[i], bars[i/beats].length/float64(beats)
		b.hop = bars[i/beats].at(i%beats, beats)
		power := mean(between(s.power, b.hop, b.hop+length))
		b.silent = power < audible*meanPower
		b.level = 10 * math.Log10(power+audible*meanPower)
		for part := range beatParts {
			start := b.hop + length*float64(part)/beatParts - 1 // a window includes an attack one hop early
			for band, power := range s.meanBands(start, start+length/beatParts) {
				b.timbre[part*bandCount+band] = float32(math.Log(float64(power) + floor))
			}
		}
		for _, notes := range s.notesBetween(b.hop, b.hop+length) {
			for n, power := range notes {
				b.harmony[n] += power
			}
		}
		total := mean(b.harmony[:]) + floor
		for n, power := range b.harmony {
			b.harmony[n] = float32(math.Log(float64(power)/total + noteFloor))
		}
	}
	return all
}

// difference is the distance between two beats in harmony, timbre and loudness.
type difference [3]float64

func (b *beatFeature) differenceFrom(other *beatFeature) difference {
	return difference{
		math.Sqrt(squaredDistance(b.harmony[:], other.harmony[:]) / noteCount),
		math.Sqrt(squaredDistance(b.timbre[:], other.timbre[:]) / (beatParts * bandCount)),
		math.Abs(b.level - other.level),
	}
}

// metric holds the weights that sum a difference to one distance. They are scaled so that two beats
// of this song, picked at random from the same place in the bar, are about 1 apart.
type metric difference

func newMetric(all []beatFeature, beats int) metric {
	const samples = 2000
	shares := difference{0.45, 0.4, 0.15}
	// Each scale is the median difference, but no less than these, which cannot be heard.
	scales := difference{0.5, 0.6, 2}
	random := rand.New(rand.NewPCG(1, 1))
	var seen [len(shares)][]float64
	for range samples {
		i := random.IntN(len(all))
		j := (i + beats*(1+random.IntN(len(all)/beats-1))) % len(all)
		if !all[i].silent && !all[j].silent {
			for kind, d := range all[i].differenceFrom(&all[j]) {
				seen[kind] = append(seen[kind], d)
			}
		}
	}
	var y metric
	for kind, ds := range seen {
		slices.Sort(ds)
		if len(ds) > 0 {
			scales[kind] = max(scales[kind], ds[len(ds)/2])
		}
		y[kind] = shares[kind] / scales[kind]
	}
	return y
}

func (y metric) distance(d difference) float64 { return y[0]*d[0] + y[1]*d[1] + y[2]*d[2] }
