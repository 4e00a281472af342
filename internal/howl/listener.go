package howl

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/window"

	"stringphone/internal/dsp"
)

const (
	listenLength = 4 * hop // 43 ms
	listenBins   = listenLength / 2
	hannPower    = 3.0 / 16 * listenLength * listenLength // of a signal of power 1, over half the bins
	// Shares of each new hop in the running means: 120 ms and 15 ms.
	slowly, quickly = 0.09, 0.5
)

// Powers, with full scale at 1.
const (
	tinyPower    = 1e-12 // keeps ratios finite and numbers normal
	audible      = 3e-8  // -75 dBFS
	loudestVoice = 0.125 // -9 dBFS: a steady sound above this is taken for a howl
)

// band holds running means at one frequency.
type band struct {
	mic, played             float64 // power, quickly
	slowMic                 float64
	slowPlayed              [speakers]float64
	cross                   [speakers]complex128 // slowly
	probedMic, probedPlayed float64              // power, at the probe's pace
	reference               float64              // the ratio of those two, when it was marked
}

// listener compares the spectra of the output and of the microphone, as the
// canceller leaves it.
type listener struct {
	fft         *dsp.FFT
	bands       [listenBins]band
	taper, time [listenLength]float32
	mic         dsp.Complex
	out         [speakers]dsp.Complex

	level, output float64 // power of the microphone and of the loudspeakers
	coherence     float64 // the share of the microphone that keeps step with the output
	novelty       float64 // the share that neither had a moment ago
	probed        float64 // power of the microphone, at the probe's pace

	reference float64 // probed over output, when it was marked
	pace      float64 // the share of each hop in the probe's running means
	reach     float64 // the most of the output's power that can still be in the microphone
}

func newListener() *listener {
	l := &listener{pace: quickly, fft: dsp.NewFFT(listenLength), mic: dsp.NewComplex(listenBins)}
	for s := range l.out {
		l.out[s] = dsp.NewComplex(listenBins)
	}
	for i, w := range window.NewValues(window.Hann, listenLength+1)[:listenLength] { // periodic
		l.taper[i] = float32(w)
	}
	return l
}

func (l *listener) transform(out dsp.Complex, h *history, end int64) {
	h.read(l.time[:], end)
	dsp.Multiply(l.time[:], l.time[:], l.taper[:])
	l.fft.Forward(out, l.time[:])
}

// hear takes in the hop that ends at index end.
func (l *listener) hear(mic *history, played [speakers]*history, end int64) {
	const (
		tiny = tinyPower * hannPower / listenBins
		jump = 4 // in power
	)
	l.transform(l.mic, mic, end)
	for s, h := range played {
		l.transform(l.out[s], h, end)
	}
	var probed, now, fresh, quick, slow, output, inStep float64
	for k := range l.bands {
		b, heard := &l.bands[k], bin(l.mic, k)
		p := power(heard) + tiny
		if now += p; p > jump*max(b.slowMic, l.reach*b.played, l.reach*(b.slowPlayed[0]+b.slowPlayed[1])) {
			fresh += p
		}
		b.mic += quickly * (p - b.mic)
		b.slowMic += slowly * (p - b.slowMic)
		var both, explained float64
		for s := range speakers {
			sent := bin(l.out[s], k)
			out := power(sent) + tiny
			b.slowPlayed[s] += slowly * (out - b.slowPlayed[s])
			b.cross[s] += slowly * (heard*cmplx.Conj(sent) + tiny*tiny - b.cross[s])
			both, explained = both+out, max(explained, power(b.cross[s])/b.slowPlayed[s])
		}
		b.played += quickly * (both - b.played)
		b.probedMic += l.pace * (p - b.probedMic)
		b.probedPlayed += l.pace * (both - b.probedPlayed)
		probed += b.probedMic
		quick, slow, output, inStep = quick+b.mic, slow+b.slowMic, output+b.played, inStep+explained
	}
	l.probed = probed / hannPower
	l.level, l.output, l.coherence, l.novelty = quick/hannPower, output/hannPower, inStep/slow, fresh/now
}

// attune sets how to listen, given the share of the microphone that the canceller
// leaves. What it leaves is small and restless, and so is averaged for longer.
func (l *listener) attune(cancelling bool, left float64) {
	const calmly, margin = 0.15, 2.4
	l.pace, l.reach = quickly, 1
	if cancelling {
		l.pace, l.reach = calmly, min(1, margin*left)
	}
}

// mark remembers how the microphone stands to the output.
func (l *listener) mark() {
	for k := range l.bands {
		l.bands[k].reference = l.bands[k].probedMic / l.bands[k].probedPlayed
	}
	l.reference = l.probed / l.output
}

// rise is how many dB the microphone has gained on the output since the mark,
// at the frequencies where it is loud or over all, whichever is more.
func (l *listener) rise() float64 {
	const most, faint = 10, 1e-3 // power ratio; share of the whole
	var sum, weight float64
	for k := range l.bands {
		if b := &l.bands[k]; b.probedMic > faint*hannPower*l.probed {
			sum += b.probedMic * decibels(max(1.0/most, min(b.probedMic/(b.probedPlayed*b.reference), most)))
			weight += b.probedMic
		}
	}
	return max(sum/weight, decibels(l.probed/l.output/l.reference))
}

func bin(c dsp.Complex, k int) complex128 { return complex128(complex(c.Re[k], c.Im[k])) }

func power(c complex128) float64 { return real(c)*real(c) + imag(c)*imag(c) }

func decibels(powerRatio float64) float64 { return 10 * math.Log10(powerRatio) }
