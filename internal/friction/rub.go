package friction

import "math"

// Mass is a mass on a damped spring, rubbed under the soft friction curve
// φ(v) = √(2a)·v·exp(½ - a·v²), after Onofrei, Fontana and Serafin. Stiffness,
// damping and force are per unit of mass. It is stable while step is below
// 2/√stiffness, and the rubbing feeds in no more power than force times speed.
type Mass struct {
	Stiffness, Damping float32
	position, moved    float32 // moved: the velocity since the last step
	velocity, trend    float32 // at the last step, and its change since the one before
}

// advance takes one step by central differences. force is the friction's, and pull is any other. root2a is √(2a).
func (m *Mass) advance(step, speed, force, pull, root2a float32) {
	// With v the velocity less the stick's, the step's equation is
	// free - v - grip·φ(v) = 0.
	inertia := 1 / (2/step + m.Damping)
	free := m.moved - speed - (m.Damping*m.moved+m.Stiffness*m.position-pull)*inertia
	grip := force * inertia
	within := bracket{free - grip, free + grip} // since |φ| ≤ 1
	v, distance := within.clamp(m.velocity+m.trend-speed), float32(1)
	for tries := float32(0); tries < maxIterations && distance*root2a >= tolerance; tries++ {
		u := root2a * v
		bell := math.SqrtE * grip * expMinus(0.5*u*u)
		value := free - v - u*bell
		v, distance = within.next(v, value, -1-root2a*(1-u*u)*bell)
	}
	m.velocity, m.trend = v+speed, v+speed-m.velocity
	m.moved = 2*m.velocity - m.moved
	m.position += step * m.moved
}

// Rub is a mass under a stick that moves at a speed of 1.
type Rub struct {
	Timing
	Mix
	Mass
	Force float32 // of the friction, per unit of mass
	Pull  Ramp    // a further force on the mass, per unit of mass

	// While Lifting is 1, the stick leaves at the end of the next slip, where the mass stands
	// still and so makes no click. Force then becomes 0, and the spring takes the free values.
	Lifting, FreeStiffness, FreeDamping float32

	PositionGain, VelocityShare Ramp // how the motion is mixed from the position and the velocity
	// Fundamental is the part of the friction curve's value that follows the position. It is not heard.
	Fundamental Ramp
}

func (r *Rub) frame(float32) float32 {
	const root2a = math.Sqrt2 // as in the published case, a·V² is 1
	pull, contact := r.Pull.next(), float32(0)
	for i := float32(0); i < r.Substeps; i++ {
		before := r.velocity
		r.advance(r.Step, 1, r.Force, pull, root2a)
		r.observe(-r.velocity)
		if r.Lifting > 0 && before < 0 && r.velocity >= 0 {
			r.Force, r.Stiffness, r.Damping = 0, r.FreeStiffness, r.FreeDamping
		}
		u := root2a * (1 - r.velocity)
		contact += math.SqrtE * u * expMinus(0.5*u*u)
	}
	position := r.PositionGain.next() * r.position
	motion := position + (r.velocity-position)*r.VelocityShare.next()
	return r.blockDC(r.mix(motion, contact/r.Substeps-r.Fundamental.next()*r.position))
}
