package voice

import (
	"math"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/testrig/sigtest"
	"stringphone/presets"
)

// plucked returns a synth whose keys sound, with settings written as id=value.
func plucked(t testing.TB, rate float64, settings string) *Synth {
	t.Helper()
	var p presets.Preset
	for setting := range strings.FieldsSeq("exciter.pluck=1 " + settings) {
		id, value, _ := strings.Cut(setting, "=")
		if err := p.SetText(id, value); err != nil {
			t.Fatal(err)
		}
	}
	return New(rate, p.Get)
}

// hear plays on for some seconds, and returns the left channel.
func hear(s *Synth, seconds float64) sigtest.Signal {
	left := sigtest.Silence(s.time.rate, seconds)
	s.Process(Input{}, left.X, make([]float32, len(left.X)))
	return left
}

// strike plays one note for some seconds, and then clears the synth.
func strike(s *Synth, key, seconds float64) sigtest.Signal {
	note := s.Start(sigtest.Hz(key), 1)
	out := hear(s, seconds)
	note.Stop()
	hear(s, 0.02)
	return out
}

func near(t *testing.T, got, want, within float64, format string, args ...any) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf(format+": got %.3f, want %.3f ± %g", append(args, got, want, within)...)
	}
}

// modelNames returns the models as the table of parameters lists them.
func modelNames(t *testing.T) []string {
	t.Helper()
	p, err := presets.Lookup("model")
	if err != nil {
		t.Fatal(err)
	}
	return p.Choices
}

// A choice crosses the API as a number, which must mean the same name on both sides.
func TestBindingsAgreeWithTheParameters(t *testing.T) {
	bound := plucked(t, 48000, "").controls
	for id := range bound.index {
		p, err := presets.Lookup(id)
		if err != nil {
			t.Error(err)
		} else if !slices.Equal(bound.choices[id], p.Choices) {
			t.Errorf("%s is bound with the choices %q, but has %q", id, bound.choices[id], p.Choices)
		}
	}
	for _, p := range presets.Params() {
		group, _, _ := strings.Cut(p.ID, ".")
		if _, ok := bound.index[p.ID]; !ok && (p.PerNote || slices.Contains(modelNames(t), group)) {
			t.Errorf("no voice binds %s", p.ID)
		}
	}
}

func TestAModelBindsItsOwnParametersAndNoOtherModels(t *testing.T) {
	for _, m := range models {
		own := &controlSet{index: map[string]int{}, choices: map[string][]string{}}
		m.build(kit{inputs: &inputs{time: &timebase{rate: 48000}}, controlSet: own, objects: newObjectLibrary()})
		for _, p := range presets.Params() {
			_, bound := own.index[p.ID]
			if named := strings.HasPrefix(p.ID, m.name+"."); bound && !p.AppliesTo(m.name) || named && !bound {
				t.Errorf("%s binds %s: %t", m.name, p.ID, bound)
			}
		}
	}
}

func TestEnvelopeStagesEndOnTime(t *testing.T) {
	const base = "model=wall wall.roughness=0 env.attack=0.4 env.decay=0.2 env.sustain=0.5 env.release=0.3 env.shape="
	flat := strike(plucked(t, 48000, "model=wall wall.roughness=0"), 81, 1.5)
	for shape, halfway := range map[string][2]float64{"linear": {0.5, 0.25}, "exponential": {0.731, 0.03}} {
		s := plucked(t, 48000, base+shape)
		note := s.Start(880, 1)
		out := hear(s, 1)
		note.Release()
		out = out.Then(hear(s, 0.299))
		for at, want := range map[float64]float64{0.2: halfway[0], 0.397: 1, 0.61: 0.5, 0.9: 0.5, 1.15: halfway[1]} {
			gain := math.Pow(10, (out.Cut(at-0.003, at+0.003).Level()-flat.Cut(at-0.003, at+0.003).Level())/20)
			near(t, gain, want, 0.015, "%s at %g s", shape, at)
		}
		early := note.Sounding()
		hear(s, 0.002)
		if !early || note.Sounding() {
			t.Errorf("%s: the release does not take 0.3 s", shape)
		}
	}
}

func TestVelocitySensitivity(t *testing.T) {
	for sense, want := range map[string]float64{"0": 0, "1": -12.04} {
		level := func(velocity float64) float64 {
			s := plucked(t, 48000, "model=rub env.velocity="+sense)
			s.Start(220, velocity)
			return hear(s, 0.3).Level()
		}
		near(t, level(0.5)-level(1), want, 0.05, "half velocity at sensitivity %s", sense)
	}
}

func TestStealingTakesTheNoteThatIsMissedLeast(t *testing.T) {
	s := plucked(t, 48000, "voices=3 env.release=5")
	notes := []Note{s.Start(100, 1), s.Start(200, 1), s.Start(300, 1)}
	hear(s, 0.05)
	notes[1].Yield()
	notes[2].Release()
	for _, victim := range []int{2, 1, 0} {
		newest := s.Start(1000, 1)
		hear(s, 0.02)
		stolen := slices.IndexFunc(notes, func(n Note) bool { return !n.Sounding() })
		if stolen != victim || !newest.Sounding() {
			t.Errorf("note %d was taken, want %d", stolen, victim)
		}
	}
	for i := range 1000 { // far more at once than there are spare voices
		notes[0] = s.Start(100+float64(i), 1)
		hear(s, 0.0001)
	}
	hear(s, 0.02)
	if s.Sounding() != 3 || !notes[0].Sounding() {
		t.Errorf("%d notes sound after a flood", s.Sounding())
	}
}

func TestANoteOfNoLengthIsHeard(t *testing.T) {
	s := plucked(t, 48000, "")
	s.Start(220, 1).Release()
	if out := hear(s, 0.5); out.Cut(0, 0.05).Level() < -35 || s.Sounding() != 0 {
		t.Errorf("level %.0f dBFS, and %d notes are left", out.Cut(0, 0.05).Level(), s.Sounding())
	}
}

func TestSpreadLeavesTheMonoSumAlone(t *testing.T) {
	play := func(spread string) (left, right []float32) {
		s := plucked(t, 48000, "keys.spread="+spread)
		for _, key := range []float64{48, 55, 64} {
			s.Start(sigtest.Hz(key), 1)
		}
		left, right = make([]float32, 4800), make([]float32, 4800)
		s.Process(Input{}, left, right)
		return left, right
	}
	centre, _ := play("0")
	left, right := play("1")
	var side float64
	for i := range centre {
		near(t, float64(left[i]+right[i])/2, float64(centre[i]), 1e-5, "frame %d", i)
		side = max(side, math.Abs(float64(left[i]-right[i])))
	}
	if side < 0.1 {
		t.Errorf("left and right differ by only %g", side)
	}
}

func TestAWaveAloneDrivesTheStringsAndNaNIsIgnored(t *testing.T) {
	s := plucked(t, 48000, "exciter.pluck=0 exciter.voice=0 exciter.tone=1 string.decay=0.1")
	note := s.Start(220, 1)
	s.Start(440, math.NaN())
	s.Set("string.decay", math.NaN())
	note.Touch(Touch{Bend: math.NaN()})
	in := sigtest.Noise(48000, 0.5, -20)
	out := in.Times(0)
	s.Process(Input{Wave: in.X}, out.X, in.Times(0).X)
	near(t, out.Cut(0.2, 0.5).Level(), -20, 1, "a tone that follows the input's level")
}
