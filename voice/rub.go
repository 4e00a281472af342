package voice

import (
	"math"

	"stringphone/internal/dsp"
	"stringphone/internal/friction"
)

// The rubbed mass's controls, by their place in its row of models.
const (
	rubSpeed = iota
	rubFriction
	rubDamping
	rubVelocityPickup
)

// rub plays one mass, in a time in which its free period is 2π.
type rub struct {
	bowing
	mass          friction.Rub
	grip          float64 // force over the spring's impedance times the speed
	pickup, level dsp.Ramp
}

func newRub(v *voice) resonator { return &rub{bowing: bowing{v: v}} }

func (m *rub) wantedGrip() float64 {
	const lightest, heaviest = 0.35, 4.5
	return lightest * math.Pow(heaviest/lightest, m.v.own[rubFriction])
}

func (m *rub) start() {
	*m = rub{bowing: bowing{v: m.v, solver: &m.mass, timing: &m.mass.Pace}, grip: m.wantedGrip()}
	m.mass.Stiffness = 1
	m.tick()
}

// stretch estimates how much sticking lengthens the period, and widens the swing.
// It is fitted to the model, within 2%.
func (m *rub) stretch() float64 { return math.Pow(1+0.5*m.grip*m.grip, 0.345) }

func (m *rub) tick() {
	const (
		steps              = 40         // to a cycle
		lightest, heaviest = 0.002, 0.2 // damping ratio
		mostOfGrip         = 0.2        // with any more damping it would not speak
	)
	v, s := m.v, m.v.synth
	// A coarse step has one solution only while the grip is light enough.
	m.grip = ease(m.grip, min(m.wantedGrip(), 1/max(float64(m.mass.Step), dsp.Tiny)))
	ratio := lightest * math.Pow(min(heaviest, mostOfGrip*m.grip)/lightest, v.own[rubDamping])
	m.mass.Grip, m.mass.Damping = float32(m.grip), float32(2*ratio)
	m.bow(v.own[rubSpeed], math.Exp(-ratio*2*math.Pi*v.pitch.hz*s.period))
	m.pace(v.pitch.hz, 2*math.Pi*m.stretch(), steps)
	m.level.Aim(float32(1/m.stretch()), s.clock.Period)
	m.pickup.Approach(float32(v.own[rubVelocityPickup]), 0.125, s.clock.Period)
	m.mass.Level, m.mass.Pickup = friction.Glide(m.level.Slope), friction.Glide(m.pickup.Slope)
}
