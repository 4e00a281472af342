package picture

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"

	"stringphone/ui/internal/look"
)

const curvePoints = 96

func filledCurve(points []fyne.Position, ink look.Color, active bool) look.Curve {
	ink = look.Faint.Or(active, ink)
	return look.Curve{Points: points, Stroke: ink, Fill: ink.Alpha(0.13)}
}

// ADSR draws the amplitude envelope. The width of a stage is the cube root of its time, so that a
// millisecond and ten seconds can both be seen.
func (f *Feed) ADSR(p *look.Pen, b look.Box) {
	const (
		held      = 0.7 // the sustain's width, where a stage of one second has 1
		steps     = 16  // in each stage
		steepness = 5   // time constants in an exponential stage
	)
	sustain, exponential := f.value("env.sustain"), f.value("env.shape") < 0.5
	stages := []struct{ width, from, to float64 }{
		{math.Cbrt(f.value("env.attack")), 0, 1},
		{math.Cbrt(f.value("env.decay")), 1, sustain},
		{held, sustain, sustain},
		{math.Cbrt(f.value("env.release")), sustain, 0},
	}
	var total, start float64
	for _, stage := range stages {
		total += stage.width
	}
	b = b.Inset(8, 6)
	var points []fyne.Position
	for i, stage := range stages {
		if i > 0 {
			p.Fill(look.Box{X: b.At(float32(start/total), 0).X, Y: b.Y, W: 1, H: b.H}, 0, look.Grid)
		}
		for step := range steps + 1 {
			x := float64(step) / steps
			progress := x
			if exponential {
				progress = math.Expm1(-steepness*x) / math.Expm1(-steepness)
			}
			level := stage.from + (stage.to-stage.from)*progress
			points = append(points, fyne.NewPos(float32((start+x*stage.width)/total), float32(level)))
		}
		start += stage.width
	}
	p.Plot(b, filledCurve(points, look.Hands, true))
}

// Wah draws the wah's response, from 100 Hz to 10 kHz.
func (f *Feed) Wah(p *look.Pen, b look.Box) {
	centre, damping, mix := f.value("wah.frequency"), f.value("wah.damping"), f.value("wah.mix")
	p.Plot(b.Inset(0, 3), filledCurve(look.Trace(curvePoints, func(x float64) float64 {
		w := 100 * math.Pow(100, x) / centre
		return 0.9*mix*damping*w/math.Hypot(1-w*w, damping*w) + 0.4*(1-mix)
	}), look.Effect, mix > 0))
}

// gainReduction returns the compressor's gain reduction at an input level. All but ratio are in dB.
func gainReduction(level, threshold, ratio, knee float64) float64 {
	over := level - threshold
	switch {
	case over <= -knee/2:
		return 0
	case over < knee/2:
		over = (over + knee/2) * (over + knee/2) / (2 * knee)
	}
	return over * (1 - 1/ratio)
}

// Compressor draws output against input level, the present level on that
// curve, and the gain reduction.
func (f *Feed) Compressor(p *look.Pen, b look.Box) {
	const lowest, maxReduction = -60, 24 // dB
	threshold, ratio := f.value("comp.threshold"), f.value("comp.ratio")
	knee, makeup := f.value("comp.knee"), f.value("comp.makeup")
	height := func(x float64) float64 {
		level := lowest * (1 - x)
		return 1 - (level-gainReduction(level, threshold, ratio, knee)+makeup)/lowest
	}
	b = b.Inset(8, 6)
	const labelled = 170 // the width from which the meter has room for its text
	meter := b.CutRight(8)
	if b.W >= labelled {
		meter.X, meter.W = b.CutRight(54).X, 62
	}
	b.CutRight(6)
	p.Fill(look.Box{X: b.At(float32(1-threshold/lowest), 0).X, Y: b.Y, W: 1, H: b.H}, 0, look.Hover)
	p.Plot(b,
		look.Curve{Points: []fyne.Position{{}, {X: 1, Y: 1}}, Stroke: look.Hover},
		filledCurve(look.Trace(curvePoints, height), look.Effect, ratio > 1))
	if x := 1 - float64(f.CompLevel)/lowest; x > 0 && f.OutputAudible() {
		x = min(x, 1)
		p.Dot(b.At(float32(x), 1-look.Clamp01(float32(height(x)))), 7, look.Bright)
	}

	bar := meter.CutRight(8)
	meter.CutRight(5)
	p.Fill(bar, 0, look.Grid)
	p.Fill(bar.CutTop(bar.H*look.Clamp01(f.CompGain/maxReduction)), 0, look.Voice)
	if meter.W <= 0 {
		return
	}
	p.Text(meter.CutTop(12), "Reduction", faint().Right())
	p.Text(meter.CutTop(16), fmt.Sprintf("%.0f dB", max(f.CompGain, 0)), look.Font(look.Small, look.Plain).Right())
}

// Reverb draws the decay time against frequency, from 50 Hz to 20 kHz.
func (f *Feed) Reverb(p *look.Pen, b look.Box) {
	const shortest, longest = 0.04, 40 // s
	low, high, crossover := f.value("reverb.t60_low"), f.value("reverb.t60_high"), f.value("reverb.crossover")
	p.Plot(b, filledCurve(look.Trace(curvePoints, func(x float64) float64 {
		w := 50 * math.Pow(400, x) / crossover
		decay := (1 + w*w) / (1/low + w*w/high) // the rates of decay blend through a first-order shelf
		return math.Log(decay/shortest) / math.Log(longest/shortest)
	}), look.Effect, f.value("reverb.mix") > 0))
	caption(p, b, "Decay, bass to treble", faint())
}
