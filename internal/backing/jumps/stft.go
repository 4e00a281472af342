package jumps

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"

	"stringphone/internal/dsp"
)

// filterBank sums the power spectrum of a window into groups of bins.
type filterBank struct {
	fft      *fourier.FFT
	window   []float64
	windowed []float64
	bins     []complex128
	group    []int // of each bin; negative for none
}

func newFilterBank(l geometry, size int, group func(hz float64) int) *filterBank {
	b := &filterBank{
		fft: fourier.NewFFT(size), window: window.NewValues(window.Hann, size),
		windowed: make([]float64, size), bins: make([]complex128, size/2+1), group: make([]int, size/2+1),
	}
	for i := range b.window {
		b.window[i] *= 2 / float64(size)
	}
	b.group[0] = -1
	for i := 1; i < len(b.group); i++ {
		b.group[i] = group(float64(i) * float64(l.rate) / float64(l.decimation*size))
	}
	return b
}

// measure adds the power of each bin of the windowed samples to its group.
func (b *filterBank) measure(samples []float32, groups []float32) {
	for i, w := range b.window {
		b.windowed[i] = w * float64(samples[i])
	}
	for i, c := range b.fft.Coefficients(b.bins, b.windowed) {
		if g := b.group[i]; g >= 0 && g < len(groups) {
			groups[g] += float32(real(c)*real(c) + imag(c)*imag(c))
		}
	}
}

// bandOf returns the index of the mel band that holds a frequency, which may be out of range.
func bandOf(hz float64) int {
	const knee = 500 // Hz, where the bands' spacing turns from linear to logarithmic
	mel := func(f float64) float64 { return math.Log1p(f / knee) }
	return int(math.Floor(bandCount * (mel(hz) - mel(lowestBand)) / (mel(highestBand) - mel(lowestBand))))
}

func noteOf(hz float64) int { return int(math.Round(dsp.KeyOf(hz))) - lowestNote }

// stft computes the spectra of a stream of mono sound, one long hop at a time.
type stft struct {
	spectra
	short, long *filterBank
	recent      []float32 // one long window, decimated
}

func newSTFT(l geometry, hops int) *stft {
	e := &stft{
		spectra: spectra{geometry: l},
		short:   newFilterBank(l, 2*l.hop, bandOf),
		long:    newFilterBank(l, 2*l.hop*longFactor, noteOf),
		recent:  make([]float32, 2*l.hop*longFactor),
	}
	e.peak, e.power = make([]float32, 0, hops), make([]float32, 0, hops)
	e.bands, e.notes = make([][bandCount]float32, 0, hops), make([][noteCount]float32, 0, hops/longFactor)
	return e
}

// push decimates one long hop of frames into recent.
func (e *stft) push(mono []float32) {
	half := len(e.recent) / 2
	copy(e.recent, e.recent[half:])
	for i := range half {
		var sum float32
		for _, x := range mono[i*e.decimation : (i+1)*e.decimation] {
			sum += x
		}
		// A plain mean aliases, but it does so equally in bars that sound the same.
		e.recent[half+i] = sum / float32(e.decimation)
	}
}

// analyse pushes one long hop of frames, and appends its spectra, peaks and powers.
func (e *stft) analyse(mono []float32) {
	e.push(mono)
	e.notes = append(e.notes, [noteCount]float32{})
	e.long.measure(e.recent, e.notes[len(e.notes)-1][:])
	for i := range longFactor {
		e.bands = append(e.bands, [bandCount]float32{})
		e.short.measure(e.recent[(longFactor+i-1)*e.hop:], e.bands[len(e.bands)-1][:])
		peak, energy := dsp.Measure(mono[i*e.hopFrames() : (i+1)*e.hopFrames()])
		e.peak, e.power = append(e.peak, peak), append(e.power, energy/float32(e.hopFrames()))
	}
}
