package modes

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/window"

	"stringphone/internal/dsp"
	"stringphone/presets"
)

const (
	shortestDecay = 0.008 // s of T60; what is shorter is a click
	longestDecay  = 200   // s of T60; what lasts longer is a steady tone
	minExplained  = 0.4   // of a strike's energy
	minModeShare  = 1e-6  // of the energy of all
)

// strikeSound is what one strike sounds like. Each of its modes has one gain.
type strikeSound struct {
	modes []presets.Mode
	click Click
}

// analyse returns the sound of one strike, which has no modes if they explain too little of its energy.
// leadIn is the sound before the recording's first strike.
func analyse(strike, leadIn []float64, rate float64) strikeSound {
	ringing, steady := splitSteady(findPartials(strike, rate), len(strike), leadIn, rate)
	strike = residualOf(strike, steady)
	if explainedShare(strike, ringing) < minExplained {
		return strikeSound{}
	}
	modes := toModes(mergeClusters(ringing, len(strike)), len(strike), rate)
	if modes == nil {
		return strikeSound{}
	}
	kept := slices.SortedStableFunc(slices.Values(modes), func(a, b presets.Mode) int {
		return cmp.Compare(energy(b), energy(a))
	})[:min(len(modes), maxModes)]
	ringing = slices.DeleteFunc(ringing, func(p partial) bool { return partOfClick(p, kept, rate) })
	return strikeSound{modes, findClick(residualOf(strike, ringing), kept, rate)}
}

// partOfClick reports whether a partial is brief, and none of the modes that are kept stands for it.
func partOfClick(p partial, kept []presets.Mode, rate float64) bool {
	const brief = 0.3 // s of T60
	hz, decay := p.omega()*rate/(2*math.Pi), dsp.Nepers60/(p.damping()*rate)
	return decay < brief && !slices.ContainsFunc(kept, func(m presets.Mode) bool {
		return decay >= shortestDecay && math.Abs(m.Frequency-hz) < widthTimesT60/min(decay, m.Decay)
	})
}

// splitSteady separates the ringing partials from the hums and whines of the room, which hardly
// decay or were there before the first strike.
func splitSteady(all []partial, length int, leadIn []float64, rate float64) (ringing, steady []partial) {
	const (
		leastFall           = 0.06    // nepers over the strike: 0.5 dB
		clearFall           = 2.3     // 20 dB
		shortLead, longLead = 0.05, 1 // s
	)
	leadIn = leadIn[max(len(leadIn)-int(longLead*rate), 0):]
	for _, p := range all {
		fall := p.damping() * float64(length)
		hardlyDecays := fall < leastFall || p.damping()*rate < dsp.Nepers60/longestDecay
		mayBeOlder := fall < clearFall && float64(len(leadIn)) > shortLead*rate
		if hardlyDecays || mayBeOlder && steadyAmplitude(leadIn, p.omega()) > cmplx.Abs(p.amplitude) {
			steady = append(steady, p)
		} else {
			ringing = append(ringing, p)
		}
	}
	return ringing, steady
}

// steadyAmplitude measures the sinusoid of angular frequency omega in x.
func steadyAmplitude(x []float64, omega float64) float64 {
	var sum complex128
	phasor, turn := complex(1, 0), cmplx.Rect(1, -omega)
	for _, v := range window.Hann(slices.Clone(x)) {
		sum += complex(v, 0) * phasor
		phasor *= turn
	}
	return 4 * cmplx.Abs(sum) / float64(len(x))
}

// explainedShare is the share of a strike's energy that the partials account for,
// over the time in which they give up most of theirs.
func explainedShare(strike []float64, partials []partial) float64 {
	const most = 0.9
	if len(partials) == 0 {
		return 0
	}
	n, total := len(strike), energyOf(len(strike), partials...)
	for n > 1 && energyOf(n/2, partials...) > most*total {
		n /= 2
	}
	return 1 - sumOfSquares(residualOf(strike[:n], partials))/sumOfSquares(strike[:n])
}

// toModes converts the partials that are loud and long enough to be heard as modes.
func toModes(partials []partial, length int, rate float64) (found []presets.Mode) {
	floor := minModeShare * energyOf(length, partials...)
	for _, p := range partials {
		if decay := dsp.Nepers60 / (p.damping() * rate); decay >= shortestDecay && energyOf(length, p) >= floor {
			found = append(found, presets.Mode{
				Frequency: p.omega() * rate / (2 * math.Pi), Decay: min(decay, longestDecay),
				Gains: []float64{2 * cmplx.Abs(p.amplitude)},
			})
		}
	}
	return found
}
