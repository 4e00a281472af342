package engine

import (
	"stringphone/internal/dsp"
	"stringphone/internal/telemetry"
)

// slew is how far a gain may move in one control period: 0 to 1 takes 21 ms.
const slew = 0.125

// scale applies a gain to the present span.
func (e *Engine) scale(left, right []float32, gain *dsp.Ramp) {
	if !gain.Holds(1) {
		dsp.Scale(left, left, gain.From(e.clock.Phase))
		dsp.Scale(right, right, gain.From(e.clock.Phase))
	}
}

// newDryVoice returns the unit that adds the unprocessed microphone.
func (e *Engine) newDryVoice() unit {
	var gain dsp.Ramp
	amount := e.params.find("input.dry")
	return unit{
		tick: func() {
			e.drySounds = !e.mute.dry && amount.value > 0
			if e.mute.dry {
				gain.Approach(0, 2*slew, e.clock.Period)
			} else {
				gain.Approach(float32(amount.value), slew, e.clock.Period)
			}
		},
		observe: func(t *telemetry.Telemetry) { t.DryMuted = e.mute.dry && amount.value > 0 },
		process: func(left, right []float32) {
			if !gain.Holds(0) {
				dsp.Accumulate(left, e.mic.dry, gain.From(e.clock.Phase))
				dsp.Accumulate(right, e.mic.dry, gain.From(e.clock.Phase))
			}
		},
	}
}

// DrySounds reports whether the output holds the dry voice.
func (e *Engine) DrySounds() bool { return e.drySounds }

func (e *Engine) newOutputGain() unit {
	type settings struct {
		Decibels float64 `param:"output.gain"`
	}
	var gain dsp.Ramp
	var target float32
	bind(e.params, func(s settings) { target = float32(dsp.Gain(s.Decibels)) })
	return unit{
		tick:    func() { gain.Aim(target, e.clock.Period) },
		process: func(left, right []float32) { e.scale(left, right, &gain) },
	}
}

func (e *Engine) newMasterVolume() unit {
	var gain dsp.Ramp
	return unit{
		tick:    func() { gain.Approach(e.master, slew*max(gain.Target, 1), e.clock.Period) },
		process: func(left, right []float32) { e.scale(left, right, &gain) },
	}
}

// mute silences the instrument from a panic or an all-sound-off message until the next key.
type mute struct {
	dry      bool // the dry voice is muted too, as it is by a panic alone
	on       bool
	gain     dsp.Ramp
	draining int // ticks for which the later effects' tails are still cut
}

// panic silences everything. The dry voice needs no key to sound, so it could go on feeding back.
func (e *Engine) panic() {
	e.keyboard.panic()
	e.mute.dry = true
	if e.track != nil {
		e.track.Stop()
	}
}

func (e *Engine) startMute() {
	// Each effect feeds the next while it fades: the mute itself, the chorus's copies, then the echoes.
	const drainTime = 0.08 // s
	e.mute.on, e.mute.draining = true, int(drainTime/e.period())
	e.cutTails()
}

func (e *Engine) cutTails() {
	for i := range e.chain {
		if cutTail := e.chain[i].cutTail; cutTail != nil {
			cutTail()
		}
	}
}

// endMute restores the gain at once if it has reached 0, so that a note's first frame is heard.
func (e *Engine) endMute() {
	e.mute.on, e.mute.dry = false, false
	if e.mute.gain.Holds(0) {
		e.mute.gain.Jump(1)
	}
}

func (e *Engine) tickMute() {
	if !e.mute.on {
		e.mute.gain.Approach(1, 4*slew, e.clock.Period)
		return
	}
	if e.mute.draining > 0 {
		e.mute.draining--
		e.cutTails()
	}
	e.mute.gain.Approach(0, 2*slew, e.clock.Period)
}

func (e *Engine) applyMute(left, right []float32) { e.scale(left, right, &e.mute.gain) }
