package fx

import (
	"math"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

// measuredTruePeak returns a signal's peak in dBTP. It oversamples 12 times through a
// Lanczos kernel, so that it shares neither its points nor its window with the limiter.
func measuredTruePeak(s sigtest.Signal) float64 {
	const points, reach = 12, 14
	sinc := func(x float64) float64 { return math.Sin(math.Pi*x) / (math.Pi * x) }
	peak := s.Peak()
	for point := 1.0; point < points; point++ {
		var taps [2 * reach]float64
		for j := range taps {
			x := float64(j-reach+1) - point/points
			taps[j] = sinc(x) * sinc(x/reach)
		}
		for at := range len(s.X) - len(taps) {
			var sum float64
			for j, tap := range taps {
				sum += tap * float64(s.X[at+j])
			}
			peak = max(peak, math.Abs(sum))
		}
	}
	return 20 * math.Log10(peak)
}

func TestLimiterHoldsTruePeaksAtEveryRate(t *testing.T) {
	for _, rate := range []float64{22050, 44100, 48000, 96000, 192000} {
		const seconds = 0.06
		for name, loud := range map[string]sigtest.Signal{
			"noise": sigtest.Noise(rate, seconds, 6),
			// Every sample is under the ceiling, and the wave between them is 3 dB higher.
			"a quarter of the rate": sigtest.Make(rate, seconds, func(t float64) float64 {
				return 1.2 * math.Sin(math.Pi/2*rate*t+math.Pi/4)
			}),
			"a square wave": sigtest.Make(rate, seconds, func(t float64) float64 {
				return math.Copysign(0.88, math.Sin(2*math.Pi*997*t))
			}),
			"a sweep": sigtest.Make(rate, seconds, func(t float64) float64 {
				return 4 * math.Sin(0.45*math.Pi*rate*t*t/seconds)
			}),
		} {
			gap := sigtest.Silence(rate, 0.005)
			out, _ := through(NewLimiter(rate), gap.Then(loud, gap))
			if peak := measuredTruePeak(out); peak > -1 || peak < -1.5 {
				t.Errorf("%s at %g Hz peaks at %.2f dBTP", name, rate, peak)
			}
		}
	}
}

func TestLimiterDelaysByTheLatencyThatItReports(t *testing.T) {
	for _, rate := range []float64{22050, 44100, 192000} {
		for _, amplitude := range []float32{0.1, 4} {
			click, l := sigtest.Silence(rate, 0.01), NewLimiter(rate)
			click.X[10] = amplitude
			out, _ := through(l, click)
			if l.Latency() != int(rate/1000) || out.X[10+l.Latency()] < min(amplitude, 0.8) {
				t.Errorf("at %g Hz a click of %g is not %d frames late", rate, amplitude, l.Latency())
			}
		}
	}
}
