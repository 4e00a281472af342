package picture

import (
	"math"
	"strconv"

	"stringphone/internal/live"
	"stringphone/ui/internal/look"
)

// NoteName names a MIDI key, with middle C as C4.
func NoteName(key int) string {
	names := [12]string{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"}
	return names[(key%12+12)%12] + strconv.Itoa(key/12-1)
}

// KeyOf returns the equal-tempered key, with its fraction, of a frequency in Hz.
func KeyOf(frequency float64) float64 { return 69 + 12*math.Log2(frequency/440) }

// Voice draws the waveform that passes the gate, and names its pitch.
func (f *Feed) Voice(p *look.Pen, b look.Box) {
	if !f.GateOpen {
		p.Fill(b.Centred(b.W, 1), 0, look.Hover)
		if !f.spectrum.heard {
			placeholder(p, b, "Your voice appears here")
		}
		return
	}
	// Starting at the highest peak of the first half holds a steady note still.
	const shown, points = live.ScopeFrames / 2, 256
	start, peak := 0, float32(1e-6)
	for i, x := range f.Scope {
		if i < shown && x > f.Scope[start] {
			start = i
		}
		peak = max(peak, x, -x)
	}
	gain := 0.5 * scale(decibels(peak)) / peak
	pitch := b.CutRight(30)
	p.Plot(b, look.Curve{Stroke: look.Voice, Points: look.Trace(points, func(x float64) float64 {
		return float64(0.5 + gain*f.Scope[start+int(x*(shown-1))])
	})})
	if f.VoicePitch > 0 {
		p.Text(pitch, NoteName(int(math.Round(KeyOf(float64(f.VoicePitch))))), look.Font(look.Tiny, look.Plain).Centre())
	}
}
