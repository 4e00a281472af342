package engine

import (
	"math"

	"stringphone/internal/command"
	"stringphone/internal/dsp"
)

const pitchClasses = 12

// setup holds what system exclusive messages have set for all channels. Its zero value changes nothing.
type setup struct {
	attenuation  float64 // 1 minus the master volume
	fine, coarse float64 // semitones

	programs [128][128]float32 // each tuning program's keys in Hz; 0 leaves a key to the preset
	latest   byte              // the program that was changed last
	selected bool              // some channel has chosen a program, so none follows the latest
}

// gain returns the master volume as an amplitude, squared like a channel's.
func (s *setup) gain() float64 { return (1 - s.attenuation) * (1 - s.attenuation) }

// setUp acts on a command of command.KindSetup.
func (k *keyboard) setUp(s command.Setup, value float64) {
	if math.IsNaN(value) {
		return
	}
	k.dirty = true
	switch s.Target {
	case command.MasterVolume:
		k.setup.attenuation = 1 - dsp.Clamp(value, 0, 1)
	case command.MasterFine:
		k.setup.fine = dsp.Clamp(value, -1, 1)
	case command.MasterCoarse:
		k.setup.coarse = dsp.Clamp(value, -centreValue, centreValue)
	case command.KeyPitch:
		k.setup.latest = s.Program & fullValue
		k.setup.programs[k.setup.latest][s.Key&fullValue] = float32(dsp.HzOf(dsp.Clamp(value, 0, 128)))
	case command.OctaveOffset:
		for ch := range k.channels {
			if s.Channels>>ch&1 != 0 {
				k.channels[ch].octave[s.Key%pitchClasses] = dsp.Clamp(value, -1, 1)
			}
		}
	}
	if s.Retune {
		k.retune()
	}
}

// selectTuning gives a channel a tuning program. On an MPE master channel it covers the whole zone.
func (k *keyboard) selectTuning(ch int, program byte) {
	k.setup.selected = true
	for i := range k.channels {
		if k.reaches(ch, byte(i)) {
			k.channels[i].program = program
		}
	}
	k.retune()
}

// frequency returns a key's pitch in Hz before any bend, or 0 if the key is silent.
func (k *keyboard) frequency(of key) float64 {
	c, program := &k.channels[of.channel], k.setup.latest
	if k.setup.selected {
		program = c.program
	}
	hz := float64(k.setup.programs[program][of.number])
	if hz == 0 {
		hz = k.engine.sound.Keys[of.number]
	}
	return hz * math.Exp2(c.octave[of.number%pitchClasses]/pitchClasses)
}

// retune bends the sounding notes to their keys' present pitches. Unlike a slide, it does not wait for keys.glide.
func (k *keyboard) retune() {
	for i := range k.notes {
		n := &k.notes[i]
		if hz := k.frequency(key{n.channel, n.key}); hz > 0 && n.hz > 0 {
			n.retuning = pitchClasses * math.Log2(hz/n.hz)
		}
	}
}
