package engine

import (
	"math"

	"stringphone/internal/dsp"
	"stringphone/midiin"
)

// listener reports the pipeline's output as MIDI. The methods of a nil listener do nothing.
type listener struct {
	engine *Engine
	report func(frame int64, m midiin.Message)
	parts  [channelCount][128]uint8 // how many tones hold each key down
	bends  [channelCount]int        // the last that the voice gave, from the centre
}

// Listen has report called with the notes that reach the voices, after follow, latch, chord and arpeggio, and
// with the controllers that act on them. frame counts from the engine's first. report runs on the audio thread.
func (e *Engine) Listen(report func(frame int64, m midiin.Message)) {
	e.pipeline.listener = &listener{engine: e, report: report}
}

func (l *listener) send(m midiin.Message) { l.report(l.engine.metronome.frame, m) }

// noteOn ends a key that is down before it strikes it again, so that notes of one key never overlap.
func (l *listener) noteOn(t tone, again bool) {
	if l == nil {
		return
	}
	parts := &l.parts[t.channel][t.number]
	if *parts > 0 {
		l.send(midiin.NoteOff.On(int(t.channel), t.number, centreValue))
	}
	if !again {
		*parts++
	}
	if !t.from.sung {
		l.bendSung(t.channel, 0)
	}
	l.send(midiin.NoteOn.On(int(t.channel), t.number, t.from.velocity))
}

func (l *listener) noteOff(k key) {
	if l == nil {
		return
	}
	l.parts[k.channel][k.number]--
	if l.parts[k.channel][k.number] == 0 {
		l.send(midiin.NoteOff.On(int(k.channel), k.number, centreValue))
	}
}

// control passes on a message that is not a note. A pedal that holds the arpeggio's keys does not sustain its
// steps, so it is passed on as up.
func (l *listener) control(m midiin.Message) {
	if l == nil {
		return
	}
	isPedal := m.Kind() == midiin.ControlChange && (m.Data1 == ccSustain || m.Data1 == ccSostenuto)
	if isPedal && l.engine.keyboard.pedalsBypassed {
		m.Data2 = 0
	}
	l.send(m)
}

// bendSung reports the voice's bend, in semitones, as a pitch wheel with General MIDI's range.
func (l *listener) bendSung(ch byte, semitones float64) {
	const wheelRange = 2 // semitones
	if l == nil {
		return
	}
	bend := dsp.Clamp(int(math.Round(semitones/wheelRange*centre14)), -centre14, centre14-1)
	if bend != l.bends[ch] {
		l.bends[ch] = bend
		l.send(midiin.PitchBend.On(int(ch), byte((centre14+bend)&fullValue), byte((centre14+bend)>>7)))
	}
}
