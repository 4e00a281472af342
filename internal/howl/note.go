package howl

import "math"

// note follows a steady note of the player's. It begins with a sound that the
// microphone has before the loudspeakers do, and lasts while that keeps its
// spectrum. An echo cannot begin so, and changes the spectrum when it takes over.
type note struct {
	held     bool
	age      int                 // hops
	spectrum [listenBins]float64 // fourth roots of power, so that upper partials count
}

func (n *note) begin() { n.held, n.age = true, 0 }

// settling reports whether the note is still being measured. In an unknown room
// that must end before its echo has built up.
func (n *note) settling(roomKnown bool) bool {
	const hasty, thorough = 4, 10 // hops
	return n.age <= hasty || roomKnown && n.age <= thorough
}

// trusted reports whether the note is too young to be suspected.
func (n *note) trusted(roomKnown bool) bool {
	const known, unknown = 60, 80 // hops
	return n.held && (n.age < known || !roomKnown && n.age < unknown)
}

func (n *note) step(l *listener, roomKnown bool) {
	const (
		leastNovelty = 0.6
		softest      = 3e-6  // power: -55 dBFS
		loudest      = 0.032 // -15 dBFS: any more is taken to hold echo
		mostChange   = 0.24  // squared distance, as a share of the spectrum's own size
		riseWeight   = 0.17  // echo may join a note, but its own partials must stay
	)
	if n.age++; l.novelty > leastNovelty && l.level > softest {
		n.begin()
	}
	if !n.held {
		return
	}
	scale := fourthRoot(min(1, loudest/l.level))
	var change, whole float64
	for k := range l.bands {
		now := fourthRoot(l.bands[k].mic)
		if n.settling(roomKnown) {
			n.spectrum[k] = now * scale
		}
		kept := n.spectrum[k]
		miss := max(kept-now, (now-kept)*riseWeight)
		change, whole = change+miss*miss, whole+kept*kept
	}
	n.held = change < mostChange*whole
}

func fourthRoot(x float64) float64 { return math.Sqrt(math.Sqrt(x)) }
