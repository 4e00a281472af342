package howl

import (
	"math"

	"stringphone/internal/dsp"
)

const (
	// workRate is about the rate at which the guard works, whatever the device's.
	workRate = 24000 // Hz
	// passBand is the part of the spectrum in which the conversions are flat, and so echo can be cancelled.
	passBand = 0.35 // of the working rate
	// halfTaps is the delay of each conversion, in samples at the working rate.
	halfTaps = 12
	// lookAhead is how far ahead the echo must be predicted to undo both delays.
	lookAhead = 2 * halfTaps
	// historyLength holds the longest block of a device, with room to spare.
	historyLength = 1 << 14
)

// history is the latest part of a signal, by its index since the start.
type history struct {
	samples [historyLength]float32
	count   int64
}

func (h *history) push(x float32) {
	h.samples[h.count&(historyLength-1)] = x
	h.count++
}

// read fills out with the samples before index end. What is yet to come reads as 0.
func (h *history) read(out []float32, end int64) {
	start := end - int64(len(out))
	known := max(0, min(end, h.count)-start)
	n := copy(out[:known], h.samples[start&(historyLength-1):])
	copy(out[n:known], h.samples[:])
	clear(out[known:])
}

// lowPass returns a windowed sinc for converting by a whole factor.
func lowPass(factor int) []float32 {
	const cutoff = 0.46 // of the working rate
	half := halfTaps * factor
	taps := make([]float32, 2*half)
	for i := range taps {
		t, sinc := float64(i-half), 2*cutoff/float64(factor)
		if t != 0 {
			sinc = math.Sin(2*math.Pi*cutoff*t/float64(factor)) / (math.Pi * t)
		}
		taps[i] = float32(sinc * (0.5 + 0.5*math.Cos(math.Pi*t/float64(half))))
	}
	return taps
}

// interpolators deals a low-pass out to the samples between two at the working rate.
func interpolators(taps []float32, factor int) [][]float32 {
	phases := make([][]float32, factor)
	for i, tap := range taps {
		phases[i%factor] = append(phases[i%factor], float32(factor)*tap)
	}
	return phases
}

// delayLine keeps its latest samples in one piece, the newest first.
type delayLine struct {
	twice []float32
	at    int
}

func newDelayLine(length int) delayLine { return delayLine{twice: make([]float32, 2*length)} }

func (d *delayLine) push(x float32) {
	length := len(d.twice) / 2
	d.at--
	if d.at < 0 {
		d.at = length - 1
	}
	d.twice[d.at], d.twice[d.at+length] = x, x
}

func (d *delayLine) filter(taps []float32) float32 { return dsp.Dot(taps, d.twice[d.at:]) }

// signal brings one channel down to the working rate.
type signal struct {
	line delayLine
	// filtered is the low band, for the canceller. aliased is every factor-th
	// sample as it is, so that the spectra hold the power of the whole band.
	filtered, aliased history
}

// push takes a sample at the device's rate, and keeps it if one is due at the working rate.
func (s *signal) push(x float32, taps []float32, due bool) {
	s.line.push(x)
	if due {
		s.filtered.push(s.line.filter(taps))
		s.aliased.push(x)
	}
}

// negligible is far below hearing, and far enough above the denormal numbers
// that products of it are too.
const negligible = 1e-9

// bounded keeps NaN, Inf and denormal numbers out of the guard's state.
func bounded(x float32) float32 {
	const limit = 4
	if !(x > negligible || x < -negligible) { // NaN too
		return 0
	}
	return max(-limit, min(x, limit))
}
