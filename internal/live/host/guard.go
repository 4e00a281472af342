package host

import (
	"slices"

	"stringphone/internal/howl"
)

const (
	inaudible   = 1e-5 // amplitude: −100 dBFS
	restSeconds = 2    // longer than any echo that the guard knows
	restBelow   = 0.1  // dB of reduction; from more, stopping would be a step
)

// guard is the howl guard, which rests while the loudspeakers are silent, so
// that an idle instrument costs next to nothing. It sees both sides of a block
// or neither, which keeps them in step.
type guard struct {
	howl      *howl.Guard
	restAfter int // frames
	quiet     int // frames of silent output, up to restAfter
	working   bool
}

func newGuard(rate int) guard { return guard{howl: howl.New(rate), restAfter: restSeconds * rate} }

func (g *guard) clean(mic []float32, on bool) {
	if g.working = on && (g.quiet < g.restAfter || g.reduction() > restBelow); g.working {
		g.howl.Clean(mic)
	}
}

func (g *guard) played(left, right []float32) {
	if g.working {
		g.howl.Played(left, right)
	}
	audible := func(x float32) bool { return x > inaudible || x < -inaudible }
	if g.quiet = min(g.quiet+len(left), g.restAfter); slices.ContainsFunc(left, audible) || slices.ContainsFunc(right, audible) {
		g.quiet = 0
	}
}

// reduction is in dB.
func (g *guard) reduction() float32 {
	if !g.working {
		return 0
	}
	return g.howl.Reduction()
}
