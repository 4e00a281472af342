package howl

import "math"

// gate turns the microphone down unless a voice keeps it open. It closes slowly
// at first, which is a test: an echo falls with the output, and a voice does not,
// so that it soon stands out and opens the gate again.
type gate struct {
	hold        float64 // s for which it will stay open
	attenuation float64 // dB
	// When it was last open: the microphone's level in dBFS, and the same over the output's in dB.
	level, ratio float64
}

// update moves on by a hop.
func (g *gate) update(s *spectra, voice bool) {
	const (
		longestHold = 0.7  // s
		earned      = 20   // hops of hold for one of voice, so that a stray one opens it only briefly
		speed       = 0.2  // dB a hop, at first
		doubling    = 3    // dB at which the speed is twice that
		deepest     = 60.0 // dB
		memory      = 0.1  // the share of a hop in the ratio
	)
	if g.attenuation == 0 {
		g.level = decibels(s.micPower)
		g.ratio += memory * (decibels(s.micPower/s.playedPower) - g.ratio)
	}
	if voice {
		g.open(min(g.hold+earned*hopSeconds, longestHold))
	}
	g.hold = max(g.hold-hopSeconds, 0)
	if g.hold == 0 {
		g.attenuation = min(g.attenuation+speed*(1+g.attenuation/doubling), deepest)
	}
}

// open opens the gate for at least some seconds.
func (g *gate) open(seconds float64) { g.hold, g.attenuation = max(g.hold, seconds), 0 }

// micTracksOutput reports whether the two levels have moved together since the gate was open.
func (g *gate) micTracksOutput(s *spectra) bool {
	const within = 0.8 // dB: this is all that the test takes from a steady note on headphones
	return math.Abs(decibels(s.micPower/s.playedPower)-g.ratio) < within
}

// micGaveWay reports whether closing the gate has brought the microphone down, as only an echo would let it.
func (g *gate) micGaveWay(s *spectra) bool {
	const closed, fallen = 6, 4 // dB
	return g.attenuation > closed && decibels(s.micPower) < g.level-fallen
}
