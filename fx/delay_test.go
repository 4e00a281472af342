package fx

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/testrig/sigtest"
)

// pip is 40 ms of a sine under a Hann window.
func pip(rate, hz float64) sigtest.Signal {
	return sigtest.Make(rate, 0.04, func(t float64) float64 {
		return 0.05 * math.Sin(2*math.Pi*hz*t) * (1 - math.Cos(2*math.Pi*t/0.04))
	})
}

func echoes(s DelaySettings, in sigtest.Signal, seconds float64) (left, right sigtest.Signal) {
	d := NewDelay(in.Rate)
	d.Set(s)
	return through(d, sigtest.Silence(in.Rate, 0.05).Then(in, sigtest.Silence(in.Rate, seconds)))
}

func TestEchoesComeOnTimeAndDarken(t *testing.T) {
	for _, rate := range []float64{22050, 48000} {
		for hz, loss := range map[float64]float64{300: -6.4, 4000: -18.5} {
			in := pip(rate, hz)
			out, _ := echoes(DelaySettings{Mix: 1, Time: 0.2, Feedback: 0.5, Tone: 1000}, in, 0.5)
			near(t, "the time of the first echo", out.Onset()-in.Onset(), 0.25, 1.5/rate)
			first, second := out.Cut(0.24, 0.3).Level(), out.Cut(0.44, 0.5).Level()
			near(t, fmt.Sprintf("the loss of a repeat at %g Hz", hz), second-first, loss, 1)
		}
	}
}

func TestPingPongAlternates(t *testing.T) {
	left, right := echoes(DelaySettings{1, 0.1, 0.7, 20000, true}, pip(rate, 500), 0.4)
	for i := range 4 {
		from := 0.14 + 0.1*float64(i)
		lead := left.Cut(from, from+0.06).Level() - right.Cut(from, from+0.06).Level()
		if i%2 == 1 {
			lead = -lead
		}
		if !(lead > 40) {
			t.Errorf("echo %d leads on its own side by %.0f dB", i+1, lead)
		}
	}
}

func TestFullFeedbackNeitherRunsAwayNorLasts(t *testing.T) {
	d := NewDelay(rate)
	d.Set(DelaySettings{Mix: 1, Time: shortestDelay, Feedback: 1, Tone: 20000})
	out, _ := through(d, sigtest.Sine(rate, 2, 1000, 1))
	if !(out.Peak() < 2.5) {
		t.Errorf("a full-scale tone builds up to %g", out.Peak())
	}
	out, _ = through(d, sigtest.Silence(rate, 12))
	if d.Ringing() || out.Cut(11.9, 12).Peak() != 0 {
		t.Errorf("%.0f dBFS is left", out.Cut(11.9, 12).Level())
	}
}

func TestAMovingTimeBringsNoOldEchoBack(t *testing.T) {
	d := NewDelay(rate)
	out, _ := moved(d, pip(rate, 500).Then(sigtest.Silence(rate, 2)), func(seconds float64) {
		time := 0.1
		if seconds > 0.3 {
			time = 1 + 0.9*math.Sin(40*seconds)
		}
		d.Set(DelaySettings{Mix: 1, Time: time, Tone: 3000})
	})
	if late := out.Cut(0.3, 2).Peak(); late != 0 || d.Ringing() || out.Peak() < 0.05 {
		t.Errorf("%g of %g came back", late, out.Peak())
	}
}

func TestEffectsSwitchInAndOutWithoutAClick(t *testing.T) {
	filter, equalizer, chorus, delay := NewFilter(rate), NewEqualizer(rate), NewChorus(rate), NewDelay(rate)
	for p, set := range map[processor]func(on float64){
		filter:    func(on float64) { filter.Set(FilterSettings{FilterMode(on) * FilterHighpass, 400, 0.5, true, 1}) },
		equalizer: func(on float64) { equalizer.Set(EqualizerSettings{12 * on, -12 * on, 12 * on, 300}) },
		chorus:    func(on float64) { chorus.Set(ChorusSettings{on, 2, 1}) },
		delay:     func(on float64) { delay.Set(DelaySettings{on, 0.0513, 0.5, 3000, true}) },
	} {
		in := sigtest.Sine(rate, 1.2, 233, 0.1)
		out, _ := moved(p, in, func(seconds float64) { set(float64(int(seconds*4) % 2)) })
		if click := out.Click(); click > 2e-4 { // a step of the sine's height would give 0.02
			t.Errorf("%T clicks: %.5f", p, click)
		}
		if slices.Equal(out.Cut(0.9, 1).X, in.Cut(0.9, 1).X) || !slices.Equal(out.Cut(1.1, 1.2).X, in.Cut(1.1, 1.2).X) {
			t.Errorf("%T is not in while it is on, or not out after it", p)
		}
	}
}

func TestChorusWidensAndKeepsLevelAndBass(t *testing.T) {
	for _, mix := range []float64{0.5, 1} {
		c := NewChorus(rate)
		c.Set(ChorusSettings{Mix: mix, Rate: 1, Depth: 0.5})
		left, right := through(c, sigtest.Noise(rate, 1, -20))
		near(t, "the level", left.Level(), -20, 1)
		shared := dsp.Dot(left.X, right.X) / dsp.Energy(left.X)
		near(t, "the correlation of left and right", float64(shared), 1-mix, 0.1)
		near(t, "the gain of the bass", gainAt(c, rate, 30), 0, 3)
	}
}

func TestChorusDetunesByItsDepthAtAnyRate(t *testing.T) {
	for _, hz := range []float64{0.5, 2, 8} {
		c := NewChorus(rate)
		c.Set(ChorusSettings{Mix: 1, Rate: hz, Depth: 1})
		steepest := 0.0
		moved(c, sigtest.Silence(rate, 1/hz), func(float64) { steepest = max(steepest, float64(c.delays[0][0].Step)) })
		near(t, "the most detuning in cents", 1200*math.Log2(1+steepest), 25, 0.5)
	}
}
