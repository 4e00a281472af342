package engine

import (
	"math"

	"stringphone/internal/dsp"
)

// order is the way in which an arpeggio goes through its tones.
type order int

const (
	upward order = iota
	downward
	upAndDown
	asPlayed
	atRandom
	together
)

// patternOrders has an entry for each choice of arp.mode.
var patternOrders = map[string]order{
	"off": upward, "up": upward, "down": downward, "up-down": upAndDown, "played": asPlayed, "random": atRandom,
	"chord": together,
}

// pattern is an arpeggio's place among its tones. It remembers a tone and not an index, so when keys come and go,
// it carries on from where it was.
type pattern struct {
	order   order
	octave  int   // of the present step
	rank    int64 // of its tone within that octave; see rankOf
	falling bool  // upAndDown is on its way down
	noise   dsp.Noise
}

// ranksInOctave is more than any rank, so that octave*ranksInOctave + rank orders all the steps.
const ranksInOctave = 1 << 56

func (p *pattern) rewind() { p.octave, p.rank, p.falling = -1, 0, false }

func (p *pattern) rankOf(t tone) int64 {
	switch p.order {
	case together:
		return 0
	case asPlayed:
		return int64(t.from.serial)*maxParts + int64(t.part)
	default:
		return int64(t.number)
	}
}

func (p *pattern) selects(t tone) bool { return p.rankOf(t) == p.rank }

// step moves on to the next of some tones, of which there is at least one.
func (p *pattern) step(tones []tone, octaves int) {
	n := p.neighbours(tones, octaves)
	var next int64
	switch p.order {
	case downward:
		next = n.below
	case upAndDown:
		p.falling = n.here >= n.highest || p.falling && n.here > n.lowest
		next = n.above
		if p.falling {
			next = n.below
		}
	case atRandom:
		next = n.other
	default:
		next = n.above
	}
	p.octave, p.rank = int(next/ranksInOctave), next%ranksInOctave
}

// neighbours holds places in the order of all the steps. Past either end, above and below wrap round.
type neighbours struct {
	here, lowest, highest, above, below int64
	other                               int64 // any but here, if there is another
}

func (p *pattern) neighbours(tones []tone, octaves int) neighbours {
	here := int64(p.octave)*ranksInOctave + p.rank
	n := neighbours{here: here, lowest: math.MaxInt64, highest: -1, above: math.MaxInt64, below: -1, other: here}
	bestDraw := float32(math.Inf(-1))
	for _, t := range tones {
		for octave := 0; octave < octaves && int(t.number)+octave*pitchClasses <= fullValue; octave++ {
			place := int64(octave)*ranksInOctave + p.rankOf(t)
			n.lowest, n.highest = min(n.lowest, place), max(n.highest, place)
			if place > here {
				n.above = min(n.above, place)
			} else if place < here {
				n.below = max(n.below, place)
			}
			if draw := p.noise.Next(); place != here && draw > bestDraw {
				n.other, bestDraw = place, draw
			}
		}
	}
	if here >= n.highest {
		n.above = n.lowest
	}
	if here <= n.lowest {
		n.below = n.highest
	}
	return n
}
