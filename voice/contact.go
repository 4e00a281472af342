package voice

import (
	"math"
	"slices"

	"stringphone/internal/dsp"
)

// contactNoise is the sound of the contact itself, which does not pass through an object's
// modes: a mallet's knock, a clapper's clash, the hiss of a scratch. It is a band of noise
// whose power each impact raises, and which then decays. It does not follow the key.
type contactNoise struct {
	in *inputs
	contactState
	band     dsp.Filter
	hz       float64 // for which band was designed
	bandGain float64 // restores the power that band takes

	level, tone, decay control
}

type contactState struct {
	on       bool
	power    float32 // of the noise, before the level is applied
	retained float32 // the share of that which is left after a frame
	steady   float32 // the power that a scratch adds in each frame
	gain     dsp.Ramp
	random   dsp.Noise
	rest     []float32 // of a stretch of white noise; each voice has its own, or a chord's knocks would add in phase
}

func newContactNoise(k kit) contactNoise {
	return contactNoise{
		in: k.inputs, band: dsp.NewFilter(),
		level: k.bind("modal.contact"), tone: k.bind("modal.contact_tone"), decay: k.bind("modal.contact_decay"),
	}
}

func (c *contactNoise) reset() {
	c.contactState = contactState{random: c.in.random}
	c.band.Reset()
}

// tick starts a control period. hardness is the mallet's, and scratch is the RMS amplitude
// at which a scratch keeps the object ringing.
func (c *contactNoise) tick(hardness, scratch float64) {
	const (
		softOctaves  = 2     // by which the softest mallet lowers the tone
		scratchShare = 0.25  // of the amplitude: steady noise stands out more than a knock does
		inaudible    = 1e-14 // power: -140 dBFS
	)
	if c.level.value() == 0 && !c.on {
		c.gain.Jump(0)
		return
	}
	if hz := c.tone.value() * math.Exp2(softOctaves*(hardness-1)); hz != c.hz {
		c.design(hz)
	}
	time := c.in.time
	c.gain.Aim(float32(c.level.value()*c.bandGain), time.Period)
	c.on = !c.gain.Holds(0)
	c.retained = float32(dsp.Decay(2/time.rate, c.decay.value()))
	c.steady = float32(scratch*scratch*scratchShare*scratchShare) * (1 - c.retained)
	if c.power < inaudible || !c.on {
		c.power = 0
		c.band.Reset()
	}
}

// design sets a band that has about half of its power below hz.
func (c *contactNoise) design(hz float64) {
	const (
		low, high = 1.0 / 6, 1.65 // the corners, over hz
		width     = 1.11          // the noise bandwidth of a Butterworth section, over its corner
	)
	rate := c.in.time.rate
	c.band.Set(dsp.Highpass(low*hz, dsp.Butterworth, rate), dsp.MatchedLowpass(high*hz, rate))
	c.hz, c.bandGain = hz, math.Sqrt(dsp.ReferenceRate/2/(width*(high-low)*hz))
}

// sounding reports whether there is noise even without a new impact.
func (c *contactNoise) sounding() bool { return c.on && c.power+c.steady > 0 }

// render replaces a span of impulses with their noise. At a level of 1, an impulse's noise
// starts as loud as a sinusoid whose amplitude is the impulse, which is how the modes ring.
func (c *contactNoise) render(span []float32) {
	phase := c.in.time.Phase
	if !c.on {
		clear(span)
		return
	}
	if !c.sounding() { // the noise starts on the frame of its impulse, whatever the length of the blocks
		first := slices.IndexFunc(span, func(impulse float32) bool { return impulse != 0 })
		if first < 0 {
			return
		}
		span, phase = span[first:], phase+first
	}
	power := c.power
	for i, impulse := range span {
		power = power*c.retained + (c.steady + impulse*impulse/2)
		span[i] = power
	}
	c.power = power
	dsp.Root(span, span)
	for rest := span; len(rest) > 0; {
		if len(c.rest) == 0 {
			c.rest = c.in.exciter.noise.stretch(&c.random)
		}
		n := min(len(rest), len(c.rest))
		dsp.Multiply(rest[:n], rest, c.rest)
		rest, c.rest = rest[n:], c.rest[n:]
	}
	c.band.Process(span, span)
	dsp.Scale(span, span, c.gain.From(phase))
}
