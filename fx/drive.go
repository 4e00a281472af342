package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// Drive is an overdrive. To keep aliasing low it oversamples to 176 kHz or more,
// and uses first-order antiderivative anti-aliasing.
type Drive struct {
	bypass
	amount      float64
	gain, trim  dsp.Ramp
	factor      int // of oversampling
	up, down    dsp.Filter
	dcBlocker   dsp.Filter
	oversampled dsp.Stereo
	last        [2]float64 // the previous input to the curve
}

const (
	driveRate    = 176400 // Hz, at least
	driveNominal = 0.12   // the amplitude that keeps its level at any drive
)

// NewDrive returns a bypassed overdrive.
func NewDrive(rate float64) *Drive {
	const bandwidth, dcCorner = 17000, 8 // Hz
	d := &Drive{bypass: newBypass(rate), factor: int(math.Ceil(driveRate / rate))}
	d.up = dsp.SteepLowpass(min(bandwidth, 0.4*rate), rate*float64(d.factor))
	d.down = d.up
	d.dcBlocker = dsp.NewFilter(dsp.Highpass(dcCorner, dsp.Butterworth, rate))
	d.oversampled = dsp.NewStereo(d.clock.Period * d.factor)
	return d
}

// Set gives the amount, from 0 (bypassed) to 1 (40 dB of gain).
func (d *Drive) Set(amount float64) { d.amount = dsp.Clamp(amount, 0, 1) }

// Process applies the overdrive to a block.
func (d *Drive) Process(left, right []float32) { d.process(d, left, right) }

func (d *Drive) tick() float32 {
	if d.amount > 0 {
		const maxRatio = 1.3 // of the gain from one tick to the next
		gain := math.Pow(10, 2*d.amount)
		if last := float64(d.gain.Target); !d.blend.Holds(0) {
			gain = dsp.Clamp(gain, last/maxRatio, last*maxRatio)
		} else {
			d.gain, d.trim = dsp.Ramp{}, dsp.Ramp{}
		}
		d.gain.Aim(float32(gain), d.clock.Period)
		d.trim.Aim(float32(driveNominal/clip(gain*driveNominal)), d.clock.Period)
	} else {
		d.gain.Jump(d.gain.Target)
		d.trim.Jump(d.trim.Target)
	}
	return engaged(d.amount > 0)
}

func (d *Drive) reset() {
	d.up.Reset()
	d.down.Reset()
	d.dcBlocker.Reset()
	d.last = [2]float64{}
}

func (d *Drive) run(buf dsp.Stereo) {
	oversampled := d.oversampled.Cut(0, len(buf[0])*d.factor)
	for c, side := range buf {
		dsp.Scale(side, side, d.gain.From(d.clock.Phase))
		clear(oversampled[c])
		for i, x := range side {
			oversampled[c][i*d.factor] = x * float32(d.factor)
		}
	}
	d.up.ProcessStereo(oversampled, oversampled)
	for c, side := range oversampled {
		d.last[c] = shape(side, d.last[c])
	}
	d.down.ProcessStereo(oversampled, oversampled)
	for c, side := range buf {
		for i := range side {
			side[i] = oversampled[c][i*d.factor]
		}
		dsp.Scale(side, side, d.trim.From(d.clock.Phase))
	}
	d.dcBlocker.ProcessStereo(buf, buf)
}

// shape replaces each sample by the mean of clip between the previous input and this one.
// It returns the last input.
func shape(buf []float32, last float64) float64 {
	const shortest = 1e-6 // a step below which the quotient loses its precision
	area := clipArea(last)
	for i, sample := range buf {
		x := float64(sample)
		next := clipArea(x)
		if step := x - last; math.Abs(step) > shortest {
			buf[i] = float32((next - area) / step)
		} else {
			buf[i] = float32(clip((x + last) / 2))
		}
		last, area = x, next
	}
	return last
}

// clip is Schetzen's soft clipper: linear to 1/3, a parabola to 2/3, then flat.
func clip(x float64) float64 {
	a := math.Abs(x)
	if a <= 1.0/3 {
		return 2 * x
	}
	bend := max(2-3*a, 0)
	return math.Copysign(1-bend*bend/3, x)
}

// clipArea is the integral of clip from 0.
func clipArea(x float64) float64 {
	switch a := math.Abs(x); {
	case a <= 1.0/3:
		return a * a
	case a < 2.0/3:
		bend := 2 - 3*a
		return a + (bend*bend*bend-7)*(1.0/27)
	default:
		return a - 7.0/27
	}
}
