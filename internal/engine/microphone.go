package engine

import (
	"slices"

	"stringphone/internal/analysis"
	"stringphone/internal/dsp"
	"stringphone/voice"
)

// microphone conditions and analyses the input: gain, high-pass, gate, formants and pitch.
type microphone struct {
	engine           *Engine
	settings         micSettings
	inputSettings    analysis.InputSettings
	formantSettings  analysis.FormantSettings
	amplitude        float64 // settings.Gain as an amplitude
	trim, gateOffset float64 // from Machine, as an amplitude and in dB

	input        *analysis.Input
	formants     *analysis.FormantTracker
	pitch        *analysis.PitchTracker
	openness     float64 // of the vowel, from 0 to 1
	gain, whiten dsp.Ramp

	featureUsers []*bool // see trackFeaturesWhile
	features     bool    // one of them is true
	featurePhase int     // ticks since the pitch was last due

	// These hold the present span.
	dry        []float32   // after the gain, and the gate if that is adaptive
	excitation voice.Input // after the high-pass, the gate and whitening
}

type micSettings struct {
	Gain   float64 `param:"input.gain"`
	Whiten float64 `param:"exciter.whiten"`
}

func newMicrophone(e *Engine) *microphone {
	n := e.clock.Period
	m := &microphone{
		engine: e, trim: 1, input: analysis.NewInput(e.rate),
		formants: analysis.NewFormantTracker(e.rate), pitch: analysis.NewPitchTracker(e.rate),
		dry: make([]float32, n), excitation: voice.Input{Wave: make([]float32, n), Level: make([]float32, n)},
	}
	bind(e.params, func(s micSettings) { m.settings, m.amplitude = s, dsp.Gain(s.Gain) })
	bind(e.params, func(s analysis.InputSettings) { m.inputSettings = s })
	bind(e.params, func(s analysis.FormantSettings) { m.formantSettings = s })
	m.trackFeaturesWhile(&e.meters.observed)
	return m
}

// trackFeaturesWhile asks for the voice's pitch, noisiness and openness whenever *wanted
// is true. They are costly, so they are not measured while nothing wants them.
func (m *microphone) trackFeaturesWhile(wanted *bool) {
	m.featureUsers = append(m.featureUsers, wanted)
}

func (m *microphone) tick() {
	const (
		maxGainRatio = 1.4 // from one tick to the next
		featureTicks = 4   // about 11 ms
	)
	period, gain := m.engine.clock.Period, float32(m.amplitude*m.trim)
	if last := m.gain.Target; last > 0 {
		gain = dsp.Clamp(gain, last/maxGainRatio, last*maxGainRatio)
	}
	m.gain.Aim(gain, period)
	m.whiten.Approach(float32(m.settings.Whiten), slew, period)
	input := m.inputSettings
	input.Gate += m.gateOffset
	m.input.Tick(input)

	active, settings := m.input.Active(), m.formantSettings
	settings.Freeze = settings.Freeze || m.engine.keyboard.latest[ccFreeze] >= pedalDown
	m.formants.Tick(active, settings)
	m.excitation.Hiss = m.formants.Sibilance()

	// Pitch and openness are measured on different ticks, so that no block pays for both.
	m.features = slices.ContainsFunc(m.featureUsers, func(wanted *bool) bool { return *wanted })
	m.featurePhase = (m.featurePhase + 1) % featureTicks
	if m.features && active && m.featurePhase == 0 {
		m.pitch.Update()
	} else if m.features && active && m.featurePhase == featureTicks/2 {
		m.openness = m.formants.Openness()
	}
}

// process fills dry and excitation from a span of the input.
func (m *microphone) process(in []float32) {
	const maxAmplitude = 8 // a float file may pass full scale, but not by this much
	phase := m.engine.clock.Phase
	dry, wave, level := m.dry[:len(in)], m.excitation.Wave[:len(in)], m.excitation.Level[:len(in)]
	m.dry, m.excitation.Wave, m.excitation.Level = dry, wave, level
	copy(dry, in)
	peak := dsp.Tame(dry, maxAmplitude)
	dsp.Scale(dry, dry, m.gain.From(phase))
	m.input.Filter(wave, level, dry)
	m.engine.meters.measureInput(wave, peak, m.gain.Target)
	m.input.Gate(wave, level, dry)
	m.formants.Write(wave)
	if m.features {
		m.pitch.Write(wave)
	}
	if !m.whiten.Holds(0) {
		m.formants.Whiten(wave, m.whiten.From(phase), phase)
	}
}
