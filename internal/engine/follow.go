package engine

import (
	"math"
	"slices"

	"stringphone/internal/analysis"
	"stringphone/internal/dsp"
	"stringphone/midiin"
)

// follower presses the keys that the voice sings, while the player holds none.
type follower struct {
	followSettings
	engine   *Engine
	pipeline *pipeline
	melody   *analysis.Melody
	scale    scale

	channel byte    // the player's, so that the pedals and wheels reach the sung notes
	count   int     // melody.Count at the latest press
	singing bool    // that press has not been lifted
	number  byte    // its key
	wait    float64 // s until the voice takes over from the keys
}

type followSettings struct {
	On   bool    `param:"keys.follow=on"`
	Bend float64 `param:"follow.bend"`
	Tune float64 `param:"keys.tune"` // cents
}

func newFollower(e *Engine, p *pipeline) *follower {
	f := &follower{engine: e, pipeline: p}
	f.melody = analysis.NewMelody(e.rate, func(pitch float64) float64 {
		_, keyPitch := f.nearestKey(pitch)
		return keyPitch
	})
	bind(e.params, func(s followSettings) {
		if f.On && !s.On {
			f.melody.Stop()
			f.singing = false
			p.remove(func(held press) bool { return held.sung })
		}
		f.followSettings = s
	})
	bindScale(e.params, func(s scale) {
		f.scale = s
		if !s.contains(int(f.number)) {
			f.melody.Stop()
		}
	})
	return f
}

// watch takes up the channel on which the player last struck a key or moved a pedal.
func (f *follower) watch(m midiin.Message) {
	if m.Kind() == midiin.NoteOn || m.Kind() == midiin.ControlChange && m.Data1 == ccSustain {
		f.channel = byte(m.Channel())
		if master := f.engine.keyboard.zones.master(m.Channel()); master >= 0 {
			f.channel = byte(master)
		}
	}
}

// listen takes a span of the instrument's output, and the microphone's with it.
func (f *follower) listen(left, right []float32) {
	if e := f.engine; f.On {
		f.melody.Write(e.mic.dry, left, right, e.synth.Sounding() > 0 || e.trackSounds)
	}
}

func (f *follower) tick() {
	const (
		handover = 0.15 // s; the gap between two chords is shorter, and plays no sung note
		softest  = 24   // the velocity of a murmur
	)
	if !f.On {
		return
	}
	p, m, input := f.pipeline, f.melody, f.engine.mic.input
	f.wait = max(f.wait-f.engine.period(), 0)
	if slices.ContainsFunc(p.presses, func(held press) bool { return !held.sung }) {
		f.wait = handover
	}
	if f.wait > 0 {
		m.Stop()
	}
	m.Tick(input)
	if f.singing && (!m.Sounding || m.Count != f.count) {
		f.singing = false
		p.lift(func(held *press) bool { return held.sung })
	}
	if m.Sounding && m.Count != f.count {
		f.number, _ = f.nearestKey(m.Note)
		f.singing, f.count = true, m.Count
		velocity := byte(dsp.Lerp(softest, fullValue, input.Loudness()))
		p.add(press{key: key{channel: f.channel, number: f.number}, velocity: velocity, sung: true})
	}
	if f.singing {
		f.engine.keyboard.bendSung(f.Bend * m.Bend)
		p.listener.bendSung(f.channel, f.Bend*m.Bend)
	}
}

// nearestKey returns the key of the scale that sounds nearest to a pitch in the present tuning, and its pitch.
// Both pitches are in semitones, and leave out keys.transpose.
func (f *follower) nearestKey(pitch float64) (number byte, keyPitch float64) {
	number, keyPitch, least := 0, pitch, math.Inf(1)
	for candidate := range byte(fullValue + 1) {
		if !f.scale.contains(int(candidate)) {
			continue
		}
		hz := f.engine.keyboard.frequency(key{channel: f.channel, number: candidate})
		if sounds := dsp.KeyOf(hz) + f.Tune/100; math.Abs(sounds-pitch) < least {
			number, keyPitch, least = candidate, sounds, math.Abs(sounds-pitch)
		}
	}
	return number, keyPitch
}
