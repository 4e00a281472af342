package voice

import (
	"math"

	"stringphone/internal/dsp"
	"stringphone/internal/friction"
)

// rub plays a friction.Rub: one mass on a spring, in a time in which its period under a light stick is 2π.
//
// The stick rubs the mass while the key is down, and then lifts and leaves it to ring. If it grips too hard to
// rub, it drags the mass aside, lets it go, and catches it again after a while.
type rub struct {
	bow
	mass        friction.Rub
	grip        float64 // the friction, over the stick's speed times the spring's impedance
	periodError float32 // as last measured under the stick
	dragLeft    float64 // s until the stick lets go of the mass that it drags
	rung        float64 // s since the stick last touched the mass

	velocityShare, gain, fundamental dsp.Ramp

	speed, friction, force, damping, brightness control
	pickup                                      choice
}

const (
	lightestGrip, heaviestGrip = 0.35, 4.5 // the range in which the stick rubs
	pluckingGrip               = 6         // beyond this it drags and plucks
	dragTime                   = 0.016     // s: short, as it delays the note
)

func newRub(k kit) resonator {
	m := &rub{
		speed: k.bind("rub.speed"), friction: k.bind("rub.friction"), force: k.bind("rub.force"),
		damping: k.bind("rub.damping"), brightness: k.bind("rub.brightness"),
		pickup: k.bindChoice("rub.pickup", "displacement", "velocity"),
	}
	m.bow = bow{
		inputs: k.inputs, batch: k.friction, model: "rub",
		solver: &m.mass, timing: &m.mass.Timing, mix: &m.mass.Mix,
	}
	return m
}

// pressure returns the stick's force, which is 1 at the middle of its control.
func (m *rub) pressure() float64 { return 2 * m.force.value() }

func (m *rub) wantedGrip() float64 {
	pressure := m.pressure()
	grip := lightestGrip * math.Pow(heaviestGrip/lightestGrip, m.friction.value())
	return max(grip*pressure*pressure*pressure, lightestGrip)
}

// stretch estimates the factor by which sticking lengthens the period and widens
// the swing. It is fitted to the simulation, within 2%.
func (m *rub) stretch() float64 { return math.Pow(1+0.5*m.grip*m.grip, 0.345) }

func (m *rub) start() {
	m.mass, m.grip = friction.Rub{}, min(m.wantedGrip(), heaviestGrip)
	m.periodError, m.dragLeft, m.rung = 0, 0, math.Inf(1)
	m.velocityShare, m.gain, m.fundamental = dsp.Ramp{}, dsp.Ramp{}, dsp.Ramp{}
	m.reset()
	m.play(true) // even a key that is already up gets one stroke
}

func (m *rub) tick() { m.play(!m.released) }

// play sets the solver up for a control period.
func (m *rub) play(keyDown bool) {
	const steps = 40 // in a cycle
	grip, touches := m.wantedGrip(), keyDown && m.pressure() > 0
	rubs, free := touches && grip <= pluckingGrip, m.mass.Force == 0
	switch {
	case rubs:
		m.rubAt(grip)
	case free && touches && m.dragLeft == 0 && m.pluckDue(grip):
		m.dragLeft = dragTime
	}
	if free { // there is no friction to pull the pitch, and so nothing to correct
		m.mass.PeriodError = m.periodError
	}
	m.periodError = m.mass.PeriodError

	switch {
	case m.dragLeft > 0:
		m.followStroke(0)
	case touches && m.mass.Force > 0:
		m.followStroke(math.Exp(-float64(m.mass.Damping) * math.Pi * m.pitch.hz * m.time.tickTime))
	default:
		m.amplitude.Aim(m.amplitude.Target, m.time.Period)
	}
	m.tune(m.pitch.hz, 2*math.Pi*m.stretch(), steps)

	m.mass.Lifting, m.mass.Pull = 0, friction.Ramp{}
	switch {
	case rubs:
	case !free:
		m.mass.Lifting = 1
		m.mass.FreeStiffness, m.mass.FreeDamping = m.freeSpring(m.decayRate())
	case m.dragLeft > 0:
		m.drag()
	default:
		m.rung += m.time.tickTime
		m.mass.Stiffness, m.mass.Damping = m.freeSpring(m.decayRate())
	}
	m.aimPickup()
}

// rubAt keeps the stick on the mass, and moves its grip toward a goal.
func (m *rub) rubAt(grip float64) {
	const (
		lightest, heaviest = 0.002, 0.2 // damping ratio
		mostPerGrip        = 0.2        // with any more damping than this times the grip, it would not oscillate
	)
	// A step's equation has a single solution only while the grip is below 1 over the time step.
	m.grip = smooth(m.grip, min(grip, heaviestGrip, 1/max(float64(m.mass.Step), dsp.Tiny)))
	ratio := lightest * math.Pow(min(heaviest, mostPerGrip*m.grip)/lightest, m.damping.value())
	m.mass.Force, m.mass.Stiffness, m.mass.Damping = float32(m.grip), 1, float32(2*ratio)
	m.dragLeft, m.rung = 0, 0
}

// followStroke aims the amplitude, which falls to 0 with the stick's force, and rises by a third at its full force.
func (m *rub) followStroke(retained float64) {
	m.aimAmplitude(2*m.pressure()/(1+m.pressure()), m.speed.value(), retained)
}

// pluckDue reports whether the stick catches the ringing mass again. A slower stick and a
// harder grip take longer to do so, and a syllable or a beat does so at once.
func (m *rub) pluckDue(grip float64) bool {
	const (
		shortestRing = 0.06 // s, at the plucking grip and the middle speed
		gripExponent = 1.6
		speedRange   = 4 // the ratio of the fastest stick to the slowest
	)
	speed := math.Pow(speedRange, m.speed.value()-0.5) * (1 + m.touch.Speed)
	due := m.rung*speed > shortestRing*math.Pow(grip/pluckingGrip, gripExponent)
	return due || m.mic.value()*m.exciter.onset.strength > 0
}

// drag stops the mass's swing and pulls it aside, for one control period.
func (m *rub) drag() {
	const swing = 1.5 // of a plucked mass, where a rubbed one has about 1.3
	free, _ := m.freeSpring(0)
	m.mass.Stiffness, m.mass.Damping = free, float32(2*math.Sqrt(float64(free))) // critically damped
	before := 1 - m.dragLeft/dragTime
	m.dragLeft, m.rung = max(m.dragLeft-m.time.tickTime, 0), 0
	pull := swing * m.stretch() * float64(free)
	m.mass.Pull = friction.Ramp(dsp.Toward(pull*before, pull*(1-m.dragLeft/dragTime), m.time.Period))
}

// decayRate returns how fast the free mass's swing dies, in nepers a second. It is the same on every key.
// At a damping of 0 it never does, at 0.3 it falls by 60 dB in 2.7 s, and at 1 in 30 ms.
func (m *rub) decayRate() float64 {
	const shortestDecay, curvature = 0.03, 6.2 // s, and nepers across the control
	return dsp.Nepers60 / shortestDecay * math.Expm1(curvature*m.damping.value()) / math.Expm1(curvature)
}

// freeSpring returns the stiffness and the damping at which the mass alone rings at the key's pitch and dies at a
// rate in nepers a second. The time step still suits the longer period of sticking, so the spring is softer.
// Both are exact for central differences.
func (m *rub) freeSpring(decayRate float64) (stiffness, damping float32) {
	t := m.timing
	step, angle := float64(t.Step), 2*math.Pi*float64(t.Cycles)/(1+float64(t.PeriodError))
	loss := min(decayRate/m.time.rate/float64(t.Substeps), angle) // in a step; any more would be a click
	return float32(2 * (1 - math.Cos(angle)/math.Cosh(loss)) / (step * step)), float32(2 * math.Tanh(loss) / step)
}

// aimPickup sets how the sound is mixed from the position, the velocity and the friction.
func (m *rub) aimPickup() {
	const (
		pickupSlew    = 0.125 // in a control period
		contactTime   = 0.2   // s: the time constant with which the friction's partials fade from a free mass
		forceToMotion = 2.2   // under a light stick; fitted to the simulation
	)
	m.gain.Aim(float32(1/m.stretch()), m.time.Period)
	var share float32
	if m.pickup.is("velocity") {
		share = 1
	}
	m.velocityShare.Approach(share, pickupSlew, m.time.Period)
	m.mass.PositionGain, m.mass.VelocityShare = friction.Ramp(m.gain.Slope), friction.Ramp(m.velocityShare.Slope)

	// At the fundamental, the friction makes up what the spring's force exceeds the mass's inertia by.
	// That part would only make the sine louder, so it is taken out.
	stretch := m.stretch()
	m.mass.Fundamental = m.ease(&m.fundamental, (1-1/(stretch*stretch))/m.grip)
	m.aimMix(m.brightness.value()*math.Exp(-m.rung/contactTime), forceToMotion*stretch)
}
