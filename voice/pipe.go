package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// pipe is a blown waveguide: a bore that is closed by a reed, as in a clarinet, or
// driven by a jet of air, as in a flute (Smith, 1986; Cook, 1992).
//
// A pipe speaks only within a narrow range of pressure. So the player's breath is mapped
// into that range, where it sets the timbre, and it scales the sound afterwards. The mouthpiece
// has no memory and every filter in the loop has linear phase, so no pressure changes the pitch.
type pipe struct {
	*inputs
	bore bore
	jet  bool // the mouthpiece, for as long as the note lasts

	// These are ramped across a control period.
	period    dsp.Ramp // frames
	effort    dsp.Ramp // from 0, where the pipe just speaks, to 1
	amplitude dsp.Ramp

	width          float64 // of the wall's moving average, as a share of the period
	voiced, hissed float64 // how much the microphone's wave and white noise disturb the pressure
	reflected      float64 // the low part of the wave, which stays in the pipe

	mouthpiece                  choice
	pressure, brightness, noise control
}

const (
	lowestPipe    = 27 // Hz; a lower note is played octaves higher
	shortestCycle = 8  // frames; a higher note is played octaves lower
)

func newPipe(k kit) resonator {
	const longestRead = 1.25 // periods
	return &pipe{
		inputs: k.inputs, bore: newBore(longestRead * k.time.rate / lowestPipe),
		mouthpiece: k.bindChoice("pipe.mouthpiece", "reed", "jet"), pressure: k.bind("pipe.pressure"),
		brightness: k.bind("pipe.brightness"), noise: k.bind("pipe.noise"),
	}
}

func (m *pipe) start() {
	m.jet = m.mouthpiece.is("jet")
	m.rest()
	m.tick()
}

// rest empties the pipe, so that the next breath has an attack of its own.
func (m *pipe) rest() {
	m.bore.clear()
	m.period, m.effort, m.reflected = dsp.Ramp{}, dsp.Ramp{}, 0
	m.amplitude.Jump(0)
}

func (m *pipe) tick() {
	const (
		faint             = 1e-4 // of the amplitude of ordinary singing
		effortPerDoubling = 0.22 // of the breath's amplitude
		usualVelocity     = 0.8
		widest, narrowest = 0.2, 0.025 // of the period
		richBelow         = 440        // Hz: lower notes have more partials, as on a real instrument
		mostTurbulence    = 0.25       // of the pressure
	)
	m.restart = m.jet != m.mouthpiece.is("jet")
	breath := m.stroke()
	amplitude := smooth(float64(m.amplitude.Target), breath)
	if amplitude < faint {
		amplitude = 0
	}
	if m.amplitude.Target == 0 && m.bore.now > 0 {
		m.rest()
	}
	m.amplitude.Aim(float32(amplitude), m.time.Period)
	if amplitude == 0 {
		return
	}

	hz := foldBelow(m.pitch.hz, m.time.rate/shortestCycle)
	for hz < lowestPipe {
		hz *= 2
	}
	m.period.Aim(float32(m.time.rate/hz), m.time.Period)
	blow := max(amplitude, breath) * (1 + m.velocity - usualVelocity)
	effort := dsp.Clamp(m.pressure.value()+effortPerDoubling*math.Log2(blow), 0, 1)
	m.effort.Aim(float32(effort), m.time.Period)
	m.width = widest * math.Pow(narrowest/widest, m.brightness.value()*dsp.Lerp(0.3, 1, effort))
	m.width *= math.Sqrt(min(hz/richBelow, 1))

	// The turbulence is a share of the pressure, so the microphone's level is divided out.
	turbulence := mostTurbulence * m.noise.value() * m.noise.value()
	heard := m.mic.value() * m.exciter.loudness()
	m.voiced = turbulence * m.mic.value() / (nominalLevel * max(heard, breath, faint))
	m.hissed = turbulence
}

func (m *pipe) render(n int) []float32 {
	const (
		leastWidth = 60e-6 // s: keeps the wave's edges from aliasing
		bellCorner = 0.5   // of the pitch: the open end radiates nothing far below it
		mostWave   = 0.3   // of the pressure: bounds a click at the microphone
	)
	if m.amplitude.Holds(0) {
		return nil
	}
	out, wave, white := m.out[:n], m.exciter.sources[waveSource], m.exciter.white
	periods, efforts := m.period.From(m.time.Phase), m.effort.From(m.time.Phase)
	// These are fixed for the control period, so that the length of the block changes nothing.
	usual := float64(m.period.Target)
	width := min(max(m.width, leastWidth*m.time.rate/usual, 2/usual), 0.25)
	bellLag := dsp.Lag(2*math.Pi*bellCorner, usual)
	for i := range out {
		period := float64(periods.Start + periods.Step*float32(i))
		effort := float64(efforts.Start + efforts.Step*float32(i))
		turbulence := dsp.Clamp(m.voiced*float64(wave[i]), -mostWave, mostWave) + m.hissed*float64(white[i])
		var x float64
		if m.jet {
			x = m.blowJet(period, width, effort, turbulence)
		} else {
			x = m.blowReed(period, width, effort, turbulence)
		}
		m.reflected += (x - m.reflected) * bellLag
		out[i] = float32(x - m.reflected)
	}
	dsp.Scale(out, out, m.amplitude.From(m.time.Phase))
	return out
}

// blowReed returns the next frame of a bore that is half a period long, and inverts
// the wave at its open end. Pressures are shares of the one that shuts the reed.
func (m *pipe) blowReed(period, width, effort, turbulence float64) float64 {
	const (
		reflection       = -0.95
		softest, hardest = 0.66, 0.9 // mouth pressure
		openReflection   = 0.35      // of the mouthpiece, with no pressure across the reed
		curl             = 0.01      // rounds the corner at which the reed shuts
	)
	mouth := dsp.Lerp(softest, hardest, effort) * (1 + turbulence)
	across := mouth - reflection*m.bore.mean(period/2, width*period)
	gap := 1 - across
	opening := (gap + math.Sqrt(gap*gap+curl)) / 2
	outgoing := mouth - across*max(1-(1-openReflection)*opening, -1)
	m.bore.write(outgoing)
	return outgoing
}

// blowJet returns the next frame of a bore that is one period long. The wave bends the
// jet, which takes half a period to reach the edge, and flows into the bore or past it.
func (m *pipe) blowJet(period, width, effort, turbulence float64) float64 {
	const (
		reflection, inflow = 0.75, 0.25
		softest, hardest   = 3.6, 9.0 // the jet's gain
		jetWidth           = 0.25     // periods: a jet amplifies only long waves
		framesPerGain      = 8        // a steeper jet than this would alias
		aim                = 0.45     // the jet misses the edge a little, which gives the even partials
		direct             = 0.45     // the share of the sound that comes straight from the mouth
	)
	gain := min(dsp.Lerp(softest, hardest, effort), max(period/framesPerGain, softest))
	bend := gain * (aim - m.bore.mean(period/2, jetWidth*period))
	flow := bend / math.Sqrt(1+bend*bend) * (1 + 2*turbulence)
	outgoing := reflection*m.bore.mean(period, width*period) + inflow*flow
	m.bore.write(outgoing)
	return dsp.Lerp(outgoing, flow, direct*effort)
}
