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
	strum     float64 // the strength of a strum that has not reached this string yet
	wait      float64 // s until it does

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
	s := stringSettings{hz: m.pitch.fretted(), decay: m.decay.value(), brightness: m.brightness.value()}
	if m.strum > 0 {
		s.decay = 0.04 // s: the pick damps the old note, so that strums do not pile up
	}
	return s
}

func (m *saber) start() {
	m.strum = 0
	m.waveguide.start(m.settings())
	m.burst.stop()
	m.pluck(max(m.keys.value(), min(m.mic.value()*m.exciter.loudness(), 1)))
}

func (m *saber) tick() {
	before := m.strum
	m.followStrum()
	m.waveguide.tick()
	if m.changed || m.strum != before || m.waveguide.lagging {
		m.waveguide.retune(m.settings())
	}
	if before > 0 && m.strum == 0 {
		m.pluck(before)
	}
}

// followStrum starts a strum at an onset of the voice, and ends it when it reaches this string.
func (m *saber) followStrum() {
	const (
		firstDelay = 0.008 // s from the onset to the lowest string
		perOctave  = 0.006 // s more for each octave above it
		lowString  = 82    // Hz
	)
	// An onset much softer than what still rings is a breath, not a strum.
	strength := m.exciter.onset.strength * m.mic.value()
	if strength*pluckLevel > math.Sqrt(float64(m.power))/4 && !m.released {
		m.strum, m.wait = strength, firstDelay+perOctave*dsp.Clamp(math.Log2(m.pitch.hz/lowString), 0, 3)
		return
	}
	m.wait -= m.time.tickTime
	if m.wait <= 0 {
		m.strum = 0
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
