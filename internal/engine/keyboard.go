package engine

import (
	"slices"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/presets"
)

// keyboard turns the pipeline's keys, and the pedals and wheels, into notes.
type keyboard struct {
	engine          *Engine
	settings        keySettings
	points, actions []*parameter // what command.CCPoint and command.CCAction set

	channels [channelCount]channel
	zones    zones
	setup    setup
	latest   controllers // each controller's last value, on any channel
	last     gesture     // of the note that was touched last

	down           []heldKey // oldest first
	notes          []note    // oldest first
	dirty          bool      // the notes must be updated at the next tick
	pedalsBypassed bool      // the arpeggio has the sustain and sostenuto pedals
}

type keySettings struct {
	Mono      bool    `param:"keys.mode=mono"`
	Transpose float64 `param:"keys.transpose"` // semitones
	BendRange float64 `param:"keys.bend"`      // semitones
	Release   float64 `param:"env.release"`    // s
}

type key struct{ channel, number byte }

// chordKey is a key in one part of a chord, counted from 0 for the root. Each part is a legato line of its own.
type chordKey struct {
	key
	part byte
}

// heldKey is a key that the pipeline holds down.
type heldKey struct {
	chordKey
	origin
	replaced bool // a later legato key has taken over its note
}

// origin is the press that a key or a note comes from.
type origin struct {
	pressed key
	sung    bool // by the follower
	lifted  bool // its finger or its voice has gone
}

func newKeyboard(e *Engine) *keyboard {
	k := &keyboard{
		engine: e, points: e.params.withRole(presets.RolePoint), actions: e.params.withRole(presets.RoleAction),
		notes: make([]note, 0, 2*telemetry.MaxNotes), // more than the synth sounds, with its fading notes
		down:  make([]heldKey, 0, 2*maxTones),
	}
	bind(e.params, func(s keySettings) { k.settings = s })
	return k
}

// reaches reports whether a message on one channel applies to a note on another.
func (k *keyboard) reaches(from int, to byte) bool {
	return from == int(to) || k.zones.master(int(to)) == from
}

// controller returns a controller's value on a channel, or on its MPE master channel if that is larger.
func (k *keyboard) controller(ch byte, number int) byte {
	value := k.channels[ch].cc[number]
	if master := k.zones.master(int(ch)); master >= 0 {
		return max(value, k.channels[master].cc[number])
	}
	return value
}

// legato reports whether keys on two channels play one monophonic line.
func (k *keyboard) legato(a, b byte) bool {
	return k.settings.Mono || a == b && (k.channels[a].mono || k.controller(a, command.CCLegato) >= pedalDown)
}

func (k *keyboard) noteOn(pressed chordKey, from *press) {
	const softest = 0.65 // the fraction of the velocity that is left under the soft pedal
	ch, c, hz := pressed.channel, &k.channels[pressed.channel], k.frequency(pressed.key)
	if hz == 0 {
		return
	}
	held := heldKey{chordKey: pressed, origin: origin{from.key, from.sung, from.lifted}}
	k.removeKey(pressed)
	k.down, k.dirty = append(k.down, held), true
	k.engine.endMute()
	k.last.key, k.last.keyPressure = pressed.number, from.expression.keyPressure
	k.last.velocity = unipolar(from.velocity) * (1 - (1-softest)*unipolar(k.controller(ch, ccSoft)))

	k.removeEndedNotes()
	slid := k.slideHeldNote(held)
	if slid {
		return
	}
	sostenuto := false
	for i := range k.notes {
		switch n := &k.notes[i]; {
		case k.settings.Mono || c.mono && n.channel == ch:
			if n.part == pressed.part {
				n.stop()
			}
		case n.channel == ch && n.key == pressed.number: // the key is struck again, so its old note is released
			sostenuto = sostenuto || n.sostenuto
			n.release()
		}
	}
	k.notes = append(k.notes, note{
		Note:    k.engine.synth.Start(hz, k.last.velocity),
		gesture: gesture{key: pressed.number, velocity: k.last.velocity, keyPressure: from.expression.keyPressure},
		origin:  held.origin, own: from.expression,
		channel: ch, part: pressed.part, hz: hz, down: true, sostenuto: sostenuto, detune: from.detune,
	})
	n := &k.notes[len(k.notes)-1]
	k.applyExpression(n, true)
	k.applyAction(n)
	k.applyPoint(n)
}

// slideHeldNote moves the newest held note of a legato line to a new key, and reports whether there was one.
func (k *keyboard) slideHeldNote(to heldKey) bool {
	for i := len(k.notes) - 1; i >= 0; i-- {
		n := &k.notes[i]
		if n.down && n.part == to.part && k.legato(to.channel, n.channel) && !n.playedBy(to.chordKey) {
			for j := range k.down {
				k.down[j].replaced = k.down[j].replaced || n.playedBy(k.down[j].chordKey)
			}
			alive := k.slide(n, to)
			if alive {
				return true
			}
			n.stop()
		}
	}
	return false
}

// slide gives a note to another key. It reports false if the synth has stolen the note's voice.
func (k *keyboard) slide(n *note, to heldKey) bool {
	n.channel, n.key, n.origin = to.channel, to.number, to.origin
	n.hz, n.retuning, n.sungBend = k.frequency(to.key), 0, 0
	return n.Slide(n.hz)
}

func (k *keyboard) removeKey(gone chordKey) {
	k.down = slices.DeleteFunc(k.down, func(d heldKey) bool { return d.chordKey == gone })
}

// removeChannel forgets the keys that a message on a channel reaches, whatever holds them.
func (k *keyboard) removeChannel(ch int) {
	k.down = slices.DeleteFunc(k.down, func(d heldKey) bool { return k.reaches(ch, d.channel) })
	k.engine.pipeline.remove(func(p press) bool { return k.reaches(ch, p.channel) })
}

// removeEndedNotes goes by index, because slices.DeleteFunc would copy each note, and notes are large.
func (k *keyboard) removeEndedNotes() {
	for i := len(k.notes) - 1; i >= 0; i-- {
		if !k.notes[i].Sounding() {
			k.notes = slices.Delete(k.notes, i, i+1)
		}
	}
}

func (k *keyboard) noteOff(lifted chordKey) {
	k.removeKey(lifted)
	k.dirty = true
	for i := range k.notes {
		if n := &k.notes[i]; n.down && n.playedBy(lifted) {
			n.down = k.handOver(n)
		}
	}
	k.releaseUnheld()
}

// handOver gives a note whose key has come up to another key that is down, and reports whether there was one.
// That is the latest key whose note a later legato key took over, or the same key in another chord.
func (k *keyboard) handOver(n *note) bool {
	for i := len(k.down) - 1; i >= 0; i-- {
		switch d := &k.down[i]; {
		case d.replaced && d.part == n.part && (k.settings.Mono || d.channel == n.channel):
			d.replaced = false
			k.slide(n, *d)
			return true
		case d.key == key{n.channel, n.key} && !k.legato(n.channel, n.channel):
			n.part, n.origin = d.part, d.origin
			return true
		}
	}
	return false
}

// liftFinger marks the keys and notes that come from a press whose finger has gone. The latch may hold them still.
func (k *keyboard) liftFinger(pressed key, latched bool) {
	for i := range k.down {
		k.down[i].lifted = k.down[i].lifted || k.down[i].pressed == pressed
	}
	for i := range k.notes {
		if n := &k.notes[i]; n.touched() && n.pressed == pressed {
			n.lifted = true
			if n.sung && latched { // it would stay out of tune for as long as it is held
				n.sungBend, k.dirty = 0, true
			}
		}
	}
}

// bypassPedals says whether the sustain and sostenuto pedals should leave the notes alone.
func (k *keyboard) bypassPedals(bypassed bool) {
	if bypassed != k.pedalsBypassed {
		k.pedalsBypassed = bypassed
		k.releaseUnheld()
	}
}

func (k *keyboard) allNotesOff(ch int) {
	k.removeChannel(ch)
	for i := range k.notes {
		n := &k.notes[i]
		n.down = n.down && !k.reaches(ch, n.channel)
	}
	k.releaseUnheld()
}

// releaseUnheld releases every note that neither a key nor a pedal holds, even in part.
func (k *keyboard) releaseUnheld() {
	for i := range k.notes {
		switch n := &k.notes[i]; {
		case n.down || n.released:
		case k.damperContact(n) < 1:
			n.Yield()
		default:
			n.release()
		}
	}
}

// allSoundOff silences a channel, and the effects' tails too unless another channel still plays.
func (k *keyboard) allSoundOff(ch int) {
	k.removeChannel(ch)
	othersPlay := false
	for i := range k.notes {
		if n := &k.notes[i]; k.reaches(ch, n.channel) {
			n.stop()
		} else {
			othersPlay = othersPlay || !n.released && n.Sounding()
		}
	}
	if !othersPlay {
		k.engine.startMute()
	}
}
