package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// saber is the extended Karplus-Strong string of Jaffe and Smith, as in
// Maunsbach's guitar saber. It slides from fret to fret, and each onset of the
// voice strums it again.
type saber struct {
	*inputs
	planes *planes
	burst  *burst
	varied variation

	decay, brightness, direction, position, dynamics, detune, variation control
}

func newSaber(k kit) resonator {
	return &saber{
		inputs: k.inputs, planes: k.planes, burst: k.burst,
		decay: k.bind("saber.decay"), brightness: k.bind("saber.brightness"), direction: k.bind("saber.direction"),
		position: k.bind("saber.position"), dynamics: k.bind("saber.dynamics"),
		detune: k.bind("saber.detune"), variation: k.bind("saber.variation"),
	}
}

func (m *saber) settings() planeSettings {
	first := stringSettings{hz: m.pitch.fretted(), decay: m.decay.value(), brightness: m.brightness.value()}
	return m.varied.apply(first, m.detune.value())
}

func (m *saber) start() {
	m.varied = vary(m.variation.value(), &m.random)
	m.planes.start(m.settings())
	m.burst.stop()
	m.pluck(max(m.keys.value(), min(m.mic.value()*m.exciter.loudness(), 1)))
}

func (m *saber) tick() {
	lagging := m.planes.tick()
	// An onset much softer than what still rings is a breath, not a strum.
	strength := m.exciter.onset.strength * m.mic.value()
	strummed := strength*pluckLevel > math.Sqrt(float64(m.power))/4 && !m.released
	if strummed {
		next := vary(m.variation.value(), &m.random)
		next.pitch = m.varied.pitch // the finger has not moved
		lagging = lagging || next != m.varied
		m.varied = next
	}
	if m.changed || lagging {
		m.planes.retune(m.settings())
	}
	if strummed {
		m.planes.damp() // as a pick does, so that strums do not pile up
		m.pluck(strength)
	}
}

func (m *saber) pluck(strength float64) {
	const faintest = 0.01 // the dynamic level of the softest stroke
	// saber.direction is the pole of a low-pass filter at the reference rate.
	corner := -math.Log(max(m.direction.value(), 0.01)) * dsp.ReferenceRate / (2 * math.Pi)
	softness := 1 - m.velocity*min(strength, 1)
	m.burst.pluck(m.planes.first.to.period, pluck{
		level: strength * pluckLevel * m.varied.level, noise: 1, position: m.position.value() * m.varied.position,
		corner: corner * m.varied.corner, dynamicLevel: math.Pow(faintest, softness*m.dynamics.value()),
	})
}

func (m *saber) render(n int) []float32 {
	first, second := m.planes.render(n, m.burst.play(n, sourceGains{}))
	switch {
	case first == nil:
		return nil
	case second == nil:
		return first[len(first)-n:]
	}
	return m.planes.mix(first[len(first)-n:], second[len(second)-n:])
}
