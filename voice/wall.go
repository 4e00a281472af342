package voice

import (
	"math"

	"stringphone/internal/dsp"
	"stringphone/internal/friction"
)

// The wall's controls, by their place in its row of models.
const (
	wallSpeed = iota
	wallForce
	wallRoughness
	wallContinuous
)

// wall bows a friction.Wall.
type wall struct {
	bowing
	surface friction.Wall
	force   float64 // N
	rasp    dsp.Ramp
}

func newWall(v *voice) resonator { return &wall{bowing: bowing{v: v}} }

// The normal forces in N between which the first mode speaks. With less the bow
// jumps to an upper mode, and with more it chokes.
const lightestBow, heaviestBow = 0.5, 2.0

// start lets the bow bite lightly.
func (m *wall) start() {
	*m = wall{bowing: bowing{v: m.v, solver: &m.surface, timing: &m.surface.Pace}, surface: friction.NewWall(), force: lightestBow}
	m.tick()
}

func (m *wall) tick() {
	const steps = 48 // to a cycle
	v := m.v
	hz := v.pitch.hz
	if v.own[wallContinuous] == 0 {
		hz = v.pitch.fretted()
	}
	// What shapes the tone is force over speed, so a faster bow is a lighter one.
	const speedLightens = 0.25
	weight := dsp.Clamp(v.own[wallForce]-speedLightens*(v.own[wallSpeed]*(1+v.touch.Speed)-0.5), 0, 1)
	// It leans in over some cycles, which keeps it in the first mode.
	const leanCycles = 8
	m.force += (lightestBow*math.Pow(heaviestBow/lightestBow, weight) - m.force) * min(hz*v.synth.period/leanCycles, 0.25)
	expected := (0.96 + 0.06*math.Log(m.force)) / friction.WallPitch // fitted to the model, within 1%
	m.bow(v.own[wallSpeed], 0)
	m.pace(hz, expected, steps)

	// The noise is drawn in real time, and a higher key spreads it over more cycles.
	const coarsest, loudestRasp = 0.12, 0.7 // N, and amplitude per N
	m.surface.Roughness = float32(coarsest * v.own[wallRoughness] * (0.2 + 0.8*weight) * math.Sqrt(friction.WallPitch/hz))
	m.rasp.Aim(ease(m.rasp.Target, float32(loudestRasp*v.own[wallRoughness])), v.synth.clock.Period)
	m.surface.Rasp = friction.Glide(m.rasp.Slope)
	m.surface.Press(m.force)
}
