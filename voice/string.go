package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// stringModel is a string that the microphone excites at every frame.
type stringModel struct {
	*inputs
	planes     *planes
	burst      *burst
	replay     *replay
	from, to   comb // at the start and the end of this control period
	excitation excitation
	varied     variation

	decay, brightness, stiffness, position, detune, variation, memory, replayed control
}

// comb picks a string up at one point: the wave less its own reflection. For a
// linear string that is the same as exciting it there.
type comb struct {
	delay        int // frames
	direct, echo float32
}

func newString(k kit) resonator {
	return &stringModel{
		inputs: k.inputs, planes: k.planes, burst: k.burst, replay: newReplay(k), excitation: newExcitation(k),
		decay: k.bind("string.decay"), brightness: k.bind("string.brightness"), stiffness: k.bind("string.stiffness"),
		position: k.bind("string.position"), memory: k.bind("exciter.memory"), replayed: k.bind("exciter.replay"),
		detune: k.bind("string.detune"), variation: k.bind("string.variation"),
	}
}

func (m *stringModel) settings() planeSettings {
	first := stringSettings{m.pitch.hz, m.decay.value(), m.brightness.value(), m.stiffness.value()}
	return m.varied.apply(first, m.detune.value())
}

func (m *stringModel) start() {
	const (
		softest, octaves     = 250, 6.5 // the softest pluck's bandwidth in Hz, and how much wider the hardest is
		noise, noisePosition = 0.12, 0.2
	)
	m.varied = vary(m.variation.value(), &m.random)
	m.planes.start(m.settings())
	m.to = m.comb()
	m.from = m.to
	byKey := m.keys.value() * pluckLevel * m.varied.level
	byMemory := m.memory.value() * m.mic.value() * math.Sqrt(m.exciter.heldPower)
	hardness := dsp.Lerp(0.35, 1, m.brightness.value()) * dsp.Lerp(0.45, 1, m.velocity)
	if byMemory > byKey {
		// The formant filter needs every partial to shape a vowel, but a replay brings its own.
		hardness = 1 - m.replayed.value()
	}
	period, level := m.planes.first.to.period, math.Hypot(byKey, byMemory)
	unplayed := m.replay.start(period, byMemory, math.Sin(m.replayed.value()*math.Pi/2))
	m.burst.stop()
	m.burst.pluck(period, pluck{
		level: math.Hypot(byKey, unplayed), saw: 1, noise: noise, position: noisePosition,
		corner: m.pitch.hz + softest*math.Exp2(octaves*hardness)*m.varied.corner, dynamicLevel: 1,
	})
	m.excitation.reset()
	m.excitation.expect(level * level)
	m.excitation.tick(&m.planes.first.response, true)
}

func (m *stringModel) tick() {
	lagging := m.planes.tick()
	m.from = m.to
	retune := m.changed || lagging
	if retune {
		m.planes.retune(m.settings())
		m.to = m.comb()
	}
	m.excitation.tick(&m.planes.first.response, retune)
}

func (m *stringModel) comb() comb {
	const nearest = 0.04 // share of the string: closer to the end than this, the comb fades out
	depth, at := min(m.position.value()/nearest, 1), max(m.position.value(), nearest)*m.varied.position
	// The gain makes up for the power that the comb takes from a sawtooth.
	gain := 1 / math.Sqrt(1+depth*depth-2*depth*(1-6*at*(1-at)))
	return comb{max(1, int(math.Round(at*m.planes.first.to.period))), float32(gain), float32(-gain * depth)}
}

func (m *stringModel) render(n int) []float32 {
	first, second := m.planes.render(n, m.replay.play(n, m.burst.play(n, m.excitation.prepare())))
	if first == nil {
		return nil
	}
	out := m.pickUp(m.out[:n], first)
	if second != nil {
		out = m.planes.mix(out, m.pickUp(m.scratch[:n], second))
	}
	return m.replay.addTo(out)
}

// pickUp returns the newest frames of a line through the comb, for which it may use out.
func (m *stringModel) pickUp(out, line []float32) []float32 {
	now := len(line) - len(out)
	if m.from.echo == 0 && m.to.echo == 0 {
		return line[now:]
	}
	between := func(from, to float32) dsp.Slope {
		return dsp.Slope{Start: from, Step: (to - from) / float32(m.time.Period)}.From(m.time.Phase)
	}
	dsp.Scale(out, line[now:], between(m.from.direct, m.to.direct))
	dsp.Accumulate(out, line[now-m.from.delay:], between(m.from.echo, 0))
	dsp.Accumulate(out, line[now-m.to.delay:], between(0, m.to.echo))
	return out
}
