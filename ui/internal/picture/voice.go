package picture

import (
	"math"
	"slices"

	"stringphone/internal/dsp"
	"stringphone/internal/notename"
	"stringphone/internal/telemetry"
	"stringphone/ui/internal/look"
)

// Voice draws the waveform that passes the gate, and names its pitch. While the gate is closed, it
// draws any sound that is stored for the keys.
func (f *Feed) Voice(p *look.Pen, b look.Box) {
	if !f.GateOpen && f.storedLevel() > meterFloor {
		f.drawStored(p, b)
		return
	}
	if !f.GateOpen {
		p.Fill(b.Centred(b.W, 1), 0, look.Hover)
		if !f.spectrum.hadInput {
			placeholder(p, b, "Your voice appears here")
		}
		return
	}
	size := labelSize(b) + 8*boldness(b)
	pitch := b.CutRight(3 * size)
	p.Plot(b, waveform(&f.Scope, meterPosition(decibels(peakOf(f.Scope[:]))), boldness(b)))
	if f.VoicePitch > 0 {
		key := int(math.Round(dsp.KeyOf(float64(f.VoicePitch))))
		p.Text(pitch, notename.Of(key), look.Font(look.TextSize(size, look.Tiny, 36), look.Voice).Centre())
	}
}

func peakOf(samples []float32) float32 { return max(slices.Max(samples), -slices.Min(samples), 1e-6) }

// waveform returns half of a scope as a curve whose peak takes a share of the height.
func waveform(scope *[telemetry.ScopeFrames]float32, height, bolder float32) look.Curve {
	// Starting at the highest peak of the first half holds a steady note still.
	const shown, points = telemetry.ScopeFrames / 2, 256
	start := max(slices.Index(scope[:shown], slices.Max(scope[:shown])), 0)
	gain := 0.5 * height / peakOf(scope[:])
	return look.Curve{Stroke: look.Voice, Bolder: bolder, Points: look.Trace(points, func(x float64) float64 {
		return float64(0.5 + gain*scope[start+int(x*(shown-1))])
	})}
}
