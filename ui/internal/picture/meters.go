package picture

import (
	"math"

	"stringphone/ui/internal/look"
)

const warningLevel = -6.0 // dBFS above which a meter warns

// Input draws the microphone's meter, with the room's noise floor and the gate's
// threshold, moved by an offset in dB. Below it are lamps for the gate, clipping and the howl guard.
func (f *Feed) Input(p *look.Pen, b look.Box, gateOffset float64, guarding bool) {
	b = b.Inset(7, 3)
	b = b.Centred(b.W, min(b.H, 84))
	lamps := b.CutBottom(min(b.H/2, 20))
	lamp(p, lamps.CutLeft(lamps.W*0.34), "Gate", look.Good, f.GateOpen)
	lamp(p, lamps.CutLeft(lamps.W*0.45), "Clip", look.Alarm, f.clipHold > 0)
	lamp(p, lamps, "Guard", look.Voice, guarding)

	bar, peak, level := meterBars(p, b), f.input, float64(f.InputLevel)
	if !f.GateOpen {
		peak, level = f.noiseLevel, f.noiseLevel
	}
	ink := look.Faint.Or(f.GateOpen, look.Voice).Or(peak > warningLevel, look.Alarm)
	p.Fill(bar, 0, look.Grid)
	p.Fill(look.Box{X: bar.X, Y: bar.Y, W: bar.W * meterPosition(peak), H: bar.H}, 0, ink.Alpha(0.4))
	p.Fill(look.Box{X: bar.X, Y: bar.Y, W: bar.W * meterPosition(level), H: bar.H}, 0, ink)
	drawNoiseFloor(p, bar, math.Round(decibels(f.NoiseFloor)))
	// The slider's own value shows at once, and even while the engine is not running.
	threshold := f.value("input.gate") + gateOffset
	if f.value("input.adapt") > 0 {
		threshold = max(threshold, math.Round(decibels(f.GateThreshold)))
	}
	p.Fill(look.Around(bar.At(meterPosition(threshold), 0.5), 2, bar.H+6), 0, look.Bright)
}

// drawNoiseFloor draws a strip along the foot of a meter's bar, up to a level in dBFS.
func drawNoiseFloor(p *look.Pen, bar look.Box, level float64) {
	bar.W *= meterPosition(level)
	p.Fill(bar.CutBottom(min(bar.H/3, 5)), 0, look.Effect)
}

// Output draws the left and right peak meters and the limiter's lamp.
func (f *Feed) Output(p *look.Pen, b look.Box) {
	b = b.Inset(8, 5)
	lamp(p, b.CutBottom(18).Centred(50, 18), "Limiter", look.Alarm, f.limiterHold > 0)
	b = b.Centred(min(b.W, 76), b.H).Inset(0, 5)
	labels := b.CutRight(30)
	for _, mark := range marks() {
		p.Text(look.Around(labels.At(0.5, 1-meterPosition(mark.value)), labels.W, 12), mark.text, faint().Right())
	}
	for i, level := range f.output {
		bar := b.Column(i, len(f.output), 4)
		p.Fill(bar, 0, look.Grid)
		p.Fill(bar.CutBottom(b.H*meterPosition(min(level, warningLevel))), 0, look.Effect)
		p.Fill(bar.CutBottom(b.H*max(meterPosition(level)-meterPosition(warningLevel), 0)), 0, look.Voice)
	}
}

// mark is a labelled place on a scale.
type mark struct {
	value float64
	text  string
}

func marks() []mark { return []mark{{-60, "–60"}, {-40, "–40"}, {-20, "–20"}, {0, "0"}} }

// meterBars draws a level scale if there is room, and returns the place of the bar.
func meterBars(p *look.Pen, b look.Box) look.Box {
	if b.H >= 28 {
		labels := b.CutBottom(13)
		for _, mark := range marks() {
			place := look.Around(labels.At(meterPosition(mark.value), 0.5), 24, labels.H)
			place.X = min(place.X, labels.X+labels.W-place.W/2-3)
			p.Text(place, mark.text, faint().Centre())
		}
	}
	return b.Centred(b.W, min(b.H-8, 26))
}

func lamp(p *look.Pen, b look.Box, name string, ink look.Color, lit bool) {
	p.Dot(b.CutLeft(7).At(0.5, 0.5), 7, look.Hover.Or(lit, ink))
	b.CutLeft(3)
	p.Text(b, name, look.Font(look.Tiny, look.Faint.Or(lit, look.Bright)))
}
