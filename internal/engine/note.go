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

// note is a sounding note, with what holds it and what it follows.
type note struct {
	voice.Note
	gesture
	channel   byte
	hz        float64 // of its key
	down      bool    // its key is down
	sostenuto bool    // it was held when the sostenuto pedal went down
	released  bool
	detached  bool // its channel has been reset, so it rings out as it was

	bend, detune          float64            // semitones, from its own channel
	retuning              float64            // semitones by which its key has been retuned since it began
	damped                float64            // the share of the amplitude that a half pedal has taken away
	ownPressure, ownSlide float64            // from its own channel, without the MPE master's
	speed                 float64            // see voice.Touch
	amounts               [maxRoutes]float64 // each per-note route's source, smoothed
}

func (n *note) playedBy(k key) bool { return n.channel == k.channel && n.key == k.number }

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

// applyExpression passes the wheels, controllers and routes on to a note. With jump, routes are not smoothed.
func (k *keyboard) applyExpression(n *note, jump bool) {
	if n.detached {
		return
	}
	c, master := &k.channels[n.channel], k.zones.master(int(n.channel))
	// In MPE a channel belongs to the next note once this one's key is up.
	if n.down || master < 0 {
		n.bend = c.semitones(k.settings.BendRange)
		n.ownPressure, n.ownSlide = unipolar(c.pressure), unipolar(c.cc[ccSlide])
	}
	if n.down {
		n.speed, n.force = bipolar(c.cc[command.CCSpeed]), bipolar(c.cc[command.CCForce])
	}
	n.pressure, n.slide = n.ownPressure, n.ownSlide
	bend := n.bend + n.detune + k.settings.Transpose + n.retuning + k.setup.fine + k.setup.coarse
	gain := c.gain() * k.setup.gain() * (1 - n.damped)
	if master >= 0 {
		m := &k.channels[master]
		bend, gain = bend+m.semitones(k.settings.BendRange), gain*m.gain()
		n.pressure = max(n.pressure, unipolar(m.pressure))
		n.slide = dsp.Lerp(n.slide, 1, unipolar(m.cc[ccSlide])) // the note's own slide covers what is left
	}
	n.Touch(voice.Touch{Bend: bend, Mute: 1 - gain, Speed: n.speed})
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
			k.slide(n, key{n.channel, n.key})
		}
		k.applyExpression(n, true)
	}
	k.dirty = true
}
