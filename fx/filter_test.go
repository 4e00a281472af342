package fx

import (
	"fmt"
	"math"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/testrig/sigtest"
)

// gainAt returns an effect's steady gain in dB for a sine.
func gainAt(p processor, rate, hz float64) float64 {
	out, _ := through(p, sigtest.Sine(rate, 0.4, hz, 0.1))
	return out.Cut(0.2, 0.4).Partial(hz) + 20
}

// moved plays a signal through an effect, and calls set with the time before every few frames.
func moved(p processor, in sigtest.Signal, set func(seconds float64)) (left, right sigtest.Signal) {
	const block = 32
	left, right = in.Times(1), in.Times(1)
	for at := 0; at < len(in.X); at += block {
		set(float64(at) / in.Rate)
		end := min(at+block, len(in.X))
		p.Process(left.X[at:end], right.X[at:end])
	}
	return left, right
}

func TestFilterHasItsCornersAndSlopes(t *testing.T) {
	for _, rate := range []float64{44100, 96000} {
		for _, c := range []struct {
			mode     FilterMode
			steep    bool
			hz, want float64
		}{
			{FilterLowpass, false, 50, 0}, {FilterLowpass, false, 400, -3}, {FilterLowpass, false, 1600, -24.1},
			{FilterLowpass, true, 1600, -48.2},
			{FilterHighpass, false, 100, -24.1}, {FilterHighpass, true, 100, -48.2}, {FilterHighpass, false, 5000, 0},
			{FilterBandpass, false, 400, 0}, {FilterBandpass, false, 1600, -9},
			{FilterNotch, false, 5000, 0}, {FilterNotch, false, 410, -29.1},
			{FilterOff, false, 1600, 0},
		} {
			f := NewFilter(rate)
			f.Set(FilterSettings{Mode: c.mode, Cutoff: 400, Steep: c.steep, Mix: 1})
			near(t, fmt.Sprintf("the gain for %+v", c), gainAt(f, rate, c.hz), c.want, 0.3)
		}
		f := NewFilter(rate)
		f.Set(FilterSettings{Mode: FilterLowpass, Cutoff: 2000, Resonance: 1, Mix: 1})
		near(t, "the peak over the pass band", gainAt(f, rate, 2000)-gainAt(f, rate, 100), 23, 0.2)
	}
}

func TestFilterStaysBoundedHoweverItIsMoved(t *testing.T) {
	for _, rate := range []float64{22050, 48000, 192000} {
		for _, jumpsPerSecond := range []float64{20, 190, 2000} {
			f, random, last := NewFilter(rate), dsp.Noise(1), -1
			in := sigtest.Noise(rate, 0.5, -20)
			out, _ := moved(f, in, func(seconds float64) {
				if jump := int(seconds * jumpsPerSecond); jump != last {
					last = jump
					mode := FilterLowpass + FilterMode(2*(random.Next()+1))
					f.Set(FilterSettings{mode, float64(jump%2) * highestCutoff, 1, random.Next() > 0, 1})
				}
			})
			if gain := dsp.Decibels(out.Peak() / in.Peak()); !(gain < 17) {
				t.Errorf("at %g Hz, %g jumps a second raise the peak by %.0f dB", rate, jumpsPerSecond, gain)
			}
		}
	}
}

func TestASweptFilterDoesNotZip(t *testing.T) {
	f := NewFilter(rate)
	out, _ := moved(f, sigtest.Sine(rate, 1, 300, 0.1), func(seconds float64) {
		cutoff := 1200 * math.Exp2(2*math.Sin(2*math.Pi*5*seconds))
		f.Set(FilterSettings{Mode: FilterLowpass, Cutoff: cutoff, Resonance: 0.8, Mix: 1})
	})
	// Steps at the control rate would put sidebands at its multiples.
	const sideband = 300 + 8*rate/128
	if zip := out.Band(sideband-50, sideband+50) - out.Band(250, 350); zip > -90 {
		t.Errorf("the sidebands lie at %.0f dB", zip)
	}
}

func TestEqualizerMovesItsOwnBands(t *testing.T) {
	for _, rate := range []float64{44100, 96000} {
		for _, dB := range []float64{-12, 12} {
			for settings, shares := range map[EqualizerSettings]map[float64]float64{
				{Low: dB, Frequency: 1000}:  {40: 1, 200: 0.5, 2000: 0},
				{Mid: dB, Frequency: 800}:   {40: 0, 400: 0.5, 800: 1, 1600: 0.5, 16000: 0},
				{High: dB, Frequency: 1000}: {300: 0, 3000: 0.5, 16000: 1},
			} {
				for hz, share := range shares {
					e := NewEqualizer(rate)
					e.Set(settings)
					near(t, fmt.Sprintf("the gain of %+v at %g Hz", settings, hz), gainAt(e, rate, hz), share*dB, 0.3)
				}
			}
		}
	}
}
