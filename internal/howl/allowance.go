package howl

import (
	"math"

	"stringphone/internal/dsp"
)

// allowance is the power at each frequency that is the player's. The output is
// made from the voice, so a steady note can always be predicted from it, and a
// canceller left to itself would take it all. Under a note it learns only from
// what exceeds the allowance, which holds the microphone at the voice's level.
type allowance struct {
	voice perBin
	fixed bool // it is known, and need not be measured as the note settles
}

// measure raises the allowance to the latest hop of a note that is settling. In a
// known room the hop is free of echo, and so counts in full at once.
func (a *allowance) measure(l *lesson, roomKnown bool) {
	const most = 0.02 * hop * bins // -17 dBFS: any more is taken to hold echo
	if a.fixed {
		return
	}
	var sum float32
	for k, left := range &l.left {
		a.voice[k] = max(a.voice[k], left)
		if roomKnown {
			a.voice[k] = max(a.voice[k], l.miss.Power(k))
		}
		sum += a.voice[k]
	}
	a.scale(min(1, most/sum))
}

func (a *allowance) scale(by float32) { dsp.Scale(a.voice[:], a.voice[:], dsp.Flat(by)) }

// grant spares the player in the lesson of the latest hop.
func (a *allowance) grant(l *lesson) {
	const leeway = 1.4 // in power
	for k, left := range &l.left {
		l.blame[k] = max(0, 1-float32(math.Sqrt(leeway*float64(a.voice[k]/left))))
	}
}
