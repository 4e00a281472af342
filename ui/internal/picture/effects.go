package picture

import (
	"math"
	"math/cmplx"

	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// choice returns the name of a parameter's choice.
func (f *Feed) choice(id string) string {
	param, _ := presets.Lookup(id)
	return param.Format(f.Preset.Get(id))
}

// drawResponse draws a gain in dB against frequency, from 30 Hz to 20 kHz, between two gains.
func drawResponse(p *look.Pen, b look.Box, lowest, highest float64, active bool, gain func(hz float64) float64) {
	const bass, treble = 30, 20000 // Hz
	b = b.Inset(0, 3)
	p.Fill(look.Box{X: b.X, Y: b.At(0, float32(highest/(highest-lowest))).Y, W: b.W, H: 1}, 0, look.Grid)
	p.Plot(b, filledCurve(look.Trace(curvePoints, func(x float64) float64 {
		return (gain(bass*math.Pow(treble/bass, x)) - lowest) / (highest - lowest)
	}), look.Effect, active))
}

// Filter draws the response of the filter's analogue prototype.
func (f *Feed) Filter(p *look.Pen, b look.Box) {
	const highestQ = 14
	mode, cutoff, mix := f.choice("filter.mode"), f.value("filter.cutoff"), complex(f.value("filter.mix"), 0)
	damping := complex(math.Sqrt2*math.Pow(highestQ*math.Sqrt2, -f.value("filter.resonance")), 0)
	steep := f.value("filter.slope") > 0.5
	drawResponse(p, b, -36, 18, mode != "off", func(hz float64) float64 {
		s := complex(0, hz/cutoff)
		poles := s*s + damping*s + 1
		zeros, passed := poles, mode == "lowpass" || mode == "highpass"
		switch mode {
		case "lowpass":
			zeros = 1
		case "highpass":
			zeros = s * s
		case "bandpass":
			zeros = damping * s
		case "notch":
			zeros = s*s + 1
		}
		response := zeros / poles
		if steep && passed {
			response *= zeros / (s*s + math.Sqrt2*s + 1)
		}
		return 20 * math.Log10(cmplx.Abs(mix*response+1-mix))
	})
}

// EQ draws the outline of the equaliser's two shelves and its middle band.
func (f *Feed) EQ(p *look.Pen, b look.Box) {
	const lowCorner, highCorner = 200, 3000 // Hz
	low, mid, high, centre := f.value("eq.low"), f.value("eq.mid"), f.value("eq.high"), f.value("eq.frequency")
	drawResponse(p, b, -20, 20, low != 0 || mid != 0 || high != 0, func(hz float64) float64 {
		detuning := (hz/centre - centre/hz) / 1.5 // 1 at an octave from the centre
		return low/(1+math.Pow(hz/lowCorner, 4)) + mid/(1+detuning*detuning) + high/(1+math.Pow(highCorner/hz, 4))
	})
}

// Drive draws what the overdrive makes of two cycles of a sine wave.
func (f *Feed) Drive(p *look.Pen, b look.Box) {
	amount := f.value("drive.amount")
	gain := 0.25 * math.Pow(100, amount)
	wave := look.Trace(curvePoints, func(x float64) float64 {
		return 0.5 + 0.5*math.Tanh(gain*math.Sin(4*math.Pi*x))/math.Tanh(gain)
	})
	curve := filledCurve(wave, look.Effect, amount > 0)
	curve.Base = 0.5
	p.Plot(b.Inset(6, 0.15*b.H), curve)
}

// Chorus draws how the pitch of three copies wavers over two seconds.
func (f *Feed) Chorus(p *look.Pen, b look.Box) {
	const copies, shown = 3, 2 // s
	rate, depth := f.value("chorus.rate"), f.value("chorus.depth")
	ink := look.Faint.Or(f.value("chorus.mix") > 0, look.Effect)
	var curves []look.Curve
	for i := range copies {
		points := look.Trace(2*curvePoints, func(x float64) float64 {
			return 0.5 + 0.5*depth*math.Sin(2*math.Pi*(rate*shown*x+float64(i)/copies))
		})
		curves = append(curves, look.Curve{Points: points, Stroke: ink.Alpha(1 - 0.3*float32(i))})
	}
	p.Plot(b.Inset(6, 4), curves...)
}

// Delay draws the dry sound and the level of each echo, left above and right below.
func (f *Feed) Delay(p *look.Pen, b look.Box) {
	const echoes = 8
	mix, feedback, alternates := f.value("delay.mix"), f.value("delay.feedback"), f.value("delay.pattern") > 0.5
	b = b.Inset(6, 5)
	p.Fill(b.Centred(b.W, 1), 0, look.Hover)
	for i := range echoes + 1 {
		level, ink := 1-mix, look.Plain
		if i > 0 {
			level, ink = mix*math.Pow(feedback, float64(i-1)), look.Effect
		}
		bar := b.Column(i, echoes+1, 0).Centred(4, b.H*float32(math.Sqrt(level)))
		if alternates && i > 0 {
			bar = bar.Row(1-i%2, 2, 0)
		}
		p.Fill(bar, 0, ink)
	}
}

// Space draws the listener's head from above, facing up, and the place of a binaural sound. A
// higher sound is a larger dot. In stereo it draws two loudspeakers.
func (f *Feed) Space(p *look.Pen, b look.Box) {
	radius := min(b.W, b.H)/2 - 6
	centre := b.At(0.5, 0.5)
	at := func(degrees float64, reach float32) fyne.Position {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		return centre.AddXY(reach*float32(sin), -reach*float32(cos))
	}
	head := max(0.22*radius, 4)
	p.Framed(look.Around(centre, 2*radius, 2*radius), radius, look.Clear, look.Hover)
	for _, degrees := range []float64{-90, 0, 90} { // an ear, the nose, an ear
		p.Dot(at(degrees, head), 0.7*head, look.Faint)
	}
	p.Dot(centre, 2*head, look.Faint)
	if f.value("space.mode") < 0.5 {
		p.Dot(at(-30, radius), 8, look.Faint)
		p.Dot(at(30, radius), 8, look.Faint)
		return
	}
	distance, _ := presets.Lookup("space.distance")
	elevation := f.value("space.elevation") * math.Pi / 180
	reach := radius * float32((0.45+0.55*distance.Position(f.value(distance.ID)))*math.Cos(elevation))
	place, size := at(f.value("space.azimuth"), reach), (head+5)*float32(1+0.45*math.Sin(elevation))
	p.Dot(place, size*(1+meterPosition(max(f.output[0], f.output[1]))), look.Effect.Alpha(0.25))
	p.Dot(place, size, look.Effect)
}
