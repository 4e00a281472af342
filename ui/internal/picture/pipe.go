package picture

import (
	"math"

	"stringphone/internal/telemetry"
	"stringphone/ui/internal/look"
)

// pipeLength returns the share of a picture's width that a key's pipe takes. A higher one is
// shorter, though by less than in life, so that all can be seen.
func pipeLength(key uint8) float32 {
	const longest, halving = 36, 36 // the key that fills the width, and the semitones that halve it
	return min(float32(math.Exp2((longest-float64(key))/halving)), 1)
}

// drawTube draws a pipe's walls and its mouthpiece, and returns its bore.
func drawTube(p *look.Pen, b look.Box, ink look.Color) look.Box {
	b = b.Centred(b.W, min(0.8*b.H, 48))
	mouthpiece := b.CutLeft(min(0.6*b.H, 16))
	p.Fill(mouthpiece.Centred(mouthpiece.W, 0.45*mouthpiece.H), 0, ink)
	wall := max(float32(int(b.H/16)), 1)
	for _, part := range []look.Box{b.CutLeft(wall), b.CutTop(wall), b.CutBottom(wall)} {
		p.Fill(part, 0, ink)
	}
	return b
}

// drawPipe draws a note as a pipe, with the standing wave of the air in it.
func (f *Feed) drawPipe(p *look.Pen, row look.Box, note telemetry.Note) {
	const points = 32
	amplitude := DrawnAmplitude(note.Level)
	row.W *= pipeLength(note.Key)
	bore := drawTube(p, row, look.Faint.Mix(look.Hands, amplitude))
	swing := 0.5 * float64(amplitude) * (0.85 + 0.15*math.Cos(f.Clock*(14+float64(note.Key)/6)))
	side := func(sign float64) look.Curve {
		return look.Curve{Base: 0.5, Fill: look.Hands.Alpha(0.3), Stroke: look.Hands.Alpha(0.4 + 0.6*amplitude),
			Points: look.Trace(points, func(x float64) float64 { return 0.5 + sign*swing*math.Sin(1.5*math.Pi*x) })}
	}
	p.Plot(bore, side(1), side(-1))
}
