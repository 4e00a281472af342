package ui

import (
	"fyne.io/fyne/v2"

	"stringphone/internal/howl"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// figure is a section's live picture.
type figure struct {
	draw func(*look.Pen, look.Box)
	help string
}

// figures returns the pictures, by the title of their section.
func (w *window) figures() map[string]figure {
	return map[string]figure{
		"Input": {w.drawInput, "The microphone's level, over a strip for the room's steady noise. " +
			"The gate opens beyond the white mark; Guard lights while the microphone hears the loudspeakers."},
		"Exciter":   {w.feed.Voice, "The voice that passes the gate, and its pitch."},
		"Resonator": {w.feed.Strings, "The sounding notes, the lowest at the bottom. A louder one swings wider."},
		"Envelope":  {w.feed.ADSR, "The level of a note over time: attack, decay, sustain and release."},
		"Formant": {w.feed.Formant, "The voice's spectrum, under the shape of the mouth " +
			"that the filter has taken from it."},
		"Filter":     {w.feed.Filter, "The filter's response, from bass to treble."},
		"Drive":      {w.feed.Drive, "What the overdrive makes of a sine wave."},
		"Wah":        {w.feed.Wah, "The wah's response, from bass to treble."},
		"Compressor": {w.feed.Compressor, "Output against input level. The dot is the present level."},
		"EQ":         {w.feed.EQ, "The lift or cut, from bass to treble."},
		"Chorus":     {w.feed.Chorus, "How the pitch of the copies wavers over two seconds."},
		"Delay":      {w.feed.Delay, "The dry sound and its echoes, with left above and right below."},
		"Reverb":     {w.feed.Reverb, "How long the room rings at each frequency."},
		"Space":      {w.feed.Space, "Your head from above, and the place of the sound. A higher one is larger."},
		"Output":     {w.feed.Output, "The peak level of left and right. The limiter holds it under –1 dB."},
	}
}

func (w *window) drawInput(p *look.Pen, b look.Box) {
	w.feed.Input(p, b, w.machine.Calibration.GateOffset, w.status.Guard.State != howl.Idle)
}

func (w *window) newFigure(f figure) fyne.Widget {
	hint := &control.HelpArea{Hub: w.hub, Help: f.help}
	hint.Init(hint, func(p *look.Pen, b look.Box) {
		p.Card(b, 5, look.Well)
		f.draw(p, b)
	})
	return hint
}
