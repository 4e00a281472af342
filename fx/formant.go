package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// Formant is an all-pole filter with the shape of a mouth. It keeps the power
// that leaves it close to the power that enters.
type Formant struct {
	bypass
	mix        float64
	vowel      Vowel
	reflection [dsp.MaxOrder]float64

	lowpass, highpass dsp.Filter
	dryLowpass        dsp.Filter
	lattice           *dsp.Lattice
	dryBands, high    dsp.Stereo

	lowGain, highGain dsp.Ramp
	wet               dsp.Ramp
	match             dsp.Ramp // the gain that makes the output power equal the input power
	in, out           powerMeter
	matchLag          float32
}

// powerMeter sums energy over a control period, and smooths it between them.
type powerMeter struct{ sum, smooth float32 }

func (p *powerMeter) tick(lag float32) {
	p.smooth = dsp.Flush(dsp.Lerp(p.smooth, p.sum, lag))
	p.sum = 0
}

const (
	matchTime = 0.1 // s: slow enough to keep a syllable's envelope
	maxMatch  = 16  // the largest boost or cut, as an amplitude
)

// NewFormant returns a bypassed formant filter.
func NewFormant(rate float64) *Formant {
	f := &Formant{bypass: newBypass(rate), lattice: dsp.NewLattice(dsp.Hop(rate))}
	// A Linkwitz–Riley pair: the bands add up to the input's own magnitude.
	low := dsp.Lowpass(dsp.FormantEdge, dsp.Butterworth, rate)
	high := dsp.Highpass(dsp.FormantEdge, dsp.Butterworth, rate)
	f.lowpass, f.highpass = dsp.NewFilter(low, low), dsp.NewFilter(high, high)
	f.dryLowpass = f.lowpass
	f.dryBands, f.high = dsp.NewStereo(f.clock.Period), dsp.NewStereo(f.clock.Period)
	f.matchLag = float32(dsp.Lag(f.period(), matchTime))
	return f
}

// Set gives the mix, from 0 (bypassed) to 1, and the vowel, which is copied.
func (f *Formant) Set(mix float64, vowel Vowel) {
	f.mix, f.vowel = dsp.Clamp(mix, 0, 1), vowel
	if vowel.Low == 0 && vowel.High == 0 {
		f.vowel.Low, f.vowel.High = 1, 1
	}
	f.vowel.Reflection = f.reflection[:copy(f.reflection[:], vowel.Reflection)]
	for i, k := range f.vowel.Reflection {
		f.reflection[i] = dsp.Clamp(k, -1, 1)
	}
}

// Process applies the filter to a block.
func (f *Formant) Process(left, right []float32) { f.process(f, left, right) }

func (f *Formant) tick() float32 {
	if f.mix == 0 && f.blend.Target == 0 {
		return 0
	}
	if f.in.sum == 0 && f.out.sum < dsp.Tiny*dsp.Tiny {
		f.lattice.Reset()
	}
	frames := f.clock.Period
	f.lattice.Aim(f.vowel.Reflection, frames)
	f.lowGain.Aim(float32(f.vowel.Low), frames)
	f.highGain.Aim(float32(f.vowel.High), frames)
	f.wet.Approach(float32(f.mix), slew, frames)

	f.in.tick(f.matchLag)
	f.out.tick(f.matchLag)
	match := f.match.Target
	if f.out.smooth > 0 {
		match = float32(math.Sqrt(float64(f.in.smooth / f.out.smooth)))
	} else if match == 0 {
		match = 1
	}
	f.match.Aim(dsp.Clamp(match, 1.0/maxMatch, maxMatch), frames)
	return engaged(f.mix > 0)
}

func (f *Formant) reset() {
	f.lattice.Reset()
	f.lowpass.Reset()
	f.dryLowpass.Reset()
	f.highpass.Reset()
	f.in, f.out = powerMeter{}, powerMeter{}
}

func (f *Formant) run(buf dsp.Stereo) {
	n, phase := len(buf[0]), f.clock.Phase
	dryBands, high := f.dryBands.Cut(0, n), f.high.Cut(0, n)
	f.in.sum += energy(buf)
	f.highpass.ProcessStereo(high, buf)
	// The dry part goes through the same crossover, so that it is in phase with the wet part.
	mixed := !f.wet.Holds(1)
	if mixed {
		f.dryLowpass.ProcessStereo(dryBands, buf)
	} else {
		f.dryLowpass.Reset()
	}
	for c := range buf {
		dsp.Scale(buf[c], buf[c], f.lowGain.From(phase))
	}
	f.lattice.Process(buf, phase)
	f.lowpass.ProcessStereo(buf, buf) // after the lattice, whose moving coefficients make images near 12 kHz
	for c := range buf {
		dsp.Accumulate(buf[c], high[c], f.highGain.From(phase))
		f.out.sum += dsp.Energy(buf[c])
		dsp.Scale(buf[c], buf[c], f.match.From(phase))
		if mixed {
			dsp.Accumulate(dryBands[c], high[c], dsp.Flat(1))
			dsp.Crossfade(buf[c], dryBands[c], f.wet.From(phase).Complement())
		}
	}
}
