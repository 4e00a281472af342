package fx

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

const rate = 48000

type processor interface{ Process(left, right []float32) }

func through(p processor, in sigtest.Signal) (left, right sigtest.Signal) {
	left, right = in.Times(1), in.Times(1)
	p.Process(left.X, right.X)
	return left, right
}

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.3f, want %.3f ± %g", what, got, want, within)
	}
}

func TestBypassedEffectsLeaveEverySampleAlone(t *testing.T) {
	in := sigtest.Noise(rate, 0.1, -12)
	for _, p := range []processor{
		NewBody(rate), NewFormant(rate), NewDrive(rate), NewWah(rate), NewCompressor(rate), NewReverb(rate),
		NewFilter(rate), NewEqualizer(rate), NewChorus(rate), NewDelay(rate), NewSpace(rate),
	} {
		out, _ := through(p, in)
		if !slices.Equal(out.X, in.X) {
			t.Errorf("%T changed the signal", p)
		}
	}
}

func constant(seconds, dB float64) sigtest.Signal {
	return sigtest.Make(rate, seconds, func(float64) float64 { return math.Pow(10, dB/20) })
}

func compress(s CompressorSettings, in sigtest.Signal) sigtest.Signal {
	c := NewCompressor(rate)
	c.Set(s)
	out, _ := through(c, in)
	return out
}

func TestCompressorFollowsItsCurve(t *testing.T) {
	for form := range 4 {
		s := CompressorSettings{Threshold: -20, Ratio: 4, Makeup: 3, Attack: 0.002, Release: 0.05}
		s.RMS, s.Feedback = form&1 != 0, form&2 != 0
		for in, want := range map[float64]float64{-40: -37, -20: -17, -8: -14, 0: -12} {
			near(t, "the output level", compress(s, constant(0.5, in)).Cut(0.4, 0.5).Level(), want, 0.02)
		}
	}
	soft := CompressorSettings{Threshold: -20, Ratio: 4, Knee: 12, Attack: 0.002, Release: 0.05}
	near(t, "the middle of the knee", compress(soft, constant(0.5, -20)).Cut(0.4, 0.5).Level(), -20-0.75*12/8, 0.02)
}

func TestCompressorKeepsItsTimeConstants(t *testing.T) {
	s := CompressorSettings{Threshold: -60, Ratio: 2, Attack: 0.05, Release: 0.2}
	out := compress(s, constant(1, 0).Then(constant(1, -50)))
	// At 2:1 the gain is the root of the threshold over the detector.
	detector := func(at, in float64) float64 { return 1e-3 * math.Pow(10, (in-out.Cut(at, at+0.0002).Level())/10) }
	near(t, "the detector after one attack time", detector(0.05, 0), 1-1/math.E, 0.01)
	near(t, "the detector after one release time", detector(1.2, -50), 1/math.E, 0.01)
}

func TestFeedbackCompressorDoesNotOvershoot(t *testing.T) {
	for _, rms := range []bool{false, true} {
		s := CompressorSettings{Threshold: -40, Ratio: 20, Knee: 6, Attack: 0.0001, Release: 0.005}
		s.RMS, s.Feedback = rms, true
		out := compress(s, constant(0.3, 0))
		for i := 1; i < len(out.X); i++ {
			if out.X[i] > out.X[i-1]*1.002 {
				t.Fatalf("rms %v: the gain rises again at frame %d", rms, i)
			}
		}
		near(t, "the settled level", out.Cut(0.2, 0.3).Level(), -38, 0.5)
	}
}

func impulseResponse(rate float64, s ReverbSettings, seconds float64) (left, right sigtest.Signal) {
	r, in := NewReverb(rate), sigtest.Silence(rate, seconds)
	r.Set(s)
	in.X[0] = 1
	return through(r, in)
}

func TestReverbDecaysAsSet(t *testing.T) {
	for _, rate := range []float64{44100, 96000} {
		for _, size := range []float64{0.4, 1} {
			left, right := impulseResponse(rate, ReverbSettings{1, 3, 1, 2500, size, 0.7}, 1.5)
			t60 := func(low, high float64) float64 {
				return 60 / (left.Cut(0.2, 0.5).Band(low, high) - left.Cut(1.2, 1.5).Band(low, high))
			}
			near(t, "the low decay", t60(80, 400), 3, 0.3)
			near(t, "the high decay", t60(17000, 17500), 1, 0.1)
			var product float64
			for i, x := range left.X {
				product += float64(x * right.X[i])
			}
			correlation := product / float64(len(left.X)) / math.Pow(10, left.Level()/10)
			near(t, "the correlation of left and right", correlation, 0, 0.15)
		}
	}
}

func TestReverbLevelDoesNotDependOnDecay(t *testing.T) {
	for _, decay := range []float64{0.6, 6} {
		left, _ := impulseResponse(rate, ReverbSettings{1, decay, decay, 4000, 1, 0.7}, 3)
		near(t, "the energy of the response, in dB", left.Level()+10*math.Log10(3*rate), 0, 1.5)
	}
}

func TestModulationEvensTheKeysAndKeepsTheDecay(t *testing.T) {
	const rate = 22050
	room := func(size, modulation float64) *Reverb {
		r := NewReverb(rate)
		r.Set(ReverbSettings{1, 2, 2, 4000, size, 0.7})
		r.SetModulation(modulation)
		return r
	}
	unevenness := func(size, modulation float64) float64 {
		var levels []float64
		for key := 55.0; key < 67; key++ {
			left, right := through(room(size, modulation), sigtest.Sine(rate, 4, sigtest.Hz(key), 0.1))
			levels = append(levels, left.Cut(0.5, 4).Then(right.Cut(0.5, 4)).Level())
		}
		return slices.Max(levels) - slices.Min(levels)
	}
	for _, size := range []float64{0.3, 1} {
		still, moving := unevenness(size, 0), unevenness(size, 1)
		t.Logf("size %g: the keys span %.1f dB in a still room, and %.1f in a moving one", size, still, moving)
		if still < 10 || moving > 4.5 {
			t.Error("modulation does not even them")
		}
	}
	tail, _ := through(room(1, 1), sigtest.Noise(rate, 0.1, -10).Then(sigtest.Silence(rate, 1.5)))
	near(t, "the decay time", 60/(tail.Cut(0.3, 0.6).Level()-tail.Cut(1.3, 1.6).Level()), 2, 0.1)
}

func TestScatteringIsOrthogonal(t *testing.T) {
	for _, diffusion := range []float64{0, 0.3, 1} {
		m := scattering(diffusion)
		for i := range m {
			for j := range m {
				var dot float64
				for k := range m {
					dot += m[i][k] * m[j][k]
				}
				near(t, "a product of two rows", dot, float64(engaged(i == j)), 1e-7)
			}
		}
	}
}

func TestLimiterHoldsTheCeilingWithoutClipping(t *testing.T) {
	wild := sigtest.Noise(rate, 0.2, 40)
	wild.X[100], wild.X[200] = float32(math.NaN()), float32(math.Inf(1))
	quiet := sigtest.Sine(rate, 2, 50, 0.5)
	out, _ := through(NewLimiter(rate), wild.Then(sigtest.Sine(rate, 2, 50, 4), quiet))
	if peak := out.Peak(); !(peak <= math.Pow(10, -1.0/20)) {
		t.Errorf("the peak is %g", peak)
	}
	loud := out.Cut(1.5, 2.1)
	near(t, "a loud bass note's level", loud.Partial(50), -1, 0.05)
	if third := loud.Partial(150); third < -200 || third > -70 {
		t.Errorf("its third harmonic is at %.0f dBFS", third)
	}
	const latency = rate / 1000
	if !slices.Equal(out.X[len(out.X)-1000:], quiet.X[len(quiet.X)-1000-latency:][:1000]) {
		t.Error("a quiet signal does not come out unchanged, 1 ms late")
	}
}

func TestDriveAddsHarmonicsButNoAliases(t *testing.T) {
	hz := sigtest.Hz(88)
	for _, rate := range []float64{22050, 44100, 96000} {
		d := NewDrive(rate)
		d.Set(1)
		out, _ := through(d, sigtest.Sine(rate, 0.2, hz, 0.3))
		out = out.Cut(0.1, 0.2)
		near(t, "the third harmonic of a square wave", out.Partial(3*hz)-out.Partial(hz), -9.5, 0.5)
		for f := 100.0; f < 10000; f += 10 {
			if off := math.Abs(f/hz - math.Round(f/hz)); off > 0.1 && out.Partial(f) > out.Partial(hz)-55 {
				t.Fatalf("at %g Hz an alias at %g Hz is only %.0f dB down", rate, f, out.Partial(hz)-out.Partial(f))
			}
		}
	}
}

func TestWahAndBodyPeakWhereTheyShould(t *testing.T) {
	gain := func(p processor, hz float64) float64 {
		out, _ := through(p, sigtest.Sine(rate, 0.6, hz, 1))
		return out.Cut(0.3, 0.6).Partial(hz)
	}
	w := NewWah(rate)
	w.Set(WahSettings{1, 1000, 0.25})
	near(t, "the wah's centre over an octave below", gain(w, 1000)-gain(w, 500), 10, 0.2)
	b := NewBody(rate)
	b.Set(1, 2)
	if lift := gain(b, 102) - gain(b, 142); lift < 8 {
		t.Errorf("a body twice a guitar's size lifts its top-plate mode by %.1f dB", lift)
	}
}

func TestFormantShapesTheSpectrumAndKeepsThePower(t *testing.T) {
	for _, rate := range []float64{22050, 48000, 96000} {
		f, in := NewFormant(rate), sigtest.Noise(rate, 1, -20)
		f.Set(1, NewVowel(rate, 700, math.NaN(), 2000, 9000))
		out, _ := through(f, in)
		out = out.Cut(0.5, 1)
		near(t, "the level", out.Level(), -20, 1)
		for _, hz := range []float64{700, 2000} {
			if peak := out.Band(hz-40, hz+40) - max(out.Band(hz-340, hz-260), out.Band(hz+260, hz+340)); peak < 9 {
				t.Errorf("at %g Hz the formant of %g Hz stands %.1f dB high", rate, hz, peak)
			}
		}
		after, _ := through(f, sigtest.Silence(rate, 1))
		if after.Cut(0.9, 1).Peak() != 0 {
			t.Errorf("at %g Hz it does not come to rest", rate)
		}
	}
}

func TestAMovingFormantLeavesNoImageInTheTreble(t *testing.T) {
	const rate, block = 48000, 128
	f, vowels := NewFormant(rate), []Vowel{NewVowel(rate, 700, 1100), NewVowel(rate, 300, 2300)}
	out, right := sigtest.Sine(rate, 1, 500, 0.1), make([]float32, block)
	for at := 0; at+block <= len(out.X); at += block {
		f.Set(1, vowels[at/block/8%2])
		f.Process(out.X[at:at+block], right)
	}
	if image := out.Band(11000, 13000) - out.Band(0, 2000); image > -65 {
		t.Errorf("the image lies at %.0f dB", image)
	}
}
