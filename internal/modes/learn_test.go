package modes

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/presets"
)

const testRate = 44100

var objects = flag.Int("objects", 10, "how many random objects to learn")

func mode(hz, decay, gain float64) presets.Mode {
	return presets.Mode{Frequency: hz, Decay: decay, Gains: []float64{gain}}
}

func mug() []presets.Mode {
	return []presets.Mode{
		mode(523, 1.2, 1), mode(1370, 0.6, 0.6), mode(2611, 0.3, 0.5), mode(4105, 0.15, 0.4), mode(7900, 0.08, 0.5),
	}
}

// scene builds a recording.
type scene struct {
	x      []float64
	rate   float64
	random *rand.Rand
}

func newScene(seconds float64, rate int, seed uint64) scene {
	return scene{make([]float64, int(seconds*float64(rate))), float64(rate), rand.New(rand.NewPCG(seed, 1))}
}

// strike adds modes in random phases. A decay of +Inf is a hum.
func (s scene) strike(at, force float64, modes ...presets.Mode) scene {
	for _, m := range modes {
		phase := 2 * math.Pi * s.random.Float64()
		for i := range s.x[int(at*s.rate):] {
			t := float64(i) / s.rate
			level := force * m.Gains[0] * math.Exp(-dsp.Nepers60*t/m.Decay)
			s.x[int(at*s.rate)+i] += level * math.Sin(2*math.Pi*m.Frequency*t+phase)
		}
	}
	return s
}

// noisy adds white noise whose RMS lies 40 dB under the peak.
func (s scene) noisy() scene {
	level := 0.01 * peak(s.x)
	return s.each(func(_, v float64) float64 { return v + level*s.random.NormFloat64() })
}

func (s scene) each(change func(t, v float64) float64) scene {
	for i, v := range s.x {
		s.x[i] = change(float64(i)/s.rate, v)
	}
	return s
}

// silentAfter returns a change for each that mutes the scene from a time in seconds on.
func silentAfter(end float64) func(t, v float64) float64 {
	return func(t, v float64) float64 { return v * max(0, math.Copysign(1, end-t)) }
}

func (s scene) recording() Recording {
	r := Recording{Rate: int(s.rate)}
	for _, v := range s.x {
		r.Samples = append(r.Samples, float32(v))
	}
	return r
}

func learn(t testing.TB, scenes ...scene) Object {
	t.Helper()
	var recordings []Recording
	for _, s := range scenes {
		recordings = append(recordings, s.recording())
	}
	object, err := Learn(recordings)
	if err != nil {
		t.Fatal(err)
	}
	return object
}

// compare holds frequencies to 0.1% and decays to 10%, and returns the worst errors.
func compare(t *testing.T, got, want []presets.Mode) (frequency, decay float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Errorf("got %d modes %v, want %d: %v", len(got), got, len(want), want)
		return 0, 0
	}
	for i, m := range want {
		f, d := math.Abs(got[i].Frequency/m.Frequency-1), math.Abs(got[i].Decay/m.Decay-1)
		if f > 0.001 || d > 0.1 {
			t.Errorf("got %v, want %v", got[i], m)
		}
		frequency, decay = max(frequency, f), max(decay, d)
	}
	return frequency, decay
}

func TestRandomObjectsInNoise(t *testing.T) {
	var frequency, decay float64
	for seed := range uint64(*objects) {
		s := newScene(1.4, []int{22050, 44100, 48000, 96000}[seed%4], seed)
		count := []int{1, 3, 8, 16, 32}[seed%5]
		var want []presets.Mode
		for i := range count {
			hz := 150 * math.Pow(60, (float64(i)+0.7*s.random.Float64())/float64(count))
			want = append(want, mode(hz, 0.2*math.Pow(20, s.random.Float64()), 0.3+0.7*s.random.Float64()))
		}
		got := learn(t, s.strike(0.2*s.random.Float64(), 0.05, want...).noisy()).Modes
		f, d := compare(t, got, want)
		frequency, decay = max(frequency, f), max(decay, d)
	}
	t.Logf("worst frequency %.4f%%, worst decay %.1f%%", 100*frequency, 100*decay)
}

func TestGainsAndRoot(t *testing.T) {
	object := learn(t, newScene(1, testRate, 1).strike(0.1, 0.2, mug()...).noisy())
	compare(t, object.Modes, mug())
	for i, m := range object.Modes {
		if math.Abs(m.Gains[0]/mug()[i].Gains[0]-1) > 0.1 {
			t.Errorf("got %v, want %v", m, mug()[i])
		}
	}
	if object.Root != 72 {
		t.Errorf("root %d", object.Root)
	}
}

func TestClosePairs(t *testing.T) {
	for seed, gap := range []float64{1, 1.5, 2, 3, 5, 8, 20} {
		want := []presets.Mode{mode(800, 2, 1), mode(800+gap, 1.6, 0.7), mode(2100, 1, 0.5), mode(2100+2*gap, 1, 0.5)}
		compare(t, learn(t, newScene(2.5, 22050, uint64(seed)).strike(0.05, 0.2, want...).noisy()).Modes, want)
	}
}

func TestAwkwardRecordings(t *testing.T) {
	tap := func(seconds, at float64) scene { return newScene(seconds, testRate, 2).strike(at, 0.2, mug()...) }
	hum := []presets.Mode{mode(50, math.Inf(1), 1), mode(150, math.Inf(1), 0.5), mode(3000, math.Inf(1), 0.2)}
	many := tap(5, 0.1)
	for i := 1.0; i < 12; i++ {
		many.strike(0.1+0.4*i, 0.2, mug()...)
	}
	rumble, noise := 0.0, newScene(0, testRate, 9).random.NormFloat64
	for name, s := range map[string]scene{
		"very short": tap(0.12, 0).noisy(),
		"late":       tap(4, 3).noisy(),
		"no noise":   tap(3, 0.1),
		"faint":      tap(1, 0.1).noisy().each(func(_, v float64) float64 { return v / 300 }),
		"several strikes": tap(2, 0.1).strike(0.4, 0.15, mug()...).
			strike(0.65, 0.1, mug()...).strike(1.3, 0.22, mug()...).noisy(),
		"many strikes":    many.noisy(),
		"a bounce":        tap(1.2, 0.1).strike(0.125, 0.1, mug()...).noisy(),
		"digital silence": tap(3, 0.1).noisy().each(silentAfter(0.5)),
		"hum and DC": tap(1.5, 0.3).noisy().strike(0, 0.02, hum...).
			each(func(_, v float64) float64 { return v + 0.1 }),
		"clipped": tap(1.2, 0.1).noisy().each(func(_, v float64) float64 { return max(-1, min(2.5*v, 1)) }),
		"rumble": tap(1.5, 0.3).each(func(_, v float64) float64 {
			rumble = 0.99*rumble + 0.001*noise()
			return v + rumble
		}),
		"NaN": tap(1, 0.1).noisy().each(func(t, v float64) float64 { return v * t / t }),
	} {
		t.Run(name, func(t *testing.T) { compare(t, learn(t, s).Modes, mug()) })
	}
}

func TestSeveralRecordingsGiveStrikePoints(t *testing.T) {
	rim, side := mug()[:4], slices.Delete(mug(), 1, 2)
	atRim := newScene(1, 48000, 3).strike(0.1, 0.2, rim...).noisy()
	object := learn(t, atRim, newScene(1, testRate, 4).strike(0.2, 0.02, side...).noisy())
	compare(t, object.Modes, mug())
	if m := object.Modes; m[1].Gains[1] != 0 || m[4].Gains[0] != 0 || math.Abs(m[0].Gains[0]-m[0].Gains[1]) > 0.15 {
		t.Errorf("gains %v", m)
	}
}

func TestWhatDoesNotRingIsRefused(t *testing.T) {
	blank := func() scene { return newScene(1, testRate, 5) }
	noise := blank().random.NormFloat64
	var phase float64
	for name, c := range map[string]struct {
		scene
		want error
	}{
		"nothing": {newScene(0, testRate, 0), errSilent},
		"silence": {blank(), errSilent},
		"DC":      {blank().each(func(_, _ float64) float64 { return 0.5 }), errSilent},
		"hiss":    {blank().each(func(_, _ float64) float64 { return 0.1 * noise() }), errNoRinging},
		"clap":    {blank().each(func(t, _ float64) float64 { return 0.3 * noise() * math.Exp(-20*t) }), errNoRinging},
		"click":   {blank().strike(0.3, 1, mode(3000, 0.001, 1)).noisy(), errNoRinging},
		"tone":    {blank().strike(0.2, 0.5, mode(440, math.Inf(1), 1)).noisy(), errNoRinging},
		"beep":    {blank().strike(0.2, 0.5, mode(440, math.Inf(1), 1)).each(silentAfter(0.6)).noisy(), errNoRinging},
		"song": {blank().each(func(t, _ float64) float64 {
			phase += 220 * (1 + 0.02*math.Sin(35*t)) / testRate
			return (math.Mod(phase, 1) - 0.5) * math.Sin(math.Pi*t)
		}), errNoRinging},
	} {
		if object, err := Learn([]Recording{c.recording()}); !errors.Is(err, c.want) {
			t.Errorf("%s: %v, %v", name, object, err)
		}
	}
}

func TestPresetOfTheLongestRingHasTheLongestRelease(t *testing.T) {
	bell := presets.Object{Modes: []presets.Mode{mode(200, longestDecay, 1)}}
	if release := Preset("Bell", Object{Object: bell}).Get("env.release"); release != 10 {
		t.Errorf("env.release is %g s", release)
	}
}

func TestPresetPlaysTheObjectUnchanged(t *testing.T) {
	object := Object{presets.Object{Root: 72, Modes: mug()}, Click{Level: 0.3, Tone: 15000, Decay: 0.04}}
	p, _, err := presets.Parse("mug", Preset("Mug", object).Marshal())
	if err != nil {
		t.Fatal(err)
	}
	for id, want := range map[string]string{
		"model": "modal", "modal.object": "learned", "modal.material": "0.5", "modal.size": "1",
		"modal.hardness": "1", "modal.position": "0", "exciter.pluck": "1", "env.attack": "0", "env.release": "1.2",
		"modal.contact": "0.3", "modal.contact_decay": "0.04", "modal.contact_tone": "10000", // its highest
	} {
		param, _ := presets.Lookup(id)
		if value, err := param.Parse(want); err != nil || p.Get(id) != value {
			t.Errorf("%s is %g, want %s", id, p.Get(id), want)
		}
	}
}
