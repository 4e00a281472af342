// Package sigtest makes and measures signals for tests. Times are in seconds
// and levels in dBFS.
package sigtest

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Signal is one channel of sound.
type Signal struct {
	X    []float32
	Rate float64
}

// Hz returns a MIDI key's pitch in equal temperament.
func Hz(key float64) float64 { return 440 * math.Exp2((key-69)/12) }

// Make samples a function of time.
func Make(rate, seconds float64, at func(t float64) float64) Signal {
	s := Signal{make([]float32, int(seconds*rate)), rate}
	for i := range s.X {
		s.X[i] = float32(at(float64(i) / rate))
	}
	return s
}

// Silence returns zeros.
func Silence(rate, seconds float64) Signal { return Signal{make([]float32, int(seconds*rate)), rate} }

// Sine returns a sine wave of a peak amplitude.
func Sine(rate, seconds, hz, amplitude float64) Signal {
	return Make(rate, seconds, func(t float64) float64 { return amplitude * math.Sin(2*math.Pi*hz*t) })
}

// Noise returns seeded white noise at an RMS level.
func Noise(rate, seconds, level float64) Signal {
	random := rand.New(rand.NewPCG(1, 2))
	return Make(rate, seconds, func(float64) float64 { return random.NormFloat64() * math.Pow(10, level/20) })
}

// The first two formants of three vowels, in Hz.
var (
	Ah = [2]float64{730, 1090}
	Ee = [2]float64{270, 2290}
	Oo = [2]float64{300, 800}
)

// Vowel returns a sung vowel of constant pitch, at an RMS level.
func Vowel(rate, seconds, hz float64, formants [2]float64, level float64) Signal {
	const bandwidth, highest = 110, 5000 // Hz
	s := Silence(rate, seconds)
	for f := hz; f < highest; f += hz {
		z := complex(hz/f, 0)
		for _, formant := range formants {
			z /= complex(1-f*f/(formant*formant), f*bandwidth/(formant*formant))
		}
		turn := cmplx.Rect(1, 2*math.Pi*f/rate)
		for i := range s.X {
			s.X[i] += float32(imag(z))
			z *= turn
		}
	}
	return s.Times(math.Pow(10, (level-s.Level())/20))
}

// Times returns a copy multiplied by a gain.
func (s Signal) Times(gain float64) Signal {
	scaled := Signal{make([]float32, len(s.X)), s.Rate}
	for i, x := range s.X {
		scaled.X[i] = x * float32(gain)
	}
	return scaled
}

// Then returns the signal followed by others.
func (s Signal) Then(others ...Signal) Signal {
	s = s.Times(1)
	for _, other := range others {
		s.X = append(s.X, other.X...)
	}
	return s
}

// Cut returns the part between two times.
func (s Signal) Cut(from, to float64) Signal {
	return Signal{s.X[int(from*s.Rate):min(int(to*s.Rate), len(s.X))], s.Rate}
}

// Level returns the RMS level.
func (s Signal) Level() float64 {
	var sum float64
	for _, x := range s.X {
		sum += float64(x) * float64(x)
	}
	return 10 * math.Log10(sum/float64(max(len(s.X), 1))+1e-20)
}

// Peak returns the largest magnitude, or NaN if any sample is.
func (s Signal) Peak() (peak float64) {
	for _, x := range s.X {
		peak = max(peak, math.Abs(float64(x)))
	}
	return peak
}

// Onset returns the time at which the signal first passes -80 dBFS.
func (s Signal) Onset() float64 {
	for i, x := range s.X {
		if math.Abs(float64(x)) > 1e-4 {
			return float64(i) / s.Rate
		}
	}
	return math.Inf(1)
}

// phasor returns the complex amplitude at a frequency, under a squared Hann window.
func (s Signal) phasor(hz float64) complex128 {
	var sum complex128
	z, turn := complex(1, 0), cmplx.Rect(1, -2*math.Pi*hz/s.Rate)
	w, sweep := complex(1, 0), cmplx.Rect(1, 2*math.Pi/float64(len(s.X)))
	for _, x := range s.X {
		sum += z * complex(float64(x)*(1-real(w))*(1-real(w)), 0)
		z, w = z*turn, w*sweep
	}
	return sum * complex(2/(1.5*float64(len(s.X))), 0)
}

// Partial returns the peak level of the sinusoid at a frequency.
func (s Signal) Partial(hz float64) float64 { return 20 * math.Log10(cmplx.Abs(s.phasor(hz))+1e-10) }

// Cents returns the offset in cents of the partial near a frequency, from its phase advance. It is
// infinite unless that partial is within 40 dB of the signal's level, and above -100 dBFS.
func (s Signal) Cents(hz float64) float64 {
	if s.Partial(hz) < max(s.Level()-40, -100) {
		return math.Inf(1)
	}
	lag := len(s.X) / 8
	early, late := Signal{s.X[:len(s.X)-lag], s.Rate}, Signal{s.X[lag:], s.Rate}
	radians := 2 * math.Pi * float64(lag) / s.Rate
	drift := cmplx.Phase(late.phasor(hz) / early.phasor(hz) * cmplx.Rect(1, -hz*radians))
	return 1200 * math.Log2(1+drift/radians/hz)
}

// T60 returns the decay time of the partial at a frequency, from the two halves.
func (s Signal) T60(hz float64) float64 {
	half := len(s.X) / 2
	fall := Signal{s.X[:half], s.Rate}.Partial(hz) - Signal{s.X[half : 2*half], s.Rate}.Partial(hz)
	return 60 * float64(half) / s.Rate / fall
}

// Band returns the mean level of the spectrum between two frequencies.
func (s Signal) Band(low, high float64) float64 { return s.Bands(low, high)[0] }

// Bands returns the mean level of the spectrum between each frequency and the next.
func (s Signal) Bands(edges ...float64) (levels []float64) {
	x := make([]float64, 2<<bits.Len(uint(len(s.X))))
	for i, v := range s.X {
		x[i] = float64(v) * (1 - math.Cos(2*math.Pi*float64(i)/float64(len(s.X)))) * 2 / float64(len(s.X))
	}
	perHz := float64(len(x)) / s.Rate
	spectrum := fourier.NewFFT(len(x)).Coefficients(nil, x)
	for i, high := range edges[1:] {
		bins := spectrum[int(edges[i]*perHz):int(high*perHz)]
		var sum float64
		for _, bin := range bins {
			sum += real(bin * cmplx.Conj(bin))
		}
		levels = append(levels, 10*math.Log10(sum/float64(len(bins))+1e-30))
	}
	return levels
}

// Click returns the largest fourth difference, over 16: the peak of what lies
// in the top octaves. A step of height h gives 0.19·h, and a low tone nothing.
func (s Signal) Click() (peak float64) {
	for i := 4; i < len(s.X); i++ {
		x := s.X[i-4 : i+1]
		peak = max(peak, math.Abs(float64(x[0]-4*x[1]+6*x[2]-4*x[3]+x[4]))/16)
	}
	return peak
}
