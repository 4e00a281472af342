package analysis

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/testrig/sigtest"
)

// analyzer runs the whole analysis as the engine does.
type analyzer struct {
	input    *Input
	formants *FormantTracker
	pitch    *PitchTracker
	settings FormantSettings
	gate     InputSettings
	changes  int // of the gate
}

func newAnalyzer(rate float64) *analyzer {
	settings := FormantSettings{Order: 30, Sharpness: 0.5}
	gate := InputSettings{Highpass: 40, Gate: -58}
	return &analyzer{NewInput(rate), NewFormantTracker(rate), NewPitchTracker(rate), settings, gate, 0}
}

func (a *analyzer) process(s sigtest.Signal) sigtest.Signal {
	n, out := dsp.TickFrames(s.Rate), s.Times(0)
	level := make([]float32, n)
	for at := 0; at+n <= len(s.X); at += n {
		open, wave := a.input.Open(), out.X[at:at+n]
		a.input.Tick(a.gate)
		a.formants.Tick(a.input.Active(), a.settings)
		if a.input.Active() && at/n%4 == 0 {
			a.pitch.Update()
		}
		a.input.Filter(wave, level, s.X[at:at+n])
		a.input.Gate(wave, level, slices.Clone(s.X[at:at+n]))
		a.formants.Write(wave)
		a.pitch.Write(wave)
		if open != a.input.Open() {
			a.changes++
		}
	}
	return out
}

// peak returns the frequency at which the filter is strongest within a band.
func (a *analyzer) peak(low, high float64) float64 {
	best := low
	for hz := low; hz < high; hz += 5 {
		if a.formants.Response(hz) > a.formants.Response(best) {
			best = hz
		}
	}
	return best
}

const rate = 48000

func TestGateKeepsTheStartOfAWordAndDoesNotChatter(t *testing.T) {
	a := newAnalyzer(rate)
	room := a.process(sigtest.Noise(rate, 1, -66))
	if room.Peak() != 0 {
		t.Errorf("room noise passes at %g", room.Peak())
	}
	word := sigtest.Noise(rate, 0.1, -40)
	lost := word.Cut(0.001, 0.005).Level() - a.process(word).Cut(0.001, 0.005).Level()
	if lost > 0.5 {
		t.Errorf("the start of a word loses %.1f dB", lost)
	}
	a.process(sigtest.Make(rate, 2, func(t float64) float64 { // a low note that wavers about the threshold
		return dsp.Gain(-55+2*math.Sin(2*math.Pi*5*t)) * math.Sin(2*math.Pi*80*t)
	}))
	a.process(sigtest.Noise(rate, 0.5, -66))
	if a.changes != 2 {
		t.Errorf("the gate opened and closed %d times, want 2", a.changes)
	}
}

func TestPitchIsWithinTenCents(t *testing.T) {
	var worst float64
	for _, rate := range []float64{22050, 44100, 96000} {
		for hz := 70.0; hz <= 1000; hz *= 1.0687 {
			for _, vowel := range [][2]float64{sigtest.Ah, sigtest.Ee, sigtest.Oo} {
				a := newAnalyzer(rate)
				a.process(sigtest.Vowel(rate, 0.12, hz, vowel, -25))
				cents := math.Abs(1200 * math.Log2(a.pitch.Hz/hz))
				worst = max(worst, cents)
				if !(cents < 10) || a.pitch.Noisiness > 0.2 {
					t.Errorf("%.1f Hz, %v at %g Hz: found %.1f Hz, noisiness %.2f",
						hz, vowel, rate, a.pitch.Hz, a.pitch.Noisiness)
				}
			}
		}
	}
	t.Logf("worst error: %.2f cents", worst)
}

func TestPitchHoldsThroughHissAndSilence(t *testing.T) {
	a := newAnalyzer(rate)
	a.process(sigtest.Vowel(rate, 0.2, 220, sigtest.Ah, -25).Then(sigtest.Noise(rate, 1, -25)))
	noisiness, hiss := a.pitch.Noisiness, a.formants.Sibilance()
	a.process(sigtest.Silence(rate, 0.5))
	if math.Abs(a.pitch.Hz-220) > 1.5 || noisiness < 0.6 || hiss < 0.9 {
		t.Errorf("pitch %.1f Hz, noisiness %.2f, hiss %.2f", a.pitch.Hz, noisiness, hiss)
	}
}

func TestVowelsDifferInOpennessAndBrightness(t *testing.T) {
	for _, hz := range []float64{110, 240} {
		var open, bright [3]float64
		for i, vowel := range [][2]float64{sigtest.Ah, sigtest.Ee, sigtest.Oo} {
			a := newAnalyzer(rate)
			a.process(sigtest.Vowel(rate, 0.2, hz, vowel, -25))
			open[i], bright[i] = a.formants.Openness(), a.formants.Brightness()
		}
		if open[0] < 0.7 || open[1] > 0.3 || open[2] > 0.3 || bright[0] < bright[2]+0.15 {
			t.Errorf("ah, ee, oo at %g Hz: openness %.2f, brightness %.2f", hz, open, bright)
		}
	}
}

func TestTrackerFindsShiftsFreezesAndHoldsAFormant(t *testing.T) {
	for _, rate := range []float64{22050, 44100, 48000, 96000} {
		a := newAnalyzer(rate)
		expect := func(what string, want float64) {
			t.Helper()
			if got := a.peak(want*0.6, want*1.5); math.Abs(got/want-1) > 0.05 {
				t.Errorf("at %g Hz, %s: the formant is at %g Hz, want %g", rate, what, got, want)
			}
		}
		a.settings.Hold = 3
		a.process(sigtest.Vowel(rate, 0.3, 100, sigtest.Ee, -20))
		expect("sung", 2290)
		a.process(sigtest.Silence(rate, 0.03).Then(sigtest.Noise(rate, 0.1, -40), sigtest.Silence(rate, 0.5)))
		expect("after a final consonant", 2290)
		a.settings.Freeze = true
		a.process(sigtest.Vowel(rate, 0.3, 100, sigtest.Ah, -20))
		expect("frozen", 2290)
		for _, shift := range []float64{-12, -5, 4, 12} {
			a.settings.Shift = shift
			a.process(sigtest.Silence(rate, 0.02))
			if want := 2290 * math.Exp2(shift/12); want < 3200 {
				expect("frozen and shifted", want)
			}
		}
	}
}

func TestSharpnessNarrowsThePeaks(t *testing.T) {
	contrast := func(sharpness float64) float64 {
		a := newAnalyzer(rate)
		a.settings.Sharpness = sharpness
		a.process(sigtest.Vowel(rate, 0.2, 90, sigtest.Ee, -20))
		return a.formants.Response(2290) - a.formants.Response(1800)
	}
	if blunt, sharp := contrast(0), contrast(1); sharp < blunt+6 {
		t.Errorf("the peak stands %.1f dB high when blunt and %.1f dB when sharp", blunt, sharp)
	}
}
