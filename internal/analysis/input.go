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

// Input is the high-pass, the level follower and the gate.
type Input struct {
	rate                                float64
	period                              int
	corner, threshold                   float64
	highpass, gateLowpass, levelLowpass dsp.Filter
	power                               []float32 // of the present span, at the gate's detector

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
	}
}

// Tick sets the high-pass corner in Hz and the gate's threshold in dBFS RMS.
func (in *Input) Tick(corner, threshold float64) {
	if corner != in.corner {
		in.corner = corner
		in.highpass.Set(dsp.Highpass(corner, dsp.Butterworth, in.rate))
	}
	if threshold != in.threshold || in.opensAt == 0 {
		in.threshold = threshold
		in.opensAt, in.closesAt = float32(dsp.Gain(2*threshold)), float32(dsp.Gain(2*(threshold-gateHysteresis)))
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
}

// Gate silences the span just filtered, and its level, while the voice is below the threshold.
// It opens on the very frame that crosses it.
func (in *Input) Gate(wave, level []float32) {
	peak, _ := dsp.Measure(in.power[:len(wave)])
	in.peak = max(in.peak, peak)
	switch {
	case in.open && in.gain == 1:
		return
	case !in.open && in.gain == 0 && peak < in.opensAt:
		clear(wave)
		clear(level)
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
	}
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
