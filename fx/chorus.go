package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// ChorusSettings shape a Chorus.
type ChorusSettings struct {
	Mix   float64 `param:"chorus.mix"`   // 0 (bypassed) to 1 (the copies alone)
	Rate  float64 `param:"chorus.rate"`  // Hz, 0.01 to 10
	Depth float64 `param:"chorus.depth"` // 0 to 1, which detunes the copies by up to 25 cents
}

// Chorus adds two copies to each side, whose delays swing a quarter of a cycle apart.
// The bass passes around it, so that a low note neither wavers nor cancels in mono.
type Chorus struct {
	bypass
	settings         ChorusSettings
	phase            float64        // of the swing, in cycles
	swing            dsp.Ramp       // its amplitude in seconds
	delays           [2][2]dsp.Ramp // frames, by side and copy
	dryGain, wetGain dsp.Ramp

	crossover    dsp.Filter
	lines        [2]dsp.Ring
	bass, copies dsp.Stereo
}

// chorusDelays are the copies' mean delays in seconds, left then right. Less the
// widest swing, each is still longer than a control period.
var chorusDelays = [2][2]float64{{0.0101, 0.0193}, {0.0127, 0.0167}}

const widestSwing = 0.005 // s

// NewChorus returns a bypassed chorus.
func NewChorus(rate float64) *Chorus {
	const crossover, longest = 120, 0.02 + widestSwing // Hz, s
	c := &Chorus{bypass: newBypass(rate), crossover: dsp.NewFilter(dsp.OnePole(crossover, rate))}
	c.lines = [2]dsp.Ring{dsp.NewRing(int(longest * rate)), dsp.NewRing(int(longest * rate))}
	c.bass, c.copies = dsp.NewStereo(c.clock.Period), dsp.NewStereo(c.clock.Period)
	return c
}

// Set changes the settings.
func (c *Chorus) Set(s ChorusSettings) {
	c.settings = ChorusSettings{dsp.Clamp(s.Mix, 0, 1), dsp.Clamp(s.Rate, 0.01, 10), dsp.Clamp(s.Depth, 0, 1)}
}

// Process applies the chorus to a block.
func (c *Chorus) Process(left, right []float32) { c.process(c, left, right) }

func (c *Chorus) reset() {
	c.swing, c.delays = dsp.Ramp{}, [2][2]dsp.Ramp{}
	c.crossover.Reset()
	c.lines[0].Clear()
	c.lines[1].Clear()
}

func (c *Chorus) tick() float32 {
	const mostDetune = 0.0145 // the change of delay per unit of time that makes 25 cents
	s, frames := c.settings, c.clock.Period
	if s.Mix == 0 && c.blend.Target == 0 {
		return 0
	}
	// The mix keeps the power equal, since the dry sound and the two copies are uncorrelated.
	wet, dry := math.Sincos(s.Mix * math.Pi / 2)
	c.dryGain.Approach(float32(dsp.Flush(dry)), slew, frames)
	c.wetGain.Approach(float32(wet/math.Sqrt2), slew, frames)

	// A change of swing bends the pitch as the swing itself does, so it is held to the same limit.
	swing := s.Depth * min(mostDetune/(2*math.Pi*s.Rate), widestSwing)
	c.swing.Approach(float32(swing), float32(mostDetune*c.period()), frames)
	// While a wide swing shrinks to suit a faster rate, the rate waits for it.
	hz := min(s.Rate, mostDetune/(2*math.Pi*float64(c.swing.Target)))
	c.phase = math.Mod(c.phase+hz*c.period(), 1)
	sin, cos := math.Sincos(2 * math.Pi * c.phase)
	for side, positions := range [2][2]float64{{sin, cos}, {-sin, -cos}} {
		for i, position := range positions {
			seconds := chorusDelays[side][i] + position*float64(c.swing.Target)
			c.delays[side][i].Aim(float32(seconds*c.rate), frames)
		}
	}
	return engaged(s.Mix > 0)
}

func (c *Chorus) run(buf dsp.Stereo) {
	n, phase := len(buf[0]), c.clock.Phase
	bass, copies := c.bass.Cut(0, n), c.copies.Cut(0, n)
	c.crossover.ProcessStereo(bass, buf)
	for side, x := range buf {
		clear(copies[side])
		for i := range c.delays[side] {
			addMovingTap(copies[side], &c.lines[side], c.delays[side][i].Slope, phase, 0)
		}
		dsp.Accumulate(x, bass[side], dsp.Flat(-1))
		// The line's input fades in with the effect, or the copies would start with a step.
		dsp.Scale(c.lines[side].Next(n), x, c.blend.From(phase))
		c.lines[side].Advance(n)
		dsp.Scale(x, x, c.dryGain.From(phase))
		dsp.Accumulate(x, copies[side], c.wetGain.From(phase))
		dsp.Accumulate(x, bass[side], dsp.Flat(1))
	}
}

// addMovingTap adds a line's past to dst, by Catmull-Rom interpolation. The delay is
// in frames across the control period, and dst starts at the given phase of that period.
// written is how many of the frames that belong to dst are in the line already.
func addMovingTap(dst []float32, line *dsp.Ring, delay dsp.Slope, phase, written int) {
	for i := range dst {
		frames := delay.At(phase + i)
		whole := int(frames)
		t, x := frames-float32(whole), line.Past(written+whole+2-i, 4)
		older, old, young, younger := x[0], x[1], x[2], x[3]
		cubic := 3*(young-old) + older - younger
		square := 2*younger - 5*young + 4*old - older
		dst[i] += young + 0.5*t*(old-younger+t*(square+t*cubic))
	}
}
