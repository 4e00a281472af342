package fx

import (
	"math"
	"slices"

	"stringphone/internal/dsp"
)

// CompressorSettings shape a Compressor.
type CompressorSettings struct {
	Threshold float64 `param:"comp.threshold"`         // dB
	Knee      float64 `param:"comp.knee"`              // dB
	Makeup    float64 `param:"comp.makeup"`            // dB
	Ratio     float64 `param:"comp.ratio"`             // 1 is off
	Attack    float64 `param:"comp.attack"`            // time constant, s
	Release   float64 `param:"comp.release"`           // time constant, s
	RMS       bool    `param:"comp.detector=rms"`      // follow power rather than peaks
	Feedback  bool    `param:"comp.topology=feedback"` // detect the output, before make-up
}

// Compressor is a stereo-linked compressor with a soft knee. It updates its detector
// once in every window of 1/3 ms, and ramps its gain across the next window.
type Compressor struct {
	bypass
	settings, applied CompressorSettings
	curve             curve
	attack, release   float32 // one-pole coefficients, per window
	makeup            dsp.Ramp

	window      int     // frames
	measured    float32 // the window's peak, or its sum of squares
	envelope    float32 // the detector: amplitude, or power if RMS
	gain        dsp.Ramp
	gains, ones []float32
	curveGain   float32 // the gain that the static curve gives
	offset      float32 // added to curveGain to hide the step that new settings would make; it decays
}

const windowsPerTick = 8

// NewCompressor returns a compressor that is off.
func NewCompressor(rate float64) *Compressor {
	c := &Compressor{bypass: newBypass(rate), settings: CompressorSettings{Ratio: 1}}
	c.window = max(1, c.clock.Period/windowsPerTick)
	c.gains, c.ones = make([]float32, c.clock.Period), slices.Repeat([]float32{1}, c.window)
	c.reset()
	return c
}

// Set changes the settings.
func (c *Compressor) Set(s CompressorSettings) {
	c.settings = s
	c.settings.Ratio, c.settings.Knee = dsp.Clamp(s.Ratio, 1, 100), max(s.Knee, 0)
}

// Process applies the compressor to a block.
func (c *Compressor) Process(left, right []float32) { c.process(c, left, right) }

// Reduction returns the gain reduction in dB, 0 or more.
func (c *Compressor) Reduction() float64 { return max(0, -dsp.Decibels(float64(c.gain.Target))) }

func (c *Compressor) tick() float32 {
	s := c.settings
	if s != c.applied {
		c.apply(s)
	}
	const maxRatio = 1.3 // of the make-up gain from one tick to the next
	makeup := c.curve.makeup
	if last := c.makeup.Target; last > 0 {
		makeup = dsp.Clamp(makeup, last/maxRatio, last*maxRatio)
	}
	c.makeup.Aim(makeup, c.clock.Period)
	c.envelope, c.offset = dsp.Flush(c.envelope), dsp.Flush(c.offset)
	return engaged(s.Ratio > 1 || s.Makeup != 0)
}

func (c *Compressor) apply(s CompressorSettings) {
	// The detector is converted to the new settings, so that it reads the same input level.
	level := float32(dsp.Gain(c.Level()))
	c.applied, c.curve = s, newCurve(s)
	if s.RMS {
		level *= level
	}
	c.envelope = level
	if s.Feedback {
		c.envelope = c.curve.steadyState(level)
	}
	c.curveGain = c.curve.gain(c.envelope)
	c.offset = c.gain.Target - c.curveGain
	step := float64(c.window) / c.rate
	attack, release := dsp.Lag(step, s.Attack), dsp.Lag(step, s.Release)
	if s.Feedback {
		// The loop multiplies each step by the ratio. Solving it implicitly
		// keeps a fast detector from overshooting.
		attack, release = attack/(1+attack*(s.Ratio-1)), release/(1+release*(s.Ratio-1))
	}
	c.attack, c.release = float32(attack), float32(release)
}

func (c *Compressor) reset() {
	c.measured, c.envelope, c.curveGain, c.offset = 0, 0, 1, 0
	c.gain.Jump(1)
}

func (c *Compressor) run(buf dsp.Stereo) {
	phase, gains := c.clock.Phase%c.window, c.gains[:len(buf[0])]
	for at := 0; at < len(buf[0]); {
		n := min(c.window-phase, len(buf[0])-at)
		c.measure(buf[0][at:at+n], buf[1][at:at+n])
		dsp.Scale(gains[at:at+n], c.ones, c.gain.From(phase))
		at, phase = at+n, phase+n
		if phase == c.window {
			c.updateGain()
			phase = 0
		}
	}
	dsp.Scale(gains, gains, c.makeup.From(c.clock.Phase))
	dsp.Multiply(buf[0], buf[0], gains)
	dsp.Multiply(buf[1], buf[1], gains)
}

func (c *Compressor) measure(left, right []float32) {
	right = right[:len(left)]
	if c.applied.RMS {
		sum := c.measured
		for i, l := range left {
			sum += l*l + right[i]*right[i]
		}
		c.measured = sum
		return
	}
	// Without its sign bit a float orders as an integer, which needs no branch.
	peak := math.Float32bits(c.measured) << 1
	for i, l := range left {
		peak = max(peak, math.Float32bits(l)<<1, math.Float32bits(right[i])<<1)
	}
	c.measured = math.Float32frombits(peak >> 1)
}

// updateGain updates the detector at the end of a window, and starts the ramp to the new gain.
func (c *Compressor) updateGain() {
	input, gain := c.measured, c.curveGain
	c.measured = 0
	if c.applied.RMS {
		input, gain = input/float32(2*c.window), gain*gain
	}
	level := input
	if c.applied.Feedback {
		level *= gain
	}
	if before := c.envelope; level <= before {
		c.envelope += c.release * (level - before)
	} else {
		c.envelope += c.attack * (level - before)
		if c.applied.Feedback { // a sudden loud sound must not push the loop past its steady state
			c.envelope = min(c.envelope, max(before, c.curve.steadyState(input)))
		}
	}
	const offsetDecay = 15.0 / 16 // per window: a time constant of 5 ms
	c.curveGain, c.offset = c.curve.gain(c.envelope), c.offset*offsetDecay
	c.gain.Aim(dsp.Clamp(c.curveGain+c.offset, c.curveGain/16, 1), c.window)
}

// Level returns the input level that the detector reads, in dBFS. It is -200
// while the compressor is off.
func (c *Compressor) Level() float64 {
	level := dsp.Decibels(float64(c.envelope))
	if c.applied.RMS && c.envelope > 0 {
		level /= 2
	}
	if c.applied.Feedback {
		level -= dsp.Decibels(float64(c.curveGain))
	}
	return level
}
