package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// modeSums add up, over the modes, how strongly an object answers each excitation.
// A mode's energy is its squared gain times the time constant of its power, in s.
type modeSums struct {
	power, energy     float64
	breath, scratch   float64 // the energy, weighted by the spectrum of each
	anchor            float64 // the strength of the mode that the tone excites
	anchorHz, perTone float64 // its frequency, and the tone's gain for it
}

// tune sets each resonator from the pitch and the controls.
func (m *modal) tune() {
	const (
		materialOctaves    = 6.6      // of decay time, from plastic to metal
		longestDecay       = 60       // s: a float32 holds no pole closer to 1
		highest            = 0.47     // of the rate
		softest, hardRange = 350, 6.0 // a soft mallet's bandwidth in Hz, and the octaves up to a hard one's
		slowestRise        = 1.5      // s: a longer decay is excited as if it were this, so that it builds up in time
	)
	o, rate, hardness := m.object, m.time.rate, m.hardness.value()
	transpose := m.pitch.hz / (o.root * m.size.value())
	decayScale := math.Exp2(materialOctaves*(m.material.value()-0.5)) / math.Sqrt(transpose)
	malletCorner := softest * math.Exp2(hardRange*hardness) * dsp.Lerp(0.4, 1, m.velocity) * math.Sqrt(transpose)
	malletCorner *= m.varied.corner
	point, between := math.Modf(dsp.Clamp(m.position.value()+m.varied.point, 0, 1) * float64(o.points-1))
	speed := m.speed.value() * (1 + m.touch.Speed)
	scratchCorner := 400 * math.Exp2(4*speed) // Hz
	m.rollRate, m.scratchLag = 12*math.Exp2(3.5*speed), float32(dsp.Lag(2*math.Pi/rate, 1/scratchCorner))
	m.usedBanks = 0

	var sums modeSums
	for i := range maxModes {
		bank, slot, mode := &m.banks[i/dsp.BankSize], i%dsp.BankSize, &o.modes[i]
		hz := mode.hz * transpose
		if i >= o.count || hz >= highest*rate {
			m.mute(bank, slot)
			if bank.Re[slot] != 0 {
				m.usedBanks = i/dsp.BankSize + 1
			}
			continue
		}
		m.usedBanks = i/dsp.BankSize + 1
		decay := min(mode.decay*decayScale, longestDecay)
		radius := dsp.Decay(1/rate, decay)
		sin, cos := math.Sincos(2 * math.Pi * hz / rate)
		gain := float64(dsp.Lerp(mode.gains[int(point)], mode.gains[min(int(point)+1, o.points-1)], float32(between)))
		gain /= 1 + (1-hardness)*hz*hz/(malletCorner*malletCorner)
		bank.Cos[slot], bank.Sin[slot], bank.Gain[slot] = float32(radius*cos), float32(radius*sin), float32(gain)

		energy := gain * gain * min(decay, slowestRise) / (2 * dsp.Nepers60)
		sums.power += gain * gain
		sums.energy += energy
		sums.breath += energy / (1 + hz*hz/(breathCorner*breathCorner))
		sums.scratch += energy / (1 + hz*hz/(scratchCorner*scratchCorner))
		// The tone excites the strongest mode near the key's own pitch.
		octaves := math.Log2(mode.hz / o.root)
		if strength := math.Abs(gain) / (1 + 20*octaves*octaves); strength > sums.anchor {
			sums.anchor, sums.anchorHz = strength, hz
			sums.perTone = 2 * dsp.Nepers60 / (min(decay, slowestRise) * rate) / math.Abs(gain)
		}
	}
	m.normalise(&sums)
}

// normalise scales the modes so that a unit impulse rings at an amplitude of 1, whatever
// the object and the strike point, and sets the gains of the other excitations to match.
func (m *modal) normalise(sums *modeSums) {
	const weakestAnchor = 0.2 // against all modes: the tone is not turned up to make up for a weaker one
	if sums.power < dsp.Tiny {
		m.response, m.scratchUnit, m.powerTime = response{hz: m.pitch.hz}, 0, 1
		return
	}
	norm := math.Sqrt(sums.power)
	for i := range m.banks {
		dsp.Scale(m.banks[i].Gain[:], m.banks[i].Gain[:], dsp.Flat(float32(1/norm)))
	}
	perNoise := func(energy float64) float64 { return math.Sqrt(2*sums.power/energy*dsp.ReferenceRate) / m.time.rate }
	m.powerTime, m.scratchUnit = sums.energy/sums.power, perNoise(sums.scratch)
	m.response = response{
		noiseGain: perNoise(sums.breath) / float64(m.exciter.tiltGain),
		toneGain:  sums.perTone * min(norm, sums.anchor/weakestAnchor),
		hz:        sums.anchorHz,
		retained:  math.Exp(-m.time.tickTime / m.powerTime),
	}
}

// mute takes a mode out of the bank. What it held fades within a few milliseconds.
func (m *modal) mute(bank *dsp.Bank, slot int) {
	const fadeTime = 0.02 // s
	if radius := float32(math.Hypot(float64(bank.Cos[slot]), float64(bank.Sin[slot]))); radius > 0 {
		shrink := float32(dsp.Decay(1/m.time.rate, fadeTime)) / radius
		bank.Cos[slot] *= shrink
		bank.Sin[slot] *= shrink
	}
	bank.Gain[slot] = 0
}
