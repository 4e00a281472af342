package howl

import "math"

// deepest is the most that the microphone is turned down, in dB.
const deepest = 40

// probe tells a howl from a steady voice, which no listening can. It turns the
// microphone down until the output gives way a little. An echo gives way too,
// and so is silenced. A voice does not, and is let go.
type probe struct {
	active  bool
	duck    float64 // dB
	level   float64 // power of the microphone at the start
	suspect int     // hops for which it has been level, and in step with the output
	waited  int     // hops since the output gave way
	rest    int     // hops until a voice that was let go is tried again
}

// manner is how hard a probe presses.
type manner struct {
	give                  float64 // dB by which the output must give way
	verdictHops, restHops int
}

// mannerFor is gentlest where the player may well be on headphones.
func mannerFor(noteHeld, roomKnown bool) manner {
	switch {
	case roomKnown:
		return manner{give: 1.5, verdictHops: 25, restHops: 60}
	case noteHeld:
		return manner{give: 0.85, verdictHops: 25, restHops: 150}
	default:
		return manner{give: 0.85, verdictHops: 32, restHops: 60}
	}
}

// step moves on by a hop. likeness is the share of the microphone's power that
// could be echo. It reports whether that is proved to be echo.
func (p *probe) step(l *listener, likeness float64, noteHeld, roomKnown bool) (proof bool) {
	const (
		innocent        = 0.6 // likeness
		proved          = 4   // dB, both of the duck and of the microphone's fall
		provedUnderNote = 7   // dB of fall
		restWithoutNote = 30  // hops, at most
	)
	if !noteHeld {
		p.rest = min(p.rest, restWithoutNote)
	}
	if !p.active {
		p.watch(l, likeness)
		return false
	}
	how, fall := mannerFor(noteHeld, roomKnown), decibels(p.level/l.probed)
	p.press(l, how.give, fall)
	switch {
	case likeness < innocent || l.probed < audible:
		p.release(0)
	case p.waited > how.verdictHops && fall < how.give/2:
		p.release(how.restHops)
	}
	return p.duck > proved && fall > proved && (!noteHeld || fall > provedUnderNote)
}

// press steers the duck so that the output falls further than the microphone has.
func (p *probe) press(l *listener, give, fall float64) {
	const (
		speed    = 0.17 // dB a hop, from rest
		doubling = 3    // dB of duck at which the speed is twice that
		relent   = 2    // nepers of duck given back in a hop, for each dB too far
		stalled  = 0.2  // dB: the output has fallen by itself, so start afresh
	)
	room := give + max(fall, 0)/2 - l.rise()
	if room > 0 {
		p.duck = min(p.duck+speed*min(room, 1)*(1+p.duck/doubling), deepest)
	} else if p.duck *= math.Exp(relent * room); p.duck < stalled && p.waited == 0 {
		p.level = l.probed
		l.mark()
	}
	if room < give/2 && p.duck > give/2 {
		p.waited++
	}
}

func (p *probe) watch(l *listener, likeness float64) {
	const (
		suspicious  = 0.75 // likeness
		steady      = 2    // dB
		suspectHops = 20
	)
	if p.rest--; likeness < suspicious || math.Abs(decibels(l.probed/p.level)) > steady {
		p.rest, p.suspect, p.level = 0, 0, l.probed
	}
	if p.suspect++; p.suspect > suspectHops && p.rest <= 0 && l.probed > audible {
		*p = probe{active: true, level: l.probed}
		l.mark()
	}
}

func (p *probe) release(rest int) { *p = probe{level: p.level, rest: rest} }
