package voice

import (
	"cmp"
	"math"
	"slices"

	"stringphone/internal/dsp"
	"stringphone/internal/friction"
)

// bow is what the friction models share around their solvers.
//
// A friction model is simulated at one fixed pitch, in a time of its own that
// runs faster for a higher key. Every key therefore plays alike.
//
// Friction pulls the pitch away from the free resonance, by an amount that
// depends on force and speed. The solver measures the period in the model's
// time, and the time step is set to make that period the key's.
//
// How hard the player strokes scales the sound afterwards. That is the same as
// scaling speed, force and the width of the friction curve together, and it
// cannot throw the model out of tune.
type bow struct {
	*inputs
	batch  *frictionBatch
	model  string // only solvers of the same model run together
	solver friction.Solver
	timing *friction.Timing // the solver's
	mix    *friction.Mix    // likewise

	amplitude, motionGain, forceGain dsp.Ramp
}

// reset makes the gains jump to their first targets.
func (b *bow) reset() { b.amplitude, b.motionGain, b.forceGain = dsp.Ramp{}, dsp.Ramp{}, dsp.Ramp{} }

// stroke returns how hard a bow, a roll or a scratch is played: by the key, by
// the voice, or by both. A key at its full amount gives 1.
func (in *inputs) stroke() float64 {
	const most = 2.5
	byKey, byVoice := in.keys.value(), in.mic.value()*in.exciter.loudness()
	return min(math.Sqrt(byKey*byKey+byVoice*byVoice), most) * (1 + in.touch.Speed)
}

// aimAmplitude follows the stroke, times a gain, and a speed control, which runs from 0 to 1.
// retained is the share of the amplitude that outlasts a control period once the player stops.
func (b *bow) aimAmplitude(gain, speed, retained float64) {
	const slowest, fastest = 0.2, 2.0 // the amplitude at either end of the speed control
	const faint = 1e-7
	amplitude := gain * b.stroke() * slowest * math.Pow(fastest/slowest, math.Sqrt(speed))
	if started := b.timing.Step > 0; started {
		last := float64(b.amplitude.Target)
		amplitude = max(smooth(last, amplitude), last*retained)
	}
	if amplitude < faint {
		amplitude = 0
	}
	b.amplitude.Aim(float32(amplitude), b.time.Period)
}

// aimMix mixes the motion and the friction force by a brightness from 0 to 1, at a constant power.
// forceToMotion is the gain that makes the force as loud as the motion.
//
// The motion is nearly a sine, and the force has the corners of stick and slip. Those would alias on
// a high key, which is heard well without them, so the force fades out there.
func (b *bow) aimMix(brightness, forceToMotion float64) {
	const (
		most         = 0.94 // the force's share of the amplitude: the rest keeps the fundamental strong
		pitchCorner  = 800  // Hz: on this key the share is halved
		trebleCorner = 2500 // Hz: above this a wooden body radiates less and less
	)
	height := b.pitch.hz / pitchCorner
	share := most * brightness / (1 + height*height)
	b.mix.MotionGain = b.ease(&b.motionGain, math.Sqrt(1-share*share))
	b.mix.ForceGain = b.ease(&b.forceGain, share*forceToMotion)
	b.mix.ForceLag = float32(dsp.Lag(1/b.time.rate, 1/(2*math.Pi*trebleCorner)))
}

// ease moves a gain smoothly toward a goal, and returns it for the solver. The zero value jumps there.
func (b *bow) ease(gain *dsp.Ramp, goal float64) friction.Ramp {
	if *gain == (dsp.Ramp{}) {
		gain.Jump(float32(goal))
	}
	gain.Aim(smooth(gain.Target, float32(goal)), b.time.Period)
	return friction.Ramp(gain.Slope)
}

// tune sets the time step so that a period, which is given in the model's time, comes
// out at hz. A cycle gets the number of steps given, or on the top keys three quarters of it.
func (b *bow) tune(hz, period, steps float64) {
	const (
		mostSubsteps = 4   // in a frame, which bounds its cost
		dcCorner     = 0.1 // of the pitch
	)
	rate, t := b.time.rate, b.timing
	hz = foldBelow(hz, mostSubsteps*rate/(0.75*steps))
	substeps := min(math.Ceil(hz*steps/rate), mostSubsteps)
	cycles := (1 + float64(t.PeriodError)) * hz / rate / substeps
	t.Substeps, t.Cycles, t.Step = float32(substeps), float32(cycles), float32(cycles*period)
	t.DCLag = float32(2 * math.Pi * dcCorner * hz / rate)
}

// render joins the batch, which fills the returned block once every voice has rendered.
func (b *bow) render(n int) []float32 {
	if b.amplitude.Holds(0) {
		return nil
	}
	b.batch.queue = append(b.batch.queue, b)
	return b.out[:n]
}

// frictionBatch solves the friction voices of a span side by side, one in each lane of a vector.
type frictionBatch struct {
	queue   []*bow
	solvers [friction.Width]friction.Solver
	bank    *friction.Bank
}

func newFrictionBatch(voices int) *frictionBatch {
	return &frictionBatch{queue: make([]*bow, 0, voices), bank: friction.NewBank()}
}

// solve writes the output of every voice in the queue, for a span of white noise
// that starts phase frames into its control period.
func (f *frictionBatch) solve(noise []float32, phase int) {
	// Voices that run together all cost as much as the one with the most substeps.
	slices.SortStableFunc(f.queue, func(a, b *bow) int {
		return cmp.Or(cmp.Compare(a.model, b.model), cmp.Compare(a.timing.Substeps, b.timing.Substeps))
	})
	for rest := f.queue; len(rest) > 0; {
		count := 0
		for ; count < min(len(rest), friction.Width) && rest[count].model == rest[0].model; count++ {
			f.solvers[count] = rest[count].solver
		}
		f.bank.Run(f.solvers[:count], noise)
		for lane, b := range rest[:count] {
			out := b.out[:len(noise)]
			f.bank.Output(out, lane)
			dsp.Scale(out, out, b.amplitude.From(phase))
		}
		rest = rest[count:]
	}
	f.queue = f.queue[:0]
}
