package analysis

import (
	"math"

	"stringphone/internal/dsp"
)

const (
	frameTime = 0.025 // s
	frameFall = 0.003 // s: the window peaks this long before the present

	// Pre-emphasis flattens a voice's slope of 6 dB an octave above this corner.
	// The models' own sound has that slope, so there is no de-emphasis.
	emphasisCorner = 200 // Hz
)

// spectrum describes the power spectrum of one analysis frame.
type spectrum struct {
	lags      [dsp.MaxOrder + 1]float64 // autocorrelation of the pre-emphasised low band
	order     int                       // the last lag that was measured
	low, high float64                   // power below and above dsp.FormantEdge
}

// frameAnalyzer measures the latest 25 ms of the voice, at about 12 kHz.
type frameAnalyzer struct {
	rate              float64 // after decimation
	emphasis          float64
	lowpass, highpass dsp.Filter
	low, high         decimator
	window            []float32
	band, frame       []float32
}

func newFrameAnalyzer(rate float64) frameAnalyzer {
	hop := dsp.Hop(rate)
	f := frameAnalyzer{rate: rate / float64(hop), lowpass: dsp.SteepLowpass(dsp.FormantEdge*1.05, rate)}
	f.emphasis = math.Exp(-2 * math.Pi * emphasisCorner / f.rate)
	high := dsp.Highpass(dsp.FormantEdge, dsp.Butterworth, rate)
	f.highpass = dsp.NewFilter(high, high)
	size := int(frameTime*f.rate) &^ 7
	fall := frameFall * f.rate
	rise := float64(size) - fall
	f.window = make([]float32, size)
	for i := range f.window {
		if t := float64(i) + 0.5; t < rise {
			f.window[i] = float32(0.5 - 0.5*math.Cos(math.Pi*t/rise))
		} else {
			f.window[i] = float32(math.Cos(math.Pi / 2 * (t - rise) / fall))
		}
	}
	f.low, f.high = newDecimator(size+1, hop), newDecimator(size, hop)
	f.band, f.frame = make([]float32, dsp.MaxTick), make([]float32, size+2*dsp.MaxOrder)
	return f
}

// write takes a span of the voice, and writes its low band to low.
func (f *frameAnalyzer) write(low, wave []float32) {
	f.lowpass.Process(low, wave)
	f.low.add(low)
	high := f.band[:len(wave)]
	f.highpass.Process(high, wave)
	f.high.add(high) // aliased, which leaves its power as it is
}

// measure fills s from the latest frame, up to the given lag.
func (f *frameAnalyzer) measure(s *spectrum, order int) {
	frame, low := f.frame[:len(f.window)], f.low.recent()
	dsp.Multiply(frame, f.high.recent(), f.window)
	s.high = float64(dsp.Energy(frame))
	dsp.Multiply(frame, low[1:], f.window)
	s.low = float64(dsp.Energy(frame))

	dsp.Combine(frame, low, 1, []float32{float32(-f.emphasis), 1})
	dsp.Multiply(frame, frame, f.window)
	const group = 32 // the vector kernel computes this many lags at once
	var lags [dsp.MaxOrder + group]float32
	dsp.Combine(lags[:(order/group+1)*group], f.frame, 1, frame) // f.frame ends in zeros
	s.order = order
	for i := range order + 1 {
		s.lags[i] = float64(lags[i])
	}
}

// add adds another spectrum, times a weight.
func (s *spectrum) add(old *spectrum, weight float64) {
	if old.order < s.order {
		return // a sum with missing lags would not be a valid autocorrelation
	}
	for i := range s.order + 1 {
		s.lags[i] += weight * old.lags[i]
	}
	s.low += weight * old.low
	s.high += weight * old.high
}
