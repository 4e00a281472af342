// Package analysis filters and gates the microphone, and measures its level,
// its pitch and its formants. Nothing here delays the audio, and only the
// constructors allocate.
//
// The caller keeps a dsp.Clock: it calls Tick at the start of each control
// period, and passes spans that lie within one.
package analysis

import (
	"math"

	"stringphone/internal/dsp"
)

const (
	// The gate's detector is the power through a two-pole low-pass, which lets it open
	// at once. Two more poles remove a low voice's ripple from the level, and delay it
	// by 10 ms, as the formant analysis is delayed.
	gateCorner, levelCorner = 100, 45 // Hz

	gateOpenTime   = 0.0005 // s
	gateHoldTime   = 0.06   // s: longer than the silence before a plosive
	gateCloseTime  = 0.03   // s
	gateHysteresis = 4      // dB by which the level must fall below the threshold
)

// FloorMargin is how far a gate must stay above the peaks of the room's noise, in dB. It exceeds the hysteresis.
const FloorMargin = 6

// InputSettings says how the microphone is filtered and gated. The tags name the instrument's parameters.
type InputSettings struct {
	Highpass float64 `param:"input.highpass"` // Hz
	Gate     float64 `param:"input.gate"`     // dBFS RMS
	Adapt    bool    `param:"input.adapt=on"` // the gate rises above the room's steady noise
}

// Input is the high-pass, the level follower and the gate.
type Input struct {
	rate                                float64
	period                              int
	settings                            InputSettings
	highpass, gateLowpass, levelLowpass dsp.Filter
	power                               []float32 // of the present span, at the gate's detector

	floor             noiseFloor
	opensAt, closesAt float32 // power
	open              bool
	gain              float32
	peak, lastPeak    float32 // peak power in this control period, and in the one before
	framesBelow       int     // frames spent below closesAt
}

// NewInput returns an input whose gate is closed.
func NewInput(rate float64) *Input {
	const critical = 0.5 // the Q at which power cannot overshoot
	return &Input{
		rate: rate, period: dsp.TickFrames(rate), power: make([]float32, dsp.MaxTick), highpass: dsp.NewFilter(),
		gateLowpass:  dsp.NewFilter(dsp.Lowpass(gateCorner, critical, rate)),
		levelLowpass: dsp.NewFilter(dsp.Lowpass(levelCorner, critical, rate)),
		floor:        newNoiseFloor(rate),
	}
}

// Tick starts a control period.
func (in *Input) Tick(settings InputSettings) {
	if settings.Highpass != in.settings.Highpass {
		in.highpass.Set(dsp.Highpass(settings.Highpass, dsp.Butterworth, in.rate))
	}
	floorMoved := in.floor.tick()
	if floorMoved || settings != in.settings {
		in.settings = settings
		threshold := in.Threshold()
		in.opensAt, in.closesAt = float32(powerOf(threshold)), float32(powerOf(threshold-gateHysteresis))
	}
	in.framesBelow += in.period
	if in.peak > in.closesAt {
		in.framesBelow = 0
	}
	if float64(in.framesBelow) > gateHoldTime*in.rate {
		in.open, in.framesBelow = false, 0
	}
	in.lastPeak, in.peak = in.peak, 0
}

// Filter high-passes a span into wave, and writes its RMS level at every frame.
func (in *Input) Filter(wave, level, span []float32) {
	in.highpass.Process(wave, span)
	power := in.power[:len(wave)]
	dsp.Multiply(power, wave, wave)
	in.gateLowpass.Process(power, power)
	in.levelLowpass.Process(level, power)
	dsp.Root(level, level)
	peak, _ := dsp.Measure(power)
	in.peak = max(in.peak, peak)
	in.floor.write(wave, peak)
}

// Gate silences the span just filtered, and its level, while the voice is below the threshold.
// It opens on the very frame that crosses it. An adaptive gate silences the unfiltered span too.
func (in *Input) Gate(wave, level, span []float32) {
	switch {
	case in.open && in.gain == 1:
		return
	case !in.open && in.gain == 0 && in.peak < in.opensAt:
		clear(wave)
		clear(level)
		if in.settings.Adapt {
			clear(span)
		}
		return
	}
	rise, fall := float32(1/(gateOpenTime*in.rate)), float32(1/(gateCloseTime*in.rate))
	for i := range wave {
		in.open = in.open || in.power[i] >= in.opensAt
		if in.open {
			in.gain = min(in.gain+rise, 1)
		} else {
			in.gain = max(in.gain-fall, 0)
		}
		wave[i] *= in.gain
		level[i] *= in.gain
		if in.settings.Adapt {
			span[i] *= in.gain
		}
	}
}

// Floor returns the level that the room's steady noise reaches at the gate's detector, in dBFS.
func (in *Input) Floor() float64 { return dsp.Decibels(math.Sqrt(in.floor.peak)) }

// Threshold returns the level at which the gate opens, in dBFS.
func (in *Input) Threshold() float64 {
	if in.settings.Adapt {
		return max(in.settings.Gate, in.Floor()+FloorMargin)
	}
	return in.settings.Gate
}

// Open reports whether the gate is open.
func (in *Input) Open() bool { return in.open }

// Active reports whether the last control period held the player's own sound,
// rather than the room's while the gate waits to close.
func (in *Input) Active() bool { return in.open && in.lastPeak > in.closesAt }

// Level returns the last control period's highest RMS level before the gate, in dBFS.
func (in *Input) Level() float64 { return dsp.Decibels(math.Sqrt(float64(in.lastPeak))) }

// Loudness returns the gated level from 0, a murmur, to 1, a shout.
func (in *Input) Loudness() float64 {
	const murmur, shout = -54, -12 // dBFS
	return float64(in.gain) * fraction(in.Level(), murmur, shout)
}

// fraction returns where x lies between low and high, from 0 to 1.
func fraction(x, low, high float64) float64 { return dsp.Clamp((x-low)/(high-low), 0, 1) }

// logFraction is fraction on a logarithmic scale.
func logFraction(x, low, high float64) float64 {
	return fraction(math.Log(max(x, low)/low), 0, math.Log(high/low))
}
