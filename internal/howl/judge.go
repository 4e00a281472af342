package howl

import "math"

// mostlyEcho is the share of the microphone that the canceller leaves, below which
// it has explained most of it.
const mostlyEcho = 0.5

// judge decides, hop by hop, what is echo and what is the player.
type judge struct {
	canceller *canceller
	listener  *listener
	note      note
	allowance allowance
	probe     probe
	plateau   plateau
	// growth sees a howl that the canceller misses. Until there is proof, swell and
	// waver see one that it explains roughly, and closely.
	growth, swell, waver witness

	now, quick, slow energies // the last hop, and running means over 30 and 250 ms
	best             float64  // dB that the canceller has lately been able to take
	// proved says that the microphone has been shown to hear the loudspeakers.
	// Until then the canceller only watches.
	proved bool
	stuck  int // hops for which an echo has been missed
}

func (e *energies) follow(now energies, share float64) {
	e.heard += share * (now.heard - e.heard)
	e.left += share * (now.left - e.left)
	e.shared += share * (now.shared - e.shared)
}

// step weighs a hop that the canceller and the listener have taken in.
func (j *judge) step(now energies) {
	const (
		forgetting        = 0.01 // dB a hop
		outOfStep, inStep = 0.7, 0.85
		growing           = 8   // dB
		clipping          = 0.5 // power: -3 dBFS
	)
	j.now = now
	j.quick.follow(now, 0.3)
	j.slow.follow(now, 0.04)
	j.best = max(j.best-forgetting, decibels(j.slow.heard/j.slow.left))
	j.note.step(j.listener, j.proved)
	j.listener.attune(j.proved, j.slow.left/j.slow.heard)

	missed := min(j.quick.left/j.quick.heard, 1)
	if j.proved && j.quick.heard > clipping && missed < mostlyEcho {
		j.note.held = false // the distortion of a howl would pass for one new note after another
	}
	coherence, likeness := j.listener.coherence, j.listener.coherence
	if j.note.trusted(j.proved) {
		coherence, likeness = 0, 0
	} else if !j.proved || j.note.held {
		likeness = max(coherence, 1-missed)
	}
	howling := j.probe.step(j.listener, likeness, j.note.held, j.proved)
	j.note.held = j.note.held && !howling
	if !j.proved && (j.seesEcho() || howling) {
		j.proved, howling = true, true
		j.probe.release(0)
	}
	if j.growth.step(j.listener.level, coherence, outOfStep, inStep) > growing || howling {
		j.canceller.reconsider(missed)
	} else if j.proved && j.plateau.step(j.quick.heard, j.listener.output) && missed < mostlyEcho {
		j.returnVoice()
		return
	}
	j.unstick(missed)
	j.spareNote(missed)
}

// returnVoice undoes the canceller's having learned the voice.
func (j *judge) returnVoice() {
	j.canceller.disown()
	j.note.begin()
	j.plateau, j.allowance = plateau{}, allowance{voice: j.canceller.heard, fixed: true}
}

// unstick reopens the canceller's mind when an echo that it misses neither grows nor goes.
func (j *judge) unstick(missed float64) {
	const (
		inStep   = 0.7 // coherence
		patience = 30  // hops
		doubted  = 0.3 // of what is missed
	)
	if j.note.held || j.listener.coherence < inStep || j.listener.level < audible {
		j.stuck = max(0, j.stuck-2)
	} else if j.stuck++; j.proved && j.stuck > patience {
		j.stuck = 0
		j.canceller.reconsider(missed * doubted)
	}
}

// spareNote keeps the canceller from learning the player's note.
func (j *judge) spareNote(missed float64) {
	const (
		overloaded = 0.25 // power: -6 dBFS
		shrink     = 0.98 // a hop
	)
	if j.quick.heard > overloaded && missed < mostlyEcho {
		j.allowance.scale(shrink)
	}
	if !j.note.held {
		return
	}
	if j.note.age == 0 {
		j.allowance = allowance{}
	}
	if j.note.settling(j.proved) {
		j.allowance.measure(&j.canceller.lesson, j.proved)
	}
	j.allowance.grant(&j.canceller.lesson)
}

// seesEcho reports whether the microphone moves with the canceller's prediction,
// or follows it at a level that no player keeps up.
func (j *judge) seesEcho() bool {
	const (
		hardly, roughly, closely = 0.65, 0.78, 0.95 // shares explained
		swelled, wavered         = 5, 2.5           // dB
		loudHops, waverHops      = 10, 50
	)
	level, explained := j.quick.heard, 1-max(j.quick.left/j.quick.heard, j.now.left/j.now.heard/2)
	swell, waver := j.swell.step(level, explained, hardly, roughly), j.waver.step(level, explained, closely, closely)
	return math.Abs(swell) > swelled || math.Abs(waver) > wavered && j.waver.hops > waverHops ||
		level > 2*loudestVoice && j.swell.hops > loudHops
}

// mix is the share of the predicted echo to subtract: all of it, unless less
// would leave less.
func (j *judge) mix() float64 {
	const generosity = 1.2 // keeps the player's voice from shaking it
	if !j.proved {
		return 0
	}
	if j.note.held {
		return 1
	}
	predicted := j.quick.left - j.quick.heard + 2*j.quick.shared
	return max(0, min(generosity*j.quick.shared/max(predicted, tinyPower), 1))
}

// duck is how far to turn down what is left, in dB. When the canceller takes
// nearly as much as it can, the player is silent and the rest is echo too.
func (j *judge) duck() float64 {
	const (
		margin          = 10    // dB under the canceller's best
		lowest, highest = 5, 15 // dB, limits of that threshold
		slope           = 2
	)
	if !j.proved || j.note.held {
		return j.probe.duck
	}
	taken := decibels(min(j.quick.heard/j.quick.left, 2*j.now.heard/j.now.left))
	return max(j.probe.duck, min(slope*(taken-max(lowest, min(j.best-margin, highest))), deepest))
}
