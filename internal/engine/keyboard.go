package engine

import (
	"slices"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/presets"
)

// keyboard turns keys, pedals and wheels into notes.
type keyboard struct {
	engine          *Engine
	settings        keySettings
	points, actions []*parameter // what command.CCPoint and command.CCAction set

	channels [channelCount]channel
	zones    zones
	setup    setup
	latest   controllers // each controller's last value, on any channel
	last     gesture     // of the note that was touched last

	down     []key                   // oldest first
	replaced [channelCount][128]bool // a later legato key has taken over this key's note
	notes    []note                  // oldest first
	dirty    bool                    // the notes must be updated at the next tick
}

type keySettings struct {
	Mono      bool    `param:"keys.mode=mono"`
	Transpose float64 `param:"keys.transpose"` // semitones
	BendRange float64 `param:"keys.bend"`      // semitones
	Release   float64 `param:"env.release"`    // s
}

type key struct{ channel, number byte }

func newKeyboard(e *Engine) *keyboard {
	k := &keyboard{
		engine: e, points: e.params.withRole(presets.RolePoint), actions: e.params.withRole(presets.RoleAction),
		notes: make([]note, 0, 2*telemetry.MaxNotes), // more than the synth sounds, with its fading notes
		down:  make([]key, 0, channelCount*128),
	}
	bind(e.params, func(s keySettings) { k.settings = s })
	k.reset()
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

func (k *keyboard) noteOn(pressed key, velocity byte) {
	const softest = 0.65 // the fraction of the velocity that is left under the soft pedal
	ch, c, hz := pressed.channel, &k.channels[pressed.channel], k.frequency(pressed)
	detune := (float64(c.cc[command.CCDetune]) - centreValue) / 100
	c.cc[command.CCDetune] = centreValue
	if hz == 0 {
		return
	}
	k.removeKeys(func(d key) bool { return d == pressed })
	k.down, k.replaced[ch][pressed.number] = append(k.down, pressed), false
	k.engine.endMute()
	k.last.key, k.last.keyPressure = pressed.number, 0
	k.last.velocity = unipolar(velocity) * (1 - (1-softest)*unipolar(k.controller(ch, ccSoft)))

	k.removeEndedNotes()
	slid := k.slideHeldNote(pressed)
	if slid {
		return
	}
	sostenuto := false
	for i := range k.notes {
		switch n := &k.notes[i]; {
		case k.settings.Mono || c.mono && n.channel == ch:
			n.stop()
		case n.playedBy(pressed): // the key is struck again, so its old note is released
			sostenuto = sostenuto || n.sostenuto
			n.release()
		}
	}
	k.notes = append(k.notes, note{
		Note:    k.engine.synth.Start(hz, k.last.velocity),
		gesture: gesture{key: pressed.number, velocity: k.last.velocity},
		channel: ch, hz: hz, down: true, sostenuto: sostenuto, detune: detune,
	})
	n := &k.notes[len(k.notes)-1]
	k.applyExpression(n, true)
	k.applyAction(n)
	k.applyPoint(n)
}

// slideHeldNote moves the newest held note of a legato line to a new key, and reports whether there was one.
func (k *keyboard) slideHeldNote(to key) bool {
	for i := len(k.notes) - 1; i >= 0; i-- {
		if n := &k.notes[i]; n.down && k.legato(to.channel, n.channel) && !n.playedBy(to) {
			k.replaced[n.channel][n.key] = true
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
func (k *keyboard) slide(n *note, to key) bool {
	n.channel, n.key, n.hz, n.retuning = to.channel, to.number, k.frequency(to), 0
	return n.Slide(n.hz)
}

func (k *keyboard) removeKeys(gone func(key) bool) { k.down = slices.DeleteFunc(k.down, gone) }

// removeEndedNotes goes by index, because slices.DeleteFunc would copy each note, and notes are large.
func (k *keyboard) removeEndedNotes() {
	for i := len(k.notes) - 1; i >= 0; i-- {
		if !k.notes[i].Sounding() {
			k.notes = slices.Delete(k.notes, i, i+1)
		}
	}
}

func (k *keyboard) noteOff(lifted key) {
	k.removeKeys(func(d key) bool { return d == lifted })
	for i := range k.notes {
		if n := &k.notes[i]; n.down && n.playedBy(lifted) {
			if earlier, ok := k.lastReplacedKey(n.channel); ok {
				k.replaced[earlier.channel][earlier.number] = false
				k.slide(n, earlier)
			} else {
				n.down = false
			}
		}
	}
	k.releaseUnheld()
}

// lastReplacedKey returns the latest key that is still down, but whose note a later key took over.
func (k *keyboard) lastReplacedKey(ch byte) (key, bool) {
	for _, d := range slices.Backward(k.down) {
		if k.replaced[d.channel][d.number] && (k.settings.Mono || d.channel == ch) {
			return d, true
		}
	}
	return key{}, false
}

func (k *keyboard) allNotesOff(ch int) {
	k.removeKeys(func(d key) bool { return k.reaches(ch, d.channel) })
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
	k.removeKeys(func(d key) bool { return k.reaches(ch, d.channel) })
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
