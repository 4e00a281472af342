package picture

import (
	"math"

	"stringphone/internal/dsp"
	"stringphone/internal/notename"
	"stringphone/internal/telemetry"
	"stringphone/ui/internal/look"
)

// Voice draws the waveform that passes the gate, and names its pitch.
func (f *Feed) Voice(p *look.Pen, b look.Box) {
	if !f.GateOpen {
		p.Fill(b.Centred(b.W, 1), 0, look.Hover)
		if !f.spectrum.hadInput {
			placeholder(p, b, "Your voice appears here")
		}
		return
	}
	// Starting at the highest peak of the first half holds a steady note still.
	const shown, points = telemetry.ScopeFrames / 2, 256
	start, peak := 0, float32(1e-6)
	for i, x := range f.Scope {
		if i < shown && x > f.Scope[start] {
			start = i
		}
		peak = max(peak, x, -x)
	}
	gain := 0.5 * meterPosition(decibels(peak)) / peak
	pitch := b.CutRight(30)
	p.Plot(b, look.Curve{Stroke: look.Voice, Points: look.Trace(points, func(x float64) float64 {
		return float64(0.5 + gain*f.Scope[start+int(x*(shown-1))])
	})})
	if f.VoicePitch > 0 {
		key := int(math.Round(dsp.KeyOf(float64(f.VoicePitch))))
		p.Text(pitch, notename.Of(key), look.Font(look.Tiny, look.Plain).Centre())
	}
}
