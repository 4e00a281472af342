package friction

// Timing is what the models share: their time step, the timing of their cycles,
// and a DC blocker.
type Timing struct {
	// The solver takes Substeps steps to a frame. Each is Step long in the
	// model's time, and Cycles long in the periods that the caller expects.
	Substeps, Step, Cycles float32
	PeriodError            float32 // the measured period over the expected one, less 1, smoothed
	DCLag                  float32 // the DC blocker's one-pole coefficient

	since, last float32 // periods since the last crossing, and the last value observed
	mean        float32 // what the DC blocker subtracts
}

// observe times an oscillation between upward zero crossings, given its value
// after each step. A crossing that comes much too early or too late is not
// taken as a period.
func (p *Timing) observe(x float32) {
	const lag, shortest, longest = 0.25, 0.7, 1.7
	p.since += p.Cycles
	if p.last < 0 && x >= 0 && p.since > shortest {
		after := p.Cycles * x / (x - p.last)
		if period := p.since - after; period < longest {
			p.PeriodError += lag * (period - 1 - p.PeriodError)
		}
		p.since = after
	}
	p.last = x
}

func (p *Timing) blockDC(x float32) float32 {
	p.mean += p.DCLag * (x - p.mean)
	return x - p.mean
}

// Ramp is a gain that moves by Step with every frame.
type Ramp struct{ Start, Step float32 }

func (g *Ramp) next() float32 {
	now := g.Start
	g.Start += g.Step
	return now
}

// Mix makes a model's sound from its motion and its friction force.
type Mix struct {
	MotionGain, ForceGain Ramp
	ForceLag              float32 // the coefficient of a one-pole low-pass filter on the force
	softForce             float32
}

func (m *Mix) mix(motion, force float32) float32 {
	m.softForce += m.ForceLag * (force - m.softForce)
	return m.MotionGain.next()*motion + m.ForceGain.next()*m.softForce
}
