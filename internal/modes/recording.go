package modes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stringphone/presets"
)

const (
	silence        = 1e-4 // peak amplitude: -80 dBFS
	minRate        = 1000 // Hz
	strikesTried   = 4
	minStrikeShare = 0.35 // of a recording's energy; a weaker strike needs a second one to confirm it
)

// bestStrike returns the sound of the recording's best strike.
func (r Recording) bestStrike() (strikeSound, error) {
	if r.Rate < minRate {
		return strikeSound{}, fmt.Errorf("a sample rate of %d Hz is too low to learn from", r.Rate)
	}
	x, rate := r.signal(), float64(r.Rate)
	if peak(x) < silence {
		return strikeSound{}, errSilent
	}
	strikes, leadIn := findStrikes(x, rate)
	// A long strike shows decays and close pairs better than a loud one.
	worth := func(strike []float64) float64 { return math.Sqrt(sumOfSquares(strike)) * float64(len(strike)) }
	slices.SortStableFunc(strikes, func(a, b []float64) int { return cmp.Compare(worth(b), worth(a)) })
	var unconfirmed []strikeSound
	activity := activeEnergy(x, rate)
	for _, strike := range strikes[:min(len(strikes), strikesTried)] {
		found := analyse(skipBounces(skipClipping(strike), rate), leadIn, rate)
		if found.modes == nil {
			continue
		}
		// A syllable of speech can pass for a strike. So one that is a small part
		// of all that happens counts only if another strike rings alike.
		confirmed := func(earlier strikeSound) bool { return sharesStrongestMode(earlier.modes, found.modes) }
		if i := slices.IndexFunc(unconfirmed, confirmed); i >= 0 {
			return unconfirmed[i], nil
		}
		if sumOfSquares(strike) >= minStrikeShare*activity {
			return found, nil
		}
		unconfirmed = append(unconfirmed, found)
	}
	return strikeSound{}, errNoRinging
}

// activeEnergy is the energy of a recording above that of its steady noise.
func activeEnergy(x []float64, rate float64) float64 {
	const quiet = 0.2 // the quantile of the blocks that is taken for the noise
	var blocks []float64
	for block := range slices.Chunk(x, int(shortestStrike*rate)) {
		blocks = append(blocks, sumOfSquares(block))
	}
	slices.Sort(blocks)
	return floats.Sum(blocks) - blocks[int(quiet*float64(len(blocks)))]*float64(len(blocks))
}

// sharesStrongestMode reports whether the strongest mode of a is also in b.
func sharesStrongestMode(a, b []presets.Mode) bool {
	const decayRatio = 1.6
	strongest := slices.MaxFunc(a, func(m, n presets.Mode) int { return cmp.Compare(energy(m), energy(n)) })
	return slices.ContainsFunc(b, func(m presets.Mode) bool {
		return math.Abs(m.Frequency-strongest.Frequency) < frequencyDrift*m.Frequency &&
			max(m.Decay, strongest.Decay) < decayRatio*min(m.Decay, strongest.Decay)
	})
}

// signal returns the samples without NaN, Inf, DC or digital silence at the end.
func (r Recording) signal() []float64 {
	x, end := make([]float64, len(r.Samples)), 0
	for i, v := range r.Samples {
		if v != 0 && math.Abs(float64(v)) <= math.MaxFloat32 {
			x[i] = float64(v)
			end = i + 1
		}
	}
	x = x[:end]
	floats.AddConst(-floats.Sum(x)/float64(end), x)
	return x
}
