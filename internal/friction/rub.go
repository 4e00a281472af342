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

// advance takes one step by central differences. root2a is √(2a).
func (m *Mass) advance(step, speed, force, root2a float32) {
	// With v the velocity less the stick's, the step's equation is
	// free - v - grip·φ(v) = 0.
	inertia := 1 / (2/step + m.Damping)
	free := m.moved - speed - (m.Damping*m.moved+m.Stiffness*m.position)*inertia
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
	Mass
	Force                       float32 // of the friction, per unit of mass
	PositionGain, VelocityShare Ramp    // how the sound is mixed from the position and the velocity
}

func (r *Rub) frame(float32) float32 {
	for i := float32(0); i < r.Substeps; i++ {
		r.advance(r.Step, 1, r.Force, math.Sqrt2) // as in the published case, a·V² is 1
		r.observe(-r.velocity)
	}
	position := r.PositionGain.next() * r.position
	return r.blockDC(position + (r.velocity-position)*r.VelocityShare.next())
}
