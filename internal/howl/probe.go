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
	idle    int     // hops since then for which it has had nothing to press
	rest    int     // hops until a voice that was let go is tried again
}

// manner is how hard a probe presses.
type manner struct {
	give                  float64 // dB by which the output must give way
	speed                 float64 // dB a hop, from rest
	verdictHops, restHops int
}

// manner is gentle where the player may well be on headphones.
func (p *probe) manner(noteHeld, roomKnown bool) manner {
	const loud = 0.016 // power: -18 dBFS
	switch {
	case roomKnown:
		return manner{give: 1.5, speed: 0.25, verdictHops: 25, restHops: 60}
	case noteHeld:
		return manner{give: 0.85, speed: 0.17, verdictHops: 25, restHops: 150}
	case p.level > loud:
		return manner{give: 1.5, speed: 0.25, verdictHops: 32, restHops: 60}
	default:
		return manner{give: 0.85, speed: 0.17, verdictHops: 32, restHops: 60}
	}
}

// step moves on by a hop. likeness is the share of the microphone's power that
// could be echo. It reports whether that is proved to be echo.
func (p *probe) step(l *listener, likeness float64, noteHeld, roomKnown bool) (proof bool) {
	const (
		innocent        = 0.6 // likeness
		proved          = 4   // dB, both of the duck and of the microphone's fall
		provedUnderNote = 7   // dB of fall
		mostIdle        = 15  // hops
		restAfterIdle   = 60  // hops
		restWithoutNote = 30  // hops, at most
	)
	if !noteHeld {
		p.rest = min(p.rest, restWithoutNote)
	}
	if !p.active {
		p.watch(l, likeness)
		return false
	}
	how, fall := p.manner(noteHeld, roomKnown), decibels(p.level/l.probed)
	p.press(l, how, fall)
	switch {
	case likeness < innocent || l.probed < audible, p.idle > mostIdle && !noteHeld:
		p.release(0)
	case p.idle > mostIdle: // its mark is out of date, and a howl could hide behind that
		p.release(restAfterIdle)
	case p.waited > how.verdictHops && fall < how.give/2:
		p.release(how.restHops)
	}
	return p.duck > proved && fall > proved && (!noteHeld || fall > provedUnderNote)
}

// press steers the duck so that the output falls further than the microphone has.
func (p *probe) press(l *listener, how manner, fall float64) {
	const (
		doubling = 3   // dB of duck at which the speed is twice that
		relent   = 2   // nepers of duck given back in a hop, for each dB too far
		stalled  = 0.2 // dB of duck: the output is down without it
	)
	room := how.give + max(fall, 0)/2 - l.rise()
	if room > 0 {
		p.duck = min(p.duck+how.speed*min(room, 1)*(1+p.duck/doubling), deepest)
	} else if p.duck *= math.Exp(relent * room); p.duck < stalled && p.waited > 0 {
		p.idle++
	} else if p.duck < stalled {
		p.level = l.probed
		l.mark()
	}
	if room < how.give/2 && p.duck > how.give/2 {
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
