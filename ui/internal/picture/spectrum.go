package picture

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"

	"stringphone/internal/telemetry"
	"stringphone/ui/internal/look"
)

const (
	spectrumPoints = 192
	spectrumFloor  = -90.0 // dBFS
	spectrumTop    = -6.0  // dBFS
)

// spectrum is the voice's level in dBFS, over the same octaves as the formant envelope.
type spectrum struct {
	levels   []float64
	hadInput bool // there has been a voice
	fft      *fourier.FFT
	window   []float64
	samples  []float64
	bins     []complex128
}

func newSpectrum() spectrum {
	return spectrum{
		levels:  slices.Repeat([]float64{spectrumFloor}, spectrumPoints),
		fft:     fourier.NewFFT(telemetry.ScopeFrames),
		window:  window.Hann(slices.Repeat([]float64{1}, telemetry.ScopeFrames)),
		samples: make([]float64, telemetry.ScopeFrames),
	}
}

// frequencyAt returns the frequency at a share of the way across the picture.
func frequencyAt(x float64) float64 {
	low, high := telemetry.BandFrequency(0), telemetry.BandFrequency(telemetry.EnvelopeBands-1)
	return low * math.Pow(high/low, x)
}

func (s *spectrum) fall(decibels float64) {
	const faster = 3 // times a meter's fall, to follow speech
	for i, level := range s.levels {
		s.levels[i] = max(level-faster*decibels, spectrumFloor)
	}
}

func (s *spectrum) visible() bool { return slices.Max(s.levels) > spectrumFloor }

// analyse raises each level to that of the scope's spectrum, where that is higher.
func (s *spectrum) analyse(scope *[telemetry.ScopeFrames]float32, rate int) {
	const fullScale = telemetry.ScopeFrames / 4 // the bin of a sine at 0 dBFS under a Hann window
	s.hadInput = true
	for i, x := range scope {
		s.samples[i] = float64(x) * s.window[i] / fullScale
	}
	s.bins = s.fft.Coefficients(s.bins, s.samples)
	binAt := func(point float64) float64 {
		return min(frequencyAt(point/(spectrumPoints-1))*telemetry.ScopeFrames/float64(rate), float64(len(s.bins)-2))
	}
	for i := range s.levels {
		whole, part := math.Modf(binAt(float64(i)))
		peak := cmplx.Abs(s.bins[int(whole)])*(1-part) + cmplx.Abs(s.bins[int(whole)+1])*part
		for bin := math.Ceil(binAt(float64(i) - 0.5)); bin < binAt(float64(i)+0.5); bin++ {
			peak = max(peak, cmplx.Abs(s.bins[int(bin)]))
		}
		s.levels[i] = max(s.levels[i], decibels(float32(peak)))
	}
}

// Formant draws the voice's spectrum with the formant filter's envelope over it.
func (f *Feed) Formant(p *look.Pen, b look.Box) {
	for _, line := range []mark{{100, "100"}, {300, "300"}, {1000, "1k"}, {3000, "3k Hz"}} {
		x := b.At(float32(math.Log(line.value/frequencyAt(0))/math.Log(frequencyAt(1)/frequencyAt(0))), 0).X
		p.Fill(look.Box{X: x, Y: b.Y, W: 1, H: b.H}, 0, look.Grid)
		caption(p, look.Box{X: x - 2, Y: b.Y, W: 48}, line.text, faint())
	}
	if !f.spectrum.hadInput {
		placeholder(p, b, "Your vowel appears here")
		return
	}
	height := func(level float64) float64 { return (level - spectrumFloor) / (spectrumTop - spectrumFloor) }
	voice := look.Trace(spectrumPoints, func(x float64) float64 {
		return height(f.spectrum.levels[int(x*(spectrumPoints-1)+0.5)])
	})
	// The envelope is a gain, not a level, so it is shifted until its peak meets the voice's.
	const resting = -36 // dBFS
	offset := max(slices.Max(f.spectrum.levels), resting) - float64(slices.Max(f.Envelope[:]))
	envelope := look.Trace(telemetry.EnvelopeBands, func(x float64) float64 {
		return height(float64(f.Envelope[int(x*(telemetry.EnvelopeBands-1)+0.5)]) + offset)
	})
	p.Plot(b,
		look.Curve{Points: voice, Fill: look.Voice.Alpha(0.45)},
		look.Curve{Points: envelope, Stroke: look.Faint.Or(f.value("formant.mix") > 0, look.Bright)})
}
