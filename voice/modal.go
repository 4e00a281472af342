package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// The modal model's controls, by their place in its row of models.
const (
	modalObject = iota
	modalAction
	modalMaterial
	modalSize
	modalPosition
	modalHardness
	modalSpeed
)

// The choices of modal.action.
const (
	impact = iota
	roll
	scratch
)

// strikeLevel is the RMS amplitude at which a full strike sets an object ringing.
const strikeLevel = 0.13

// modal is an object as a bank of two-pole resonators. A key strikes it, rolls
// on it or scratches it; the voice drives it as it does a string, and each of
// the voice's onsets strikes it too.
type modal struct {
	v        *voice
	banks    [maxModes / dsp.BankSize]dsp.Bank
	used     int // banks
	playing  *object
	version  int // of the learned object
	response response
	memory   float64 // seconds for which it holds a strike's power

	blow     float32 // waiting for the next frame
	nextBump int     // frames until the roll's next impact
	bumps    float64 // a second
	bump     float64 // their size
	grain    float32 // the scratch's low-passed noise
	grainLag float32
	scrape   dsp.Ramp
	scraping float64 // gain at which the scratch rings at unit level
	asleep   bool
}

func newModal(v *voice) resonator { return &modal{v: v} }

func (m *modal) start() {
	const landing = 0.35 // how hard a ball or a stick lands, against a strike
	v := m.v
	*m = modal{v: v, asleep: true, playing: m.object(), version: v.synth.learnedVersion}
	m.tick()
	if v.own[modalAction] == impact {
		m.strike(v.values[pluckAmount])
	} else {
		m.strike(v.values[pluckAmount] * landing)
	}
}

func (m *modal) strike(strength float64) {
	level := strength * strikeLevel
	m.blow += float32(level * math.Sqrt2)
	m.v.drive.struck(level * level)
}

func (m *modal) tick() {
	v, s := m.v, m.v.synth
	if m.object() != m.playing || m.playing == &s.learned && m.version != s.learnedVersion {
		v.fade() // one object's ringing cannot carry on in another's modes
	} else if v.changed {
		m.tune()
	}
	// A roll or a scratch lasts while the key is held, and the voice can play it too.
	level := 0.0
	if action := v.own[modalAction]; action == impact {
		const tap = 0.6 // the voice also drives it, so its onsets strike less than a key
		m.strike(s.exciter.onset.strength * v.values[micAmount] * tap)
	} else if !v.released {
		level = strikeLevel * v.stroke() * dsp.Lerp(0.3, 1, v.own[modalSpeed])
	}
	v.drive.struck(level * level * (1 - m.response.keep))
	m.bump = 0
	if v.own[modalAction] == roll {
		m.bump, level = level*math.Sqrt(2/(m.bumps*m.memory)), 0
	}
	m.scrape.Aim(ease(m.scrape.Target, float32(level*m.scraping)), s.clock.Period)
	v.drive.tick(v, &m.response)
	silent := true
	for i := range m.banks[:m.used] {
		m.banks[i].Flush()
		silent = silent && m.banks[i].Re == [dsp.BankSize]float32{}
	}
	m.asleep = silent
}

func (m *modal) object() *object {
	s := m.v.synth
	if i := chosen(m.v.own[modalObject], len(s.objects)+1); i < len(s.objects) {
		return &s.objects[i]
	}
	if s.learned.count == 0 {
		return &s.objects[0]
	}
	return &s.learned
}

func (m *modal) render(n int) []float32 {
	s, d := m.v.synth, &m.v.drive
	driven := s.exciter.live && d.fed
	breath := s.silence
	if d.gains[1] != 0 {
		breath = s.exciter.breathe()
	}
	if m.asleep = m.asleep && !driven && m.blow == 0 && m.bump == 0 && m.scrape.Holds(0); m.asleep {
		return nil
	}
	force, out := s.work[0][:n], s.work[1][:n]
	if d.tone(s, force) {
		dsp.Scale(force, force, dsp.Flat(d.gains[2]))
	} else {
		clear(force)
	}
	if driven {
		dsp.Accumulate(force, s.exciter.wave, dsp.Flat(d.gains[0]))
		dsp.Accumulate(force, breath, dsp.Flat(d.gains[1]))
	}
	force[0] += m.blow
	m.blow = 0
	m.addRoll(force)
	m.addScratch(force)
	clear(out)
	for i := range m.banks[:m.used] {
		m.banks[i].Ring(out, force)
	}
	return out
}

// addRoll adds small impacts of uneven size and spacing.
func (m *modal) addRoll(force []float32) {
	if m.bump == 0 {
		return
	}
	noise := &m.v.noise
	for m.nextBump < len(force) {
		force[m.nextBump] += float32(m.bump) * (0.95 + 0.55*noise.Next())
		m.nextBump += 1 + int(m.v.synth.rate/m.bumps*float64(1+0.8*noise.Next()))
	}
	m.nextBump -= len(force)
}

// addScratch adds noise that grows brighter with speed.
func (m *modal) addScratch(force []float32) {
	if m.scrape.Holds(0) {
		return
	}
	// Sampled poles pass more near the Nyquist frequency than real ones. A share of
	// the frame before takes that back, so that the top is alike at every rate.
	const unfolding = 0.25
	s := m.v.synth
	gain := m.scrape.From(s.clock.Phase)
	for i, x := range s.exciter.white[:len(force)] {
		last := m.grain
		m.grain += m.grainLag * (x - last)
		force[i] += dsp.Lerp(m.grain, last, unfolding) * gain.At(i)
	}
}
