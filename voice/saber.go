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
	waveguide *waveguide
	burst     *burst

	decay, brightness, direction, position, dynamics control
}

func newSaber(k kit) resonator {
	return &saber{
		inputs: k.inputs, waveguide: k.waveguide, burst: k.burst,
		decay: k.bind("saber.decay"), brightness: k.bind("saber.brightness"), direction: k.bind("saber.direction"),
		position: k.bind("saber.position"), dynamics: k.bind("saber.dynamics"),
	}
}

func (m *saber) settings() stringSettings {
	return stringSettings{hz: m.pitch.fretted(), decay: m.decay.value(), brightness: m.brightness.value()}
}

func (m *saber) start() {
	m.waveguide.start(m.settings())
	m.burst.stop()
	m.pluck(max(m.keys.value(), min(m.mic.value()*m.exciter.loudness(), 1)))
}

func (m *saber) tick() {
	m.waveguide.tick()
	if m.changed || m.waveguide.lagging {
		m.waveguide.retune(m.settings())
	}
	// An onset much softer than what still rings is a breath, not a strum.
	strength := m.exciter.onset.strength * m.mic.value()
	if strength*pluckLevel > math.Sqrt(float64(m.power))/4 && !m.released {
		m.waveguide.damp() // as a pick does, so that strums do not pile up
		m.pluck(strength)
	}
}

func (m *saber) pluck(strength float64) {
	const faintest = 0.01 // the dynamic level of the softest stroke
	// saber.direction is the pole of a low-pass filter at the reference rate.
	corner := -math.Log(max(m.direction.value(), 0.01)) * dsp.ReferenceRate / (2 * math.Pi)
	softness := 1 - m.velocity*min(strength, 1)
	m.burst.pluck(m.waveguide.to.period, pluck{
		level: strength * pluckLevel, noise: 1, position: m.position.value(), corner: corner,
		dynamicLevel: math.Pow(faintest, softness*m.dynamics.value()),
	})
}

func (m *saber) render(n int) []float32 {
	if line := m.waveguide.render(n, m.burst.play(n, sourceGains{})); line != nil {
		return line[len(line)-n:]
	}
	return nil
}
