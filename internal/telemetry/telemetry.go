// Package telemetry declares what the engine reports for meters and plots. It makes no sound.
package telemetry

import "math"

// The sizes of the arrays in Telemetry.
const (
	MaxParams     = 256
	MaxNotes      = 128
	ScopeFrames   = 2048
	EnvelopeBands = 96
	OutlinePoints = 96
)

// Note is one sounding voice.
type Note struct {
	Key, Channel uint8
	Held         bool    // by a key or a pedal
	Frequency    float32 // Hz
	Level        float32 // RMS amplitude, after the envelope
}

// TempoSource says what sets the tempo.
type TempoSource uint8

// The sources of the tempo.
const (
	FromPreset TempoSource = iota
	FromTaps
	FromHost
	FromClock
	FromTrack
)

// Telemetry is a snapshot of the engine. It holds no pointers.
type Telemetry struct {
	// These four cover the time since the previous snapshot.
	InputPeak  float32    // amplitude after gain and trim
	InputClip  bool       // the input reached full scale before gain
	OutputPeak [2]float32 // amplitude, left and right
	Limiting   float32    // the limiter's largest gain reduction in dB, 0 or more

	InputLevel    float32 // dBFS RMS at the gate's detector
	NoiseFloor    float32 // RMS amplitude that the room's steady noise reaches there
	GateThreshold float32 // RMS amplitude at which the gate opens, after the calibration and the noise floor
	DryMuted      bool    // a panic has muted the dry voice, which would otherwise sound
	GateOpen      bool
	VoicePitch    float32 // Hz; holds when unvoiced; 0 before the first voiced sound
	CompLevel     float32 // dBFS at the compressor's input
	CompGain      float32 // the compressor's gain reduction in dB, 0 or more

	Tempo     float32 // BPM
	TempoFrom TempoSource

	StoredLevel   float32                // RMS amplitude that the voice has left for exciter.memory to play
	StoredOutline [OutlinePoints]float32 // the stored noise's amplitude from its start to its end; its highest is 1

	KeysDown  [128]bool // on any channel, after follow, latch, chord and arpeggio
	NoteCount int
	Notes     [MaxNotes]Note

	Values   [MaxParams]float32     // each parameter after routing, by index in presets.Params
	Scope    [ScopeFrames]float32   // the latest input after gain and high-pass, oldest first
	Envelope [EnvelopeBands]float32 // the formant filter's gain in dB at each BandFrequency
}

// Silence returns the snapshot of an engine that is not running.
func Silence() *Telemetry {
	const level = -120 // dBFS, below every meter's scale
	return &Telemetry{InputLevel: level, CompLevel: level}
}

// WithPeaksOf raises t's peaks to those of an earlier snapshot that was never shown, if there is one, and returns t.
func (t *Telemetry) WithPeaksOf(unseen *Telemetry) *Telemetry {
	if unseen != nil {
		t.InputPeak, t.InputClip = max(t.InputPeak, unseen.InputPeak), t.InputClip || unseen.InputClip
		for side, peak := range unseen.OutputPeak {
			t.OutputPeak[side] = max(t.OutputPeak[side], peak)
		}
		t.Limiting = max(t.Limiting, unseen.Limiting)
	}
	return t
}

// BandFrequency is the frequency in Hz of one entry of Telemetry.Envelope.
func BandFrequency(band int) float64 {
	const lowest, highest = 80, 8000
	return lowest * math.Pow(highest/lowest, float64(band)/(EnvelopeBands-1))
}
