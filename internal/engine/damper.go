package engine

import (
	"math"

	"stringphone/internal/dsp"
)

// The sustain pedal's travel. Between these values the dampers touch the strings lightly.
const dampersRest, dampersClear = 32, 96

// damperContact returns how firmly the damper lies on a note whose key is up: 0 is clear of it, and 1 at rest.
func (k *keyboard) damperContact(n *note) float64 {
	if k.pedalsBypassed {
		return 1
	}
	if n.sostenuto && k.controller(n.channel, ccSostenuto) >= pedalDown {
		return 0
	}
	pedal := float64(k.controller(n.channel, ccSustain))
	return dsp.Clamp((dampersClear-pedal)/(dampersClear-dampersRest), 0, 1)
}

// halfDamp fades a half-pedalled note by one tick. The rate is that of env.release times the fourth power of the
// contact, so at the middle of the pedal's travel the release is 16 times as long. If the pedal goes down again,
// the note keeps what is left.
func (k *keyboard) halfDamp(n *note) {
	const (
		timeConstants   = 5.5   // in a release, as in the voice's envelope
		quickestRelease = 0.003 // s
		inaudible       = 0.999 // 60 dB down
	)
	if n.down || n.released {
		return
	}
	contact := k.damperContact(n)
	if contact == 0 {
		return
	}
	rate := math.Pow(contact, 4) * timeConstants / max(k.settings.Release, quickestRelease)
	n.damped = 1 - (1-n.damped)*math.Exp(-rate*k.engine.period())
	k.dirty = true
	if n.damped > inaudible {
		n.release()
	}
}
