package voice

import (
	"math"

	"stringphone/internal/dsp"
	"stringphone/internal/friction"
)

// rub plays a friction.Rub: one mass on a spring, in a time in which its free period is 2π.
type rub struct {
	bow
	mass                friction.Rub
	grip                float64 // the stick's force, over its speed times the spring's impedance
	velocityShare, gain dsp.Ramp

	speed, friction, damping control
	pickup                   choice
}

func newRub(k kit) resonator {
	m := &rub{
		speed: k.bind("rub.speed"), friction: k.bind("rub.friction"), damping: k.bind("rub.damping"),
		pickup: k.bindChoice("rub.pickup", "displacement", "velocity"),
	}
	m.bow = bow{inputs: k.inputs, batch: k.friction, model: "rub", solver: &m.mass, timing: &m.mass.Timing}
	return m
}

func (m *rub) wantedGrip() float64 {
	const lightest, heaviest = 0.35, 4.5
	return lightest * math.Pow(heaviest/lightest, m.friction.value())
}

func (m *rub) start() {
	m.mass, m.grip = friction.Rub{Mass: friction.Mass{Stiffness: 1}}, m.wantedGrip()
	m.amplitude, m.velocityShare, m.gain = dsp.Ramp{}, dsp.Ramp{}, dsp.Ramp{}
	m.tick()
}

// stretch estimates the factor by which sticking lengthens the period and widens
// the swing. It is fitted to the simulation, within 2%.
func (m *rub) stretch() float64 { return math.Pow(1+0.5*m.grip*m.grip, 0.345) }

func (m *rub) tick() {
	const (
		steps              = 40         // in a cycle
		lightest, heaviest = 0.002, 0.2 // damping ratio
		mostPerGrip        = 0.2        // with any more damping than this times the grip, it would not oscillate
		pickupSlew         = 0.125      // in a control period
	)
	// A step's equation has a single solution only while the grip is below 1 over the time step.
	m.grip = smooth(m.grip, min(m.wantedGrip(), 1/max(float64(m.mass.Step), dsp.Tiny)))
	ratio := lightest * math.Pow(min(heaviest, mostPerGrip*m.grip)/lightest, m.damping.value())
	m.mass.Force, m.mass.Damping = float32(m.grip), float32(2*ratio)
	m.aimAmplitude(m.speed.value(), math.Exp(-ratio*2*math.Pi*m.pitch.hz*m.time.tickTime))
	m.tune(m.pitch.hz, 2*math.Pi*m.stretch(), steps)

	m.gain.Aim(float32(1/m.stretch()), m.time.Period)
	var share float32
	if m.pickup.is("velocity") {
		share = 1
	}
	m.velocityShare.Approach(share, pickupSlew, m.time.Period)
	m.mass.PositionGain, m.mass.VelocityShare = friction.Ramp(m.gain.Slope), friction.Ramp(m.velocityShare.Slope)
}
