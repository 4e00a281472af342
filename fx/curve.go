package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// curve is a compressor's static curve. Its levels are in octaves of amplitude (6.02 dB each).
type curve struct {
	threshold, knee float32
	slope           float32 // gain per octave above the threshold
	octaves         float32 // of amplitude per octave of the detector's reading: 1 for peak, 0.5 for power
	start           float32 // where the knee begins, in the detector's unit
	makeup          float32
}

func newCurve(s CompressorSettings) curve {
	const dBPerOctave = 20 * math.Ln2 / math.Ln10
	c := curve{
		threshold: float32(s.Threshold / dBPerOctave), knee: float32(s.Knee / dBPerOctave),
		slope: float32(1/s.Ratio - 1), octaves: 1, makeup: float32(dsp.Gain(s.Makeup)),
	}
	if s.Feedback {
		c.slope = float32(1 - s.Ratio)
	}
	if s.RMS {
		c.octaves = 0.5
	}
	c.start = exp2((c.threshold - c.knee/2) / c.octaves)
	return c
}

// above returns how far a detector reading lies past the start of the knee.
func (c *curve) above(reading float32) float32 {
	return log2(reading)*c.octaves - c.threshold + c.knee/2
}

// gain returns the amplitude gain for a detector reading.
func (c *curve) gain(reading float32) float32 {
	if reading <= c.start {
		return 1
	}
	over := c.above(reading)
	if over < c.knee && c.knee > 0 {
		return exp2(c.slope * over * over / (2 * c.knee))
	}
	return exp2(c.slope * (over - c.knee/2))
}

// steadyState returns the detector's reading at which the feedback topology settles for a steady input.
func (c *curve) steadyState(input float32) float32 {
	if input <= c.start || c.slope == 0 {
		return input
	}
	in := c.above(input)
	out := (in - c.slope*c.knee/2) / (1 - c.slope)
	if out < c.knee && c.knee > 0 {
		out = 2 * in / (1 + float32(math.Sqrt(float64(1-2*c.slope*in/c.knee))))
	}
	return c.start * exp2(out/c.octaves)
}

// log2 is a fast approximation, within 1e-5 for any normal positive x.
func log2(x float32) float32 {
	const rootHalf = 0x3f3504f3 // the bits of √½
	bits := math.Float32bits(x)
	exponent := int32(bits-rootHalf) >> 23
	m := math.Float32frombits(bits - uint32(exponent)<<23) // √½ to √2
	t := (m - 1) / (m + 1)
	return float32(exponent) + t*(2/math.Ln2)*(1+t*t*(1.0/3+t*t*0.2))
}

// exp2 is a fast approximation, within 5e-5 of its value, down to 2^-100.
func exp2(x float32) float32 {
	const lowest = 100
	x = dsp.Clamp(x, -lowest, lowest)
	whole := int32(x+lowest+0.5) - lowest
	t := (x - float32(whole)) * math.Ln2
	return math.Float32frombits(uint32(whole+127)<<23) * (1 + t + t*t*(0.5+t*(1.0/6+t*(1.0/24))))
}
