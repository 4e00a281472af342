// Package picture draws the live pictures: meters, spectrum, strings and curves.
package picture

import (
	"math"
	"slices"
	"strings"
	"time"

	"stringphone/internal/dsp"
	"stringphone/internal/telemetry"
	"stringphone/presets"
	"stringphone/ui/internal/look"
)

const (
	meterFloor = -72.0 // dBFS at the foot of a meter
	meterFall  = 40.0  // dB a second
	lampHold   = 1500 * time.Millisecond
	soundHold  = 700 * time.Millisecond // a pause this short is not silence
	lfoHold    = 5 * time.Second        // for which an LFO is followed after a sound or an edit
	audible    = -60.0                  // dBFS
)

// Feed is the engine's telemetry with the ballistics that pictures need: meters that fall slowly,
// and lamps that stay lit long enough to be seen.
type Feed struct {
	telemetry.Telemetry
	Preset *presets.Preset
	Clock  float64 // s, for animation; it stands still while no note sounds

	index      map[string]int // of each parameter in Values
	input      float64        // dBFS, the falling peak
	noiseLevel float64        // dBFS RMS of the input in coarse steps, shown while the gate is closed
	output     [2]float64     // dBFS, the falling peaks

	clipHold, limiterHold, outputHold, noteHold time.Duration // the time for which each indicator stays on

	played *presets.Preset // Preset as it was at the last Advance
	idle   time.Duration   // since anything sounded or Preset changed

	spectrum spectrum
	reported bool // Telemetry comes from the engine
}

// NewFeed returns a feed of silence.
func NewFeed(preset *presets.Preset) *Feed {
	f := &Feed{Preset: preset, index: map[string]int{}, spectrum: newSpectrum()}
	for i, param := range presets.Params() {
		f.index[param.ID] = i
	}
	f.Reset()
	return f
}

// Reset forgets the telemetry, as when the engine has gone.
func (f *Feed) Reset() {
	f.Telemetry = telemetry.Telemetry{InputLevel: 2 * meterFloor, CompLevel: 2 * meterFloor}
	f.input, f.noiseLevel, f.output = meterFloor, meterFloor, [2]float64{meterFloor, meterFloor}
	f.reported = false
}

// Advance updates the meters and lamps by the elapsed time, with new telemetry unless t is nil.
// rate is the engine's sample rate.
func (f *Feed) Advance(t *telemetry.Telemetry, rate int, elapsed time.Duration) {
	f.idle += elapsed
	if f.Moving() || f.Preset != f.played {
		f.idle, f.played = 0, f.Preset
	}
	if t != nil {
		f.receive(t)
	}
	fall := meterFall * elapsed.Seconds()
	f.input = max(decibels(f.InputPeak), f.input-fall, meterFloor)
	for i, peak := range f.OutputPeak {
		f.output[i] = max(decibels(peak), f.output[i]-fall, meterFloor)
	}
	// Coarse steps keep the noise of a room from repainting an idle window.
	const roomStep = 4 // dB
	if level := max(float64(f.InputLevel), meterFloor); math.Abs(level-f.noiseLevel) > roomStep || level == meterFloor {
		f.noiseLevel = level
	}
	hold := func(left *time.Duration, on bool, length time.Duration) {
		*left = max(*left-elapsed, 0)
		if on {
			*left = length
		}
	}
	const limitShown = 0.1 // dB
	hold(&f.clipHold, f.InputClip, lampHold)
	hold(&f.limiterHold, f.Limiting > limitShown, lampHold)
	hold(&f.outputHold, decibels(max(f.OutputPeak[0], f.OutputPeak[1])) > audible, soundHold)
	isAudible := func(n telemetry.Note) bool { return decibels(n.Level) > audible }
	hold(&f.noteHold, slices.ContainsFunc(f.Notes[:f.NoteCount], isAudible), soundHold)
	f.spectrum.fall(fall)
	if t != nil && t.GateOpen && rate > 0 {
		f.spectrum.analyse(&t.Scope, rate)
	}
	if f.NoteCount > 0 {
		f.Clock += elapsed.Seconds()
	}
}

// receive takes new telemetry. In an idle window what an LFO moves stands still, since to follow it
// would repaint the window for ever.
func (f *Feed) receive(t *telemetry.Telemetry) {
	before, rests := f.Values, f.reported && f.idle > lfoHold
	f.Telemetry, f.reported = *t, true
	for _, r := range f.Preset.Routes {
		if rests && (strings.HasPrefix(r.Source, "lfo") || strings.HasPrefix(r.Via, "lfo")) {
			f.Values[f.index[r.Target]] = before[f.index[r.Target]]
		}
	}
}

// OutputAudible reports whether the output has been above the audible level within soundHold.
func (f *Feed) OutputAudible() bool { return f.outputHold > 0 }

// NoteAudible reports whether a note has been above the audible level within soundHold.
func (f *Feed) NoteAudible() bool { return f.noteHold > 0 }

// Moving reports whether the pictures must be drawn at every frame. Noise behind a closed gate does
// not count.
func (f *Feed) Moving() bool {
	return f.GateOpen || f.NoteCount > 0 || f.spectrum.visible() || max(f.output[0], f.output[1]) > meterFloor
}

// Routed returns a parameter's value after routing, if anything but its slider moves it.
func (f *Feed) Routed(id string) (float64, bool) {
	moved := id == "wah.frequency" && f.Preset.Get("wah.follow") > 0 ||
		slices.ContainsFunc(f.Preset.Routes, func(r presets.Route) bool { return r.Target == id })
	if !moved || !f.reported {
		return 0, false
	}
	return float64(f.Values[f.index[id]]), true
}

// value returns a parameter's value after routing.
func (f *Feed) value(id string) float64 {
	if routed, ok := f.Routed(id); ok {
		return routed
	}
	return f.Preset.Get(id)
}

// DrawnAmplitude maps a note's RMS amplitude to the size of its drawn vibration, from 0 to 1,
// linearly in dB.
func DrawnAmplitude(level float32) float32 {
	const quietest, loudest = -66, -14 // dBFS
	return look.Clamp01(float32(decibels(level)-quietest) / (loudest - quietest))
}

func decibels(amplitude float32) float64 { return dsp.Decibels(float64(amplitude)) }

// meterPosition places a level on a meter, from 0 to 1.
func meterPosition(level float64) float32 { return look.Clamp01(float32(1 - level/meterFloor)) }

// caption writes a note in a picture's top corner.
func caption(p *look.Pen, b look.Box, text string, font look.TextStyle) {
	p.Text(look.Box{X: b.X + 6, Y: b.Y + 2, W: b.W - 12, H: 14}, text, font)
}

// placeholder says what an empty picture is waiting for.
func placeholder(p *look.Pen, b look.Box, text string) {
	font := look.Font(max(labelSize(b), look.Small), look.Faint).Centre().Shrunk(text, b.W, look.Tiny)
	p.Fill(b.Centred(min(font.Width(text)+20, b.W), 16), 0, look.Well)
	p.Text(b, text, font)
}

func faint() look.TextStyle { return look.Font(look.Tiny, look.Faint) }

// labelSize returns the size of text that suits a picture.
func labelSize(b look.Box) float32 { return look.TextSize(b.H/13, look.Tiny, 20) }

// boldness returns the units by which the lines of a large picture are thicker, up to 1.5.
func boldness(b look.Box) float32 { return 1.5 * look.Clamp01((b.H-110)/200) }
