package voice

import (
	"math"

	"stringphone/internal/dsp"
	"stringphone/internal/friction"
)

// wall plays a friction.Wall: a bow on three modes.
type wall struct {
	bow
	surface     friction.Wall
	normalForce float64 // N
	contactGain dsp.Ramp

	speed, force, roughness, brightness control
	glide                               choice
}

func newWall(k kit) resonator {
	m := &wall{
		speed: k.bind("wall.speed"), force: k.bind("wall.force"), roughness: k.bind("wall.roughness"),
		brightness: k.bind("wall.brightness"), glide: k.bindChoice("wall.glide", "stepped", "continuous"),
	}
	m.bow = bow{
		inputs: k.inputs, batch: k.friction, model: "wall",
		solver: &m.surface, timing: &m.surface.Timing, mix: &m.surface.Mix,
	}
	return m
}

// The normal forces in N between which the first mode oscillates. With less the
// bow jumps to an upper mode, and with more it sticks.
const lightestBow, heaviestBow = 0.5, 2.0

func (m *wall) start() {
	m.surface, m.normalForce = friction.NewWall(), lightestBow
	m.contactGain = dsp.Ramp{}
	m.reset()
	m.tick()
}

func (m *wall) tick() {
	const steps = 48 // in a cycle
	hz := m.pitch.hz
	if m.glide.is("stepped") {
		hz = m.pitch.fretted()
	}
	// What shapes the tone is force over speed, so a faster bow acts as a lighter one.
	const speedLightens = 0.25
	pressure := dsp.Clamp(m.force.value()-speedLightens*(m.speed.value()*(1+m.touch.Speed)-0.5), 0, 1)
	// The force takes some cycles to change, which keeps the bow in the first mode.
	const forceCycles = 8
	wanted := lightestBow * math.Pow(heaviestBow/lightestBow, pressure)
	m.normalForce += (wanted - m.normalForce) * min(hz*m.time.tickTime/forceCycles, 0.25)
	period := (0.96 + 0.06*math.Log(m.normalForce)) / friction.WallPitch // s; fitted to the simulation, within 1%
	m.aimAmplitude(1, m.speed.value(), 0)
	m.tune(hz, period, steps)

	// The noise has one value for each frame. On a higher key that lasts for more of
	// a cycle and so has more effect, which the square root takes back.
	const roughest, loudestContact = 0.12, 0.7 // N, and amplitude per N
	roughness := m.roughness.value()
	m.surface.Roughness = float32(roughest * roughness * (0.2 + 0.8*pressure) * math.Sqrt(friction.WallPitch/hz))
	m.contactGain.Aim(smooth(m.contactGain.Target, float32(loudestContact*roughness)), m.time.Period)
	m.surface.ContactGain = friction.Ramp(m.contactGain.Slope)
	m.surface.Press(m.normalForce)

	const forceToMotion = 15 // under 1 N; fitted to the simulation
	m.aimMix(m.brightness.value(), forceToMotion/math.Cbrt(m.normalForce))
}
