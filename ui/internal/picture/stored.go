package picture

import (
	"stringphone/internal/telemetry"
	"stringphone/ui/internal/look"
)

// storedLevel returns the level in dBFS of what the voice has left for the keys to play,
// or the foot of the meter in a preset without exciter.memory.
func (f *Feed) storedLevel() float64 {
	if f.Preset.Model() != "string" || f.value("exciter.memory") == 0 {
		return meterFloor
	}
	return max(decibels(f.StoredLevel), meterFloor)
}

// drawStored draws the stored sound's outline, which shrinks as it fades, above a bar of what is left.
func (f *Feed) drawStored(p *look.Pen, b look.Box) {
	const steps = 40 // of the level, so that a slow fade seldom repaints the window
	left := float32(int(steps*meterPosition(f.storedLevel()))) / steps
	b = b.Inset(6, 4)
	bar := b.CutBottom(4)
	p.Fill(bar, 0, look.Grid)
	p.Fill(bar.CutLeft(bar.W*left), 0, look.Voice)
	edge := func(side float32) look.Curve {
		points := look.Trace(telemetry.OutlinePoints, func(x float64) float64 {
			return float64(0.5 + 0.5*side*left*f.StoredOutline[int(x*(telemetry.OutlinePoints-1)+0.5)])
		})
		return look.Curve{Points: points, Stroke: look.Voice.Alpha(0.3 + 0.6*left), Fill: look.Voice.Alpha(0.3),
			Base: 0.5}
	}
	p.Plot(b, edge(1), edge(-1))
	p.Text(b.CutTop(1.4*labelSize(b)), "Stored sound", look.Font(labelSize(b), look.Plain))
}
