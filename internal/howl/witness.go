package howl

import "math"

// witness watches for a microphone that swells or fades in step with the output.
// A voice that is steady enough to keep step does neither.
type witness struct {
	anchor float64 // power of the microphone when it was last out of step
	hops   int     // for which it has been in step
}

// step takes the microphone's power and the share of it that could be echo, which
// is out of step below low and in step above high. It returns how many dB the
// power has moved in step.
func (w *witness) step(level, likeness, low, high float64) float64 {
	const leastHops = 6
	if w.hops++; likeness < high {
		w.hops = 0
	}
	if likeness < low || level < audible {
		w.anchor = level
	}
	if w.hops < leastHops {
		return 0
	}
	return decibels(level / max(w.anchor, audible))
}

// plateau watches for a microphone that holds its level while the output falls,
// which no echo does.
type plateau struct {
	mic, out float64 // powers: the one held, and the greatest since
	hops     int     // for which the output has been down
}

func (p *plateau) step(mic, out float64) bool {
	const (
		level     = 0.7    // dB
		softest   = 6.3e-4 // power: -32 dBFS
		fallen    = 2.5    // dB
		leastHops = 18     // longer than a round trip
	)
	if math.Abs(decibels(mic/p.mic)) > level || mic > loudestVoice || mic < softest {
		*p = plateau{mic: mic}
	}
	if p.out = max(p.out, out); decibels(p.out/out) > fallen {
		p.hops++
	}
	return p.hops > leastHops
}
