package friction

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/dsp"
)

// The case of Onofrei, Fontana and Serafin: a mass of 1 kg tuned to 330 Hz.
func TestRubbedMassSticksAndSlipsAndKeepsItsEnergy(t *testing.T) {
	const step, speed, force, a = 1.0 / 44100, 0.1, 3000, 100
	for _, damping := range []float64{0, 50} {
		m := Mass{Stiffness: 4.2992e6, Damping: float32(damping)}
		var work, stuck, rising, fastest float64
		const steps = 22050
		for range steps {
			before := float64(m.position)
			m.advance(step, speed, force, 0, float32(math.Sqrt(2*a)))
			velocity, moved := float64(m.velocity), float64(m.moved)
			slip := velocity - speed
			friction := force * math.Sqrt(2*a) * slip * math.Exp(0.5-a*slip*slip)
			if fed := -friction * velocity; fed > force*speed {
				t.Fatalf("the stick feeds in %g W", fed)
			}
			work -= (friction + damping*velocity) * velocity * step
			energy := moved*moved/2 + float64(m.Stiffness*m.position)*before/2
			if math.Abs(energy-work) > 1e-3 {
				t.Fatalf("the mass holds %g J after %g J of work", energy, work)
			}
			if math.Abs(slip) < 1/math.Sqrt(2*a) {
				stuck++
			}
			if velocity > 0 {
				rising++
			}
			fastest = max(fastest, -velocity)
		}
		// A sawtooth: it creeps forward with the stick, and snaps back.
		if stuck/steps < 0.6 || rising/steps < 0.75 || fastest < 10*speed {
			t.Errorf("stuck for %.2f of the time, rising for %.2f, slipping at %.2f m/s",
				stuck/steps, rising/steps, fastest)
		}
	}
}

func TestFadeIsTheExponential(t *testing.T) {
	for x := 0.0; x < 30; x += 0.01 {
		if got := expMinus(float32(x)); !(math.Abs(float64(got)-math.Exp(-x)) < 4e-6) {
			t.Fatalf("expMinus(%g) is %g", x, got)
		}
	}
}

// player returns voices that differ in pitch, force and substeps.
func player(model string, i int) Solver {
	cycles := 0.004 + 0.003*float32(i)
	timing := Timing{Substeps: float32(1 + i%4), Cycles: cycles, DCLag: 0.01}
	mix := Mix{MotionGain: Ramp{1, -1e-5}, ForceGain: Ramp{0.2, 1e-5}, ForceLag: 0.3}
	if model == "rub" {
		timing.Step = 2 * math.Pi * cycles
		return &Rub{
			Timing: timing, Mass: Mass{Stiffness: 1, Damping: 0.02}, Force: 0.4 + 0.4*float32(i), Pull: Ramp{0, 1e-5},
			Lifting: float32(i / 2 % 2), FreeStiffness: 0.7, FreeDamping: 0.01,
			PositionGain: Ramp{1, -1e-5}, VelocityShare: Ramp{0.3, 1e-5},
			Mix: mix, Fundamental: Ramp{0.2, 1e-5},
		}
	}
	w := NewWall()
	timing.Step = cycles / WallPitch
	w.Timing, w.Roughness, w.Mix, w.ContactGain = timing, 0.05, mix, Ramp{0.2, 1e-5}
	w.Press(0.5 + 0.2*float64(i))
	return &w
}

func players(model string, count int) (all []Solver) {
	for i := range count {
		all = append(all, player(model, i))
	}
	return all
}

// Friction magnifies rounding, so each short span starts both from the same state.
func TestKernelsMatchTheirGoTwins(t *testing.T) {
	if !dsp.Vectorized() {
		t.Skip("this build or processor has no vector kernels")
	}
	var random dsp.Noise
	noise, vector, plain := make([]float32, 5), NewBank(), NewBank()
	for _, model := range []string{"wall", "rub"} {
		voices, twins := players(model, Width), players(model, Width)
		var peaks [Width][wallRows]float32 // of each value, which is the scale of its error
		for span := range 400 {
			random.Fill(noise)
			for i := range twins {
				copy(twins[i].fields(), voices[i].fields())
			}
			vector.Run(voices, noise)
			plain.runScalar(twins, noise)
			for lane := range voices {
				got := append([]float32{vector.sound[4][lane]}, voices[lane].fields()...)
				for i, want := range append([]float32{plain.sound[4][lane]}, twins[lane].fields()...) {
					peaks[lane][i] = max(peaks[lane][i], abs(want))
					if !(abs(got[i]-want) <= 1e-3*peaks[lane][i]) {
						t.Fatalf("%s, span %d, voice %d: value %d is %g, and %g in Go",
							model, span, lane, i, got[i], want)
					}
				}
			}
		}
		if loudest := peaks[1][0]; loudest < 0.5 {
			t.Errorf("%s reaches only %g", model, loudest)
		}
	}
}

func TestAVoiceSoundsTheSameInAnyCompany(t *testing.T) {
	noise, b := make([]float32, dsp.MaxTick), NewBank()
	new(dsp.Noise).Fill(noise)
	for _, model := range []string{"wall", "rub"} {
		for i := range Width {
			alone, among := make([]float32, len(noise)), make([]float32, len(noise))
			b.Run([]Solver{player(model, i)}, noise)
			b.Output(alone, 0)
			b.Run(players(model, Width), noise)
			b.Output(among, i)
			if !slices.Equal(alone, among) || dsp.Energy(alone) == 0 {
				t.Errorf("%s: voice %d changes with its company, or is silent", model, i)
			}
		}
	}
}

func TestTheWallSolvesEveryStepUnderAHeavyBowOnAHighKey(t *testing.T) {
	var random dsp.Noise
	w := player("wall", Width-1).(*Wall)
	for step := range 50000 {
		w.advance(w.Roughness * random.Next())
		if miss, _ := w.contact.residual(w.bristleSpeed); !(abs(miss) < tolerance*stribeckSpeed) {
			t.Fatalf("step %d misses by %g m/s", step, miss)
		}
	}
}
