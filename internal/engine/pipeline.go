package engine

import (
	"slices"

	"stringphone/internal/command"
	"stringphone/midiin"
)

// pipeline decides which keys the keyboard plays: follow, then latch, chord and arpeggio.
//
// No stage passes on note-ons and note-offs. After any change, the tones that should sound are worked out afresh
// from the keys that are held, and compared with those that do sound. So no change of a setting can leave one stuck.
type pipeline struct {
	keyboard *keyboard
	follower *follower
	latch    *latch
	chord    *chord
	arpeggio *arpeggio

	presses []press // oldest first
	serial  uint64  // of the latest press or step
	stale   bool    // something has changed since update ran

	tones    []tone // room for update
	sounding []chordKey
	slots    [channelCount][128][maxParts]slot
	listener *listener // nil unless a host has called Engine.Listen
}

// press is a key that the player or the voice has struck, and that something still holds.
type press struct {
	key
	serial     uint64
	velocity   byte
	detune     float64 // semitones
	sung       bool
	lifted     bool       // its finger or its voice has gone
	latched    bool       // the latch holds it
	sostenuto  bool       // it was held when the sostenuto pedal went down
	expression expression // as it was when it was lifted; its key pressure is always up to date
}

// tone is a key that should sound, and the press that it comes from.
type tone struct {
	chordKey
	serial uint64 // a key that already sounds is struck again if this has grown
	from   *press
}

// slot is the state of one key of the pipeline's output.
type slot struct {
	struck uint64 // the serial of the tone that sounds, or 0
	wanted bool   // only true within play
}

const (
	maxPresses = channelCount * 128
	maxTones   = maxPresses * maxParts
)

func newPipeline(e *Engine) *pipeline {
	p := &pipeline{
		keyboard: e.keyboard, presses: make([]press, 0, maxPresses),
		tones: make([]tone, 0, maxTones), sounding: make([]chordKey, 0, 2*maxTones),
	}
	p.latch, p.chord, p.arpeggio = newLatch(e, p), newChord(e, p), newArpeggio(e, p)
	p.follower = newFollower(e, p)
	return p
}

// handle acts on one MIDI message.
func (p *pipeline) handle(m midiin.Message) {
	k, touched := p.keyboard, key{channel: byte(m.Channel()), number: m.Data1 & fullValue}
	switch kind, value := m.Kind(), m.Data2&fullValue; {
	case kind == midiin.NoteOn && value > 0:
		p.pressKey(touched, value)
	case kind == midiin.NoteOn, kind == midiin.NoteOff:
		p.lift(func(held *press) bool { return held.key == touched && !held.sung })
	default:
		for i := range p.presses {
			if held := &p.presses[i]; kind == midiin.KeyPressure && held.key == touched && !held.lifted {
				held.expression.keyPressure = unipolar(value)
			}
		}
		k.handle(m)
		p.listener.control(m)
		p.stale = p.stale || kind == midiin.ControlChange && movesPedals(m.Data1)
	}
	p.follower.watch(m)
	p.update()
}

func movesPedals(controller byte) bool {
	return controller == ccSustain || controller == ccSostenuto || controller == ccResetControllers
}

func (p *pipeline) pressKey(pressed key, velocity byte) {
	c := &p.keyboard.channels[pressed.channel]
	detune := (float64(c.cc[command.CCDetune]) - centreValue) / 100
	c.cc[command.CCDetune] = centreValue
	if p.keyboard.frequency(pressed) > 0 {
		p.remove(func(held press) bool { return held.sung })
		p.add(press{key: pressed, velocity: velocity, detune: detune})
	}
}

func (p *pipeline) add(next press) {
	p.latch.beforePress(p.presses)
	sameKey := func(held press) bool { return held.key == next.key }
	next.sostenuto = slices.ContainsFunc(p.presses, func(held press) bool { return sameKey(held) && held.sostenuto })
	next.serial = p.nextSerial()
	p.remove(sameKey)
	p.presses = append(p.presses, next)
}

func (p *pipeline) nextSerial() uint64 {
	p.serial++
	return p.serial
}

// lift takes the finger, or the voice, from some presses.
func (p *pipeline) lift(chosen func(*press) bool) {
	for i := range p.presses {
		if held := &p.presses[i]; !held.lifted && chosen(held) {
			held.lifted, held.latched, p.stale = true, p.latch.On, true
			p.keyboard.readExpression(&held.expression, held.channel, true)
			p.keyboard.liftFinger(held.key, held.latched)
		}
	}
}

// remove ends some presses, whatever holds them. It takes effect at the next update.
func (p *pipeline) remove(gone func(press) bool) {
	p.presses, p.stale = slices.DeleteFunc(p.presses, gone), true
}

// update brings the keyboard into line with the presses and the settings, if either has changed.
func (p *pipeline) update() {
	if !p.stale {
		return
	}
	p.presses = p.latch.keep(p.presses)
	p.play(p.arpeggio.choose(p.chord.build(p.tones[:0], p.presses)))
	p.stale = false
}

// play starts the tones that are new, and then ends those that are no longer wanted. In that order, a legato
// line slides from one to the next.
func (p *pipeline) play(tones []tone) {
	for _, t := range tones {
		s := p.slot(t.chordKey)
		if s.struck == 0 && p.keyboard.frequency(t.key) == 0 {
			continue
		}
		s.wanted = true
		if s.struck >= t.serial {
			continue
		}
		if s.struck == 0 {
			p.sounding = append(p.sounding, t.chordKey)
		}
		p.listener.noteOn(t, s.struck != 0)
		p.keyboard.noteOn(t.chordKey, t.from)
		s.struck = t.serial
	}
	kept := p.sounding[:0]
	for _, k := range p.sounding {
		s := p.slot(k)
		if s.wanted {
			kept, s.wanted = append(kept, k), false
			continue
		}
		s.struck = 0
		p.listener.noteOff(k.key)
		p.keyboard.noteOff(k)
	}
	p.sounding = kept
}

func (p *pipeline) slot(k chordKey) *slot { return &p.slots[k.channel][k.number][k.part] }

// advance plays what is due on the next frame, and returns how many of so many frames pass before more is.
func (p *pipeline) advance(frames int) int {
	p.update()
	frames = p.arpeggio.advance(frames)
	p.update()
	return frames
}
