package engine

import (
	"math"

	"stringphone/internal/dsp"
	"stringphone/internal/telemetry"
)

// meters gather what Observe reports. Only the silence detector runs before the first Observe.
type meters struct {
	observed     bool
	inputPeak    float32
	inputClip    bool
	outputPeak   [2]float32
	limiting     float64 // dB
	scope        dsp.Line
	silentFrames int // since the instrument last sounded, without the backing track
}

func newMeters() meters { return meters{scope: dsp.NewLine(telemetry.ScopeFrames)} }

func (m *meters) measureInput(wave []float32, rawPeak, gain float32) {
	const fullScale = 0.999
	if m.observed {
		m.inputPeak, m.inputClip = max(m.inputPeak, rawPeak*gain), m.inputClip || rawPeak >= fullScale
		copy(m.scope.Extend(telemetry.ScopeFrames, len(wave))[telemetry.ScopeFrames:], wave)
	}
}

func (m *meters) detectSilence(left, right []float32) {
	const silence = 3e-5 // amplitude: -90 dBFS
	for i := len(left) - 1; i >= 0; i-- {
		if left[i]*left[i]+right[i]*right[i] > silence*silence {
			m.silentFrames = len(left) - 1 - i
			return
		}
	}
	m.silentFrames = min(m.silentFrames+len(left), math.MaxInt32/2)
}

func (e *Engine) measureOutput(left, right []float32) {
	m := &e.meters
	if !m.observed {
		return
	}
	for c, side := range (dsp.Stereo{left, right}) {
		peak, _ := dsp.Measure(side)
		m.outputPeak[c] = max(m.outputPeak[c], peak)
	}
	m.limiting = max(m.limiting, e.limiter.Reduction())
}

// Observe fills t, and resets the peak meters. Call it between blocks, some 30 times a second.
func (e *Engine) Observe(t *telemetry.Telemetry) {
	m, mic := &e.meters, e.mic
	t.InputPeak, t.InputClip, t.OutputPeak, t.Limiting = m.inputPeak, m.inputClip, m.outputPeak, float32(m.limiting)
	*m = meters{observed: true, scope: m.scope, silentFrames: m.silentFrames}
	copy(t.Scope[:], m.scope.Extend(telemetry.ScopeFrames, 0))

	t.InputLevel, t.GateOpen, t.VoicePitch = float32(mic.input.Level()), mic.input.Open(), float32(mic.pitch.Hz)
	t.NoiseFloor, t.GateThreshold = float32(dsp.Gain(mic.input.Floor())), float32(dsp.Gain(mic.input.Threshold()))
	for band := range t.Envelope {
		t.Envelope[band] = float32(mic.formants.Response(telemetry.BandFrequency(band)))
	}
	t.Tempo, t.TempoFrom = float32(e.metronome.bpm), e.metronome.source
	t.StoredLevel = float32(e.synth.Stored(t.StoredOutline[:]))
	e.observeValues(t)
	e.observeNotes(t)
	for i := range e.chain {
		if observe := e.chain[i].observe; observe != nil {
			observe(t)
		}
	}
}

// observeValues reports each parameter. Where notes have their own values, it reports the newest note's.
func (e *Engine) observeValues(t *telemetry.Telemetry) {
	var offsets [telemetry.MaxParams]float64
	if notes := e.keyboard.notes; len(notes) > 0 {
		for i, route := range e.routing.perNote {
			offsets[route.target.index] += route.depth * notes[len(notes)-1].amounts[i]
		}
	}
	for i, p := range e.params.list {
		t.Values[i] = float32(p.value)
		if offsets[i] != 0 {
			t.Values[i] = float32(p.At(p.position + offsets[i]))
		}
	}
}

func (e *Engine) observeNotes(t *telemetry.Telemetry) {
	t.KeysDown, t.NoteCount = [128]bool{}, 0
	for _, k := range e.keyboard.down {
		t.KeysDown[k.number] = true
	}
	notes := e.keyboard.notes
	for i := max(0, len(notes)-telemetry.MaxNotes); i < len(notes); i++ {
		if n := &notes[i]; n.Sounding() {
			t.Notes[t.NoteCount] = telemetry.Note{
				Key: n.key, Channel: n.channel, Held: !n.released,
				Frequency: float32(n.Frequency()), Level: float32(n.Level()),
			}
			t.NoteCount++
		}
	}
}
