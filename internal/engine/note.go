package engine

import (
	"stringphone/internal/command"
	"stringphone/internal/dsp"
	"stringphone/voice"
)

// gesture is what routes can read of one note.
type gesture struct {
	key                                    byte
	velocity, keyPressure, pressure, slide float64 // 0 to 1
	force                                  float64 // -1 to 1
}

// expression is what a key's own channel and its own pressure give its notes, without an MPE master channel's.
type expression struct {
	bend                         float64 // semitones
	keyPressure, pressure, slide float64 // 0 to 1
	speed, force                 float64 // -1 to 1
}

// note is a sounding note, with what holds it and what it follows.
type note struct {
	voice.Note
	gesture
	origin
	channel   byte
	part      byte    // see chordKey
	hz        float64 // of its key
	down      bool    // its key is down
	sostenuto bool    // it was held when the sostenuto pedal went down
	released  bool
	detached  bool // its channel has been reset, so it rings out as it was

	own      expression
	touch    command.Touch
	detune   float64            // semitones
	sungBend float64            // semitones
	retuning float64            // semitones by which its key has been retuned since it began
	damped   float64            // the share of the amplitude that a half pedal has taken away
	amounts  [maxRoutes]float64 // each per-note route's source, smoothed
}

func (n *note) playedBy(k chordKey) bool { return k == chordKey{key{n.channel, n.key}, n.part} }

// touched reports whether a finger or the voice holds the note, and not only the latch or a pedal.
func (n *note) touched() bool { return n.down && !n.lifted }

func (n *note) release() {
	n.down, n.released = false, true
	n.Release()
}

func (n *note) stop() {
	n.down, n.released = false, true
	n.Stop()
}

// tick updates the notes, if a message has come or a parameter has changed since it last did.
func (k *keyboard) tick(paramsChanged bool) {
	if !k.dirty && !paramsChanged {
		return
	}
	k.dirty = false
	k.removeEndedNotes()
	for i := range k.notes {
		k.halfDamp(&k.notes[i])
		k.applyExpression(&k.notes[i], false)
	}
}

// detachNotes keeps a channel's notes from jumping in pitch or level when the channel is reset.
func (k *keyboard) detachNotes(ch int) {
	for i := range k.notes {
		if n := &k.notes[i]; int(n.channel) == ch {
			n.detached = true
		}
	}
}

// readExpression updates an expression from its channel. In MPE a channel belongs to the next note once the
// finger has gone, and so do speed and force on any channel.
func (k *keyboard) readExpression(e *expression, ch byte, touched bool) {
	c := &k.channels[ch]
	if touched || k.zones.master(int(ch)) < 0 {
		e.bend, e.pressure, e.slide = c.semitones(k.settings.BendRange), unipolar(c.pressure), unipolar(c.cc[ccSlide])
	}
	if touched {
		e.speed, e.force = bipolar(c.cc[command.CCSpeed]), bipolar(c.cc[command.CCForce])
	}
}

// bendSung bends the notes that the voice holds, in semitones.
func (k *keyboard) bendSung(semitones float64) {
	for i := range k.notes {
		if n := &k.notes[i]; n.touched() && n.sungBend != semitones && n.sung {
			n.sungBend, k.dirty = semitones, true
		}
	}
}

// applyExpression passes the wheels, controllers and routes on to a note. With jump, routes are not smoothed.
func (k *keyboard) applyExpression(n *note, jump bool) {
	if n.detached {
		return
	}
	c, master := &k.channels[n.channel], k.zones.master(int(n.channel))
	k.readExpression(&n.own, n.channel, n.touched())
	if n.down && !n.sung {
		n.touch = k.channels[n.pressed.channel].touches[n.pressed.number]
	}
	n.pressure, n.slide = max(n.own.pressure, n.touch.Pressure), n.own.slide
	n.force = dsp.Clamp(n.own.force+n.touch.Force, -1, 1)
	bend := n.own.bend + n.detune + k.settings.Transpose + n.retuning + k.setup.fine + k.setup.coarse + n.sungBend
	gain, pan := c.gain()*k.setup.gain()*(1-n.damped), c.pan
	if master >= 0 {
		m := &k.channels[master]
		bend, gain, pan = bend+m.semitones(k.settings.BendRange), gain*m.gain(), pan+m.pan
		n.pressure = max(n.pressure, unipolar(m.pressure))
		n.slide = dsp.Lerp(n.slide, 1, unipolar(m.cc[ccSlide])) // the note's own slide covers what is left
	}
	n.Touch(voice.Touch{Bend: bend + n.touch.Bend, Mute: 1 - gain, Speed: n.own.speed + n.touch.Speed, Pan: pan})
	settled := k.engine.routing.smoothNote(n, jump)
	k.dirty = k.dirty || !settled
}

// applyAction gives a note the choice that command.CCAction picks.
func (k *keyboard) applyAction(n *note) {
	if action := k.channels[n.channel].cc[command.CCAction]; action > 0 {
		for _, p := range k.actions {
			n.Set(p.ID, min(float64(action-1), p.Max))
		}
	}
}

// applyPoint gives a note the strike point that command.CCPoint sets.
func (k *keyboard) applyPoint(n *note) {
	if point := k.channels[n.channel].cc[command.CCPoint]; point > 0 {
		for _, p := range k.points {
			n.Set(p.ID, p.At(float64(point-1)/(fullValue-1)))
		}
	}
}

// restoreRoutes sets each note's routed values again, after the synth has been given a value for all notes.
func (k *keyboard) restoreRoutes() {
	for i := range k.notes {
		k.engine.routing.applyToNote(&k.notes[i], &k.notes[i].amounts)
	}
	k.dirty = true
}

// reload moves the sounding notes to a new preset's tuning and routes.
func (k *keyboard) reload() {
	for i := range k.notes {
		n := &k.notes[i]
		if hz := k.frequency(key{n.channel, n.key}); hz == 0 {
			n.stop()
		} else if hz != n.hz || n.retuning != 0 {
			n.hz, n.retuning = hz, 0
			n.Slide(hz)
		}
		k.applyExpression(n, true)
	}
	k.dirty = true
}
