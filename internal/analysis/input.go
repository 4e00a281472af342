// Package analysis listens to the microphone: it cleans and gates it, and finds
// its level, its pitch and the shape of the mouth. Nothing here allocates after
// construction or delays the audio.
//
// The caller keeps a dsp.Clock: it calls Tick at the start of each control
// period, and passes spans that lie within one.
package analysis

import (
	"math"

	"stringphone/internal/dsp"
)

const (
	// The gate hears the power through two poles, which lets it open at once.
	// Two more smooth away a low voice's ripple, and make the level lag by 10 ms,
	// as the vowel does.
	gateCorner, levelCorner = 100, 45 // Hz

	gateOpenTime   = 0.0005 // s
	gateHoldTime   = 0.06   // s: bridges the stop before a consonant
	gateCloseTime  = 0.03   // s
	gateHysteresis = 4      // dB by which the level must fall below the threshold
)

// Input is the high-pass, the level follower and the gate.
type Input struct {
	rate                    float64
	period                  int
	corner, threshold       float64
	highpass, quick, smooth dsp.Filter
	power                   []float32 // of the present span, as the gate hears it

	opensAt, closesAt float32 // power
	open              bool
	gain              float32
	loudest, last     float32 // power in this control period, and in the one before
	quiet             int     // frames spent below closesAt
}

// NewInput returns an input whose gate is closed.
func NewInput(rate float64) *Input {
	const critical = 0.5 // the Q at which power cannot overshoot
	return &Input{
		rate: rate, period: dsp.TickFrames(rate), power: make([]float32, dsp.MaxTick), highpass: dsp.NewFilter(),
		quick: dsp.NewFilter(dsp.Lowpass(gateCorner, critical, rate)), smooth: dsp.NewFilter(dsp.Lowpass(levelCorner, critical, rate)),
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
	if in.quiet += in.period; in.loudest > in.closesAt {
		in.quiet = 0
	}
	if float64(in.quiet) > gateHoldTime*in.rate {
		in.open, in.quiet = false, 0
	}
	in.last, in.loudest = in.loudest, 0
}

// Clean high-passes a span into wave, and writes its RMS level at every frame.
func (in *Input) Clean(wave, level, span []float32) {
	in.highpass.Process(wave, span)
	power := in.power[:len(wave)]
	dsp.Multiply(power, wave, wave)
	in.quick.Process(power, power)
	in.smooth.Process(level, power)
	dsp.Root(level, level)
}

// Gate silences the span just cleaned, and its level, while the voice is below the threshold.
// It opens on the very frame that crosses it.
func (in *Input) Gate(wave, level []float32) {
	peak, _ := dsp.Measure(in.power[:len(wave)])
	in.loudest = max(in.loudest, peak)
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
		if in.open = in.open || in.power[i] >= in.opensAt; in.open {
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

// Voiced reports whether the last control period held the player's own sound,
// rather than the room's while the gate waits to close.
func (in *Input) Voiced() bool { return in.open && in.last > in.closesAt }

// Level returns the last control period's RMS level before the gate, in dBFS.
func (in *Input) Level() float64 { return dsp.Decibels(math.Sqrt(float64(in.last))) }

// Loudness returns the gated level from 0, a murmur, to 1, a shout.
func (in *Input) Loudness() float64 {
	const murmur, shout = -54, -12 // dBFS
	return float64(in.gain) * share(in.Level(), murmur, shout)
}

// share returns where x lies between low and high, from 0 to 1.
func share(x, low, high float64) float64 { return dsp.Clamp((x-low)/(high-low), 0, 1) }

// octaveShare is share on a scale of octaves.
func octaveShare(x, low, high float64) float64 {
	return share(math.Log(max(x, low)/low), 0, math.Log(high/low))
}
