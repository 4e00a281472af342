package howl

import (
	"math"

	"gonum.org/v1/gonum/dsp/window"

	"stringphone/internal/dsp"
)

const (
	windowLength = 4 * hop // 43 ms
	windowBins   = windowLength / 2

	tinyPower = 1e-14 // keeps ratios finite and numbers normal
)

// spectrum is the power at each frequency, with full scale at 1.
type spectrum [windowBins]float32

// spectra holds the power spectra that the detectors work from. They have no phase.
type spectra struct {
	// The microphone, what the canceller leaves of it, and the mean of the loudspeakers.
	mic, residual, played                spectrum
	micPower, residualPower, playedPower float32  // their sums
	meanMic, meanResidual                spectrum // over about 0.2 s
	flux                                 float32  // the spectral flux of mic in the latest hop, from 0 to 1
	noiseFloor                           float32  // power of the microphone at its quietest

	fft         *dsp.FFT
	taper, time [windowLength]float32
	bins        dsp.Complex
}

func newSpectra() *spectra {
	const hannPower = 3.0 / 16 * windowLength * windowLength // of a signal of power 1, over half the bins
	s := &spectra{fft: dsp.NewFFT(windowLength), bins: dsp.NewComplex(windowBins), noiseFloor: 1}
	for i, w := range window.NewValues(window.Hann, windowLength+1)[:windowLength] { // periodic
		s.taper[i] = float32(w / math.Sqrt(hannPower))
	}
	return s
}

// update takes in the hop that ends at index end. It takes the output from lag samples
// earlier, since the device's blocks delay the echo by at least that.
func (s *spectra) update(end, lag int64, mic, residual, left, right *history) {
	const (
		memory                    = 0.06       // the share of a hop in the means
		floorRise                 = 1.007      // in a hop: 3 dB a second
		lowestFloor, highestFloor = 3e-8, 1e-5 // -75 and -50 dBFS
	)
	before := s.mic
	s.micPower = s.follow(&s.mic, end-halfTaps, mic) // the residual lags by the conversion's delay
	s.flux = distance(&s.mic, &before, 1)
	s.residualPower = s.follow(&s.residual, end, residual)
	s.playedPower = s.follow(&s.played, end-lag, left, right)
	dsp.Crossfade(s.meanMic[:], s.mic[:], dsp.Flat(memory))
	dsp.Crossfade(s.meanResidual[:], s.residual[:], dsp.Flat(memory))
	s.noiseFloor = max(lowestFloor, min(s.noiseFloor*floorRise, s.micPower, s.residualPower, highestFloor))
}

// follow moves a spectrum halfway to the latest of some channels, and returns its sum.
func (s *spectra) follow(power *spectrum, end int64, channels ...*history) (total float32) {
	var latest spectrum
	for _, channel := range channels {
		channel.read(s.time[:], end)
		dsp.Multiply(s.time[:], s.time[:], s.taper[:])
		s.fft.Forward(s.bins, s.time[:])
		dsp.MultiplyAdd(latest[:], s.bins.Re, s.bins.Re)
		dsp.MultiplyAdd(latest[:], s.bins.Im, s.bins.Im)
	}
	weight := 0.5 / float32(len(channels))
	for k, p := range &latest {
		power[k] = power[k]/2 + weight*p + tinyPower
		total += power[k]
	}
	return total
}

// erle is the echo return loss enhancement: the microphone's power over the residual's.
func (s *spectra) erle() float32 { return s.micPower / s.residualPower }

// quiet reports whether the microphone holds nothing but its own noise.
func (s *spectra) quiet() bool { return s.micPower < 4*s.noiseFloor }

// saturating reports whether the microphone or the output is so loud that something in the loop must be limiting it.
func (s *spectra) saturating() bool {
	const loudMic, loudOutput = 0.1, 0.25 // -10 and -6 dBFS
	return s.micPower > loudMic || s.playedPower > loudOutput
}

func sum(x []float32) (total float32) {
	for _, v := range x {
		total += v
	}
	return total
}

func decibels(powerRatio float32) float64 { return 10 * math.Log10(float64(powerRatio)) }
