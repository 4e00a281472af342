package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// strikeLevel is the RMS amplitude at which a full strike sets an object ringing.
const strikeLevel = 0.13

// modal is an object as a bank of two-pole resonators. A key strikes it, rolls
// on it or scratches it. The voice excites it as it does a string, and each of
// the voice's onsets strikes it too.
type modal struct {
	*inputs
	modalState
	excitation excitation
	contact    contactNoise
	objects    *objectLibrary

	objectChoice, action                                 choice
	material, size, position, hardness, speed, variation control
}

type modalState struct {
	banks     [maxModes / dsp.BankSize]dsp.Bank
	usedBanks int
	asleep    bool // every mode is at rest
	object    *object
	version   int // of the object when the note began
	response  response
	powerTime float64 // s: the time constant with which the object's power decays

	varied  variation // of the latest strike
	impulse float32   // of a strike that lands on the next frame

	// A roll is a stream of small impacts.
	rollRate    float64 // impacts in a second
	rollImpulse float64 // their mean size
	nextImpact  int     // frames until the next

	// A scratch is low-passed noise.
	scratchNoise float32 // the state of that filter
	scratchLag   float32
	scratchGain  dsp.Ramp
	scratchUnit  float64 // the gain at which the object rings at an RMS amplitude of 1
}

func newModal(k kit) resonator {
	return &modal{
		inputs: k.inputs, excitation: newExcitation(k), contact: newContactNoise(k), objects: k.objects,
		objectChoice: k.bindChoice("modal.object", k.objects.names...),
		action:       k.bindChoice("modal.action", "impact", "roll", "scratch"),
		material:     k.bind("modal.material"), size: k.bind("modal.size"), position: k.bind("modal.position"),
		hardness: k.bind("modal.hardness"), speed: k.bind("modal.speed"), variation: k.bind("modal.variation"),
	}
}

func (m *modal) start() {
	const landing = 0.35 // how hard a ball or a stick lands, against a strike
	object := m.objects.get(m.objectChoice.index())
	m.modalState = modalState{asleep: true, object: object, version: object.version}
	m.varied = vary(m.variation.value(), &m.random)
	m.excitation.reset()
	m.contact.reset()
	m.tick()
	if m.action.is("impact") {
		m.strike(m.keys.value())
	} else {
		m.strike(m.keys.value() * landing)
	}
}

func (m *modal) strike(strength float64) {
	level := strength * strikeLevel * m.varied.level
	m.impulse += float32(level * math.Sqrt2)
	m.excitation.expect(level * level)
}

func (m *modal) tick() {
	onset, retune := m.exciter.onset.strength*m.mic.value(), m.changed
	if onset > 0 && m.action.is("impact") {
		next := vary(m.variation.value(), &m.random)
		m.varied, retune = next, retune || next != m.varied
	}
	if m.objects.get(m.objectChoice.index()) != m.object || m.object.version != m.version {
		m.restart = true // one object's ringing cannot carry on in another's modes
	} else if retune {
		m.tune()
	}
	// A roll or a scratch lasts while the key is held, and the voice can play it too.
	level := 0.0
	if m.action.is("impact") {
		const onsetStrength = 0.6 // the voice also excites the modes, so its onsets strike less than a key does
		m.strike(onset * onsetStrength)
	} else if !m.released {
		level = strikeLevel * m.stroke() * dsp.Lerp(0.3, 1, m.speed.value())
	}
	m.excitation.expect(level * level * (1 - m.response.retained))
	m.rollImpulse = 0
	if m.action.is("roll") {
		m.rollImpulse, level = level*math.Sqrt(2/(m.rollRate*m.powerTime)), 0
	}
	m.scratchGain.Aim(smooth(m.scratchGain.Target, float32(level*m.scratchUnit)), m.time.Period)
	m.contact.tick(m.hardness.value(), level)
	m.excitation.tick(&m.response, retune)
	m.asleep = !m.contact.sounding()
	for i := range m.banks[:m.usedBanks] {
		m.banks[i].Flush()
		m.asleep = m.asleep && m.banks[i].Re == [dsp.BankSize]float32{}
	}
}

func (m *modal) render(n int) []float32 {
	gains := m.excitation.prepare()
	m.asleep = m.asleep && gains == sourceGains{} && m.impulse == 0 && m.rollImpulse == 0 && m.scratchGain.Holds(0)
	if m.asleep {
		return nil
	}
	force, out := m.scratch[:n], m.out[:n]
	m.exciter.blend(force, dsp.Flat(gains.wave), gains)
	// The impacts drive the modes, and then turn into the contact noise, to which the modes are added.
	clear(out)
	if m.impulse != 0 || m.rollImpulse != 0 {
		out[0], m.impulse = m.impulse, 0
		m.addRoll(out)
		dsp.Accumulate(force, out, dsp.Flat(1))
	}
	m.addScratch(force)
	m.contact.render(out)
	for i := range m.banks[:m.usedBanks] {
		m.banks[i].Ring(out, force)
	}
	return out
}

// addRoll adds small impacts of uneven size and spacing.
func (m *modal) addRoll(force []float32) {
	if m.rollImpulse == 0 {
		return
	}
	for m.nextImpact < len(force) {
		force[m.nextImpact] += float32(m.rollImpulse) * (0.95 + 0.55*m.random.Next())
		m.nextImpact += 1 + int(m.time.rate/m.rollRate*float64(1+0.8*m.random.Next()))
	}
	m.nextImpact -= len(force)
}

// addScratch adds noise that grows brighter with speed.
func (m *modal) addScratch(force []float32) {
	if m.scratchGain.Holds(0) {
		return
	}
	// A digital pole passes more near the Nyquist frequency than an analogue one. Mixing in
	// a share of the frame before takes that back, so that the treble is alike at every rate.
	const lastShare = 0.25
	gain := m.scratchGain.From(m.time.Phase)
	for i, x := range m.exciter.white[:len(force)] {
		last := m.scratchNoise
		m.scratchNoise += m.scratchLag * (x - last)
		force[i] += dsp.Lerp(m.scratchNoise, last, lastShare) * gain.At(i)
	}
}
