//go:build unix

package jacktest

import (
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"

	"stringphone/internal/file/soundfile"
	"stringphone/internal/testrig/sigtest"
)

// Read reads a sound file as mono at Rate.
func Read(path string) ([]float32, error) {
	file, err := soundfile.OpenAt(path, Rate)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	samples := make([]float32, file.Frames())
	n, err := file.Read(samples)
	return samples[:n], err
}

// Write writes a mono sound file at Rate.
func Write(path string, samples []float32) error {
	file, err := soundfile.Create(path, Rate, 1, soundfile.F32)
	if err != nil {
		return err
	}
	_ = file.Write(samples) // Commit repeats the error
	return file.Commit()
}

// Noise is white noise at an RMS level in dBFS, the same every time.
func Noise(seconds, level float64) []float32 { return sigtest.Noise(Rate, seconds, level).X }

// Level is the RMS in dBFS, and −200 for silence.
func Level(samples []float32) float64 { return sigtest.Signal{X: samples, Rate: Rate}.Level() }

// Pitch is the frequency in Hz of the lowest spectral peak above 40 Hz that is
// within 20 dB of the strongest, to the nearest bin. It is 0 for silence.
func Pitch(samples []float32) float64 {
	const lowest, within, reach = 40.0, 0.1, 1.2 // Hz; amplitude; ratio of frequencies
	x := make([]float64, len(samples))
	for i := range x {
		x[i] = float64(samples[i])
	}
	binHz := Rate / float64(len(x))
	first := int(lowest / binHz)
	var spectrum []float64
	for _, c := range fourier.NewFFT(len(x)).Coefficients(nil, window.Hann(x)) {
		spectrum = append(spectrum, cmplx.Abs(c))
	}
	strongest := slices.Max(spectrum[first:])
	for i := first; i < len(spectrum); i++ {
		if spectrum[i] > within*strongest {
			near := spectrum[i:min(int(reach*float64(i))+1, len(spectrum))]
			return float64(i+slices.Index(near, slices.Max(near))) * binHz
		}
	}
	return 0
}
