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

func (w *window) figures() map[string]figure {
	return map[string]figure{
		"Input": {w.drawInput, "The microphone's level, over a strip for the room's steady noise. " +
			"The gate opens beyond the white mark; " +
			"Guard lights while the microphone hears the loudspeakers."},
		"Exciter":   {w.feed.Voice, "The voice that passes the gate, and its pitch."},
		"Resonator": {w.feed.Strings, "The sounding notes, the lowest at the bottom. A louder one swings wider."},
		"Envelope":  {w.feed.ADSR, "The level of a note over time: attack, decay, sustain and release."},
		"Formant": {w.feed.Formant, "The voice's spectrum, under the shape of the mouth " +
			"that the filter has taken from it."},
		"Drive and wah": {w.feed.Wah, "The wah's response, from bass to treble."},
		"Compressor":    {w.feed.Compressor, "Output against input level. The dot is the present level."},
		"Reverb":        {w.feed.Reverb, "How long the room rings at each frequency."},
		"Output":        {w.feed.Output, "The peak level of left and right. The limiter holds it under –1 dB."},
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

// newSoundPage returns the Sound page: the sections of the signal chain, left to right in two rows.
func (w *window) newSoundPage() fyne.Widget {
	const firstRow = 4 // sections
	chain := chain()
	var panels []fyne.Widget
	for i, s := range chain {
		panels = append(panels, w.newPanel(i+1, s))
	}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		for row, span := range [][2]int{{0, firstRow}, {firstRow, len(chain)}} {
			var total float32
			for _, s := range chain[span[0]:span[1]] {
				total += s.width
			}
			line := b.Row(row, 2, gap).Inset(-gap/2, 0)
			unit := line.W / total
			for i := span[0]; i < span[1]; i++ {
				p.Place(panels[i], line.CutLeft(unit*chain[i].width).Inset(gap/2, 0))
			}
		}
	})
}

// newPanel returns a section's controls, under a picture that takes the rest of the room.
func (w *window) newPanel(number int, s section) fyne.Widget {
	controls, picture := w.newGrid(s), w.newFigure(w.figures()[s.title])
	var models *control.Tabs
	if s.contains("model") {
		models = control.NewTabs(w.hub, parameter("model"), s.accent, w.bind(parameter("model")))
	}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		const (
			rowsInPanel    = 7.4    // rows of controls that would fill it
			minRow, maxRow = 25, 38 // height
			minPicture     = 20     // height
		)
		beside, body := drawCard(p, b, number, s.title, s.accent)
		if models != nil {
			p.Place(models, beside.CutRight(min(models.Width()+40, beside.W)).Inset(0, 3))
		}
		rowHeight := min(max(int(b.H/rowsInPanel), minRow), maxRow)
		controls.place(p, &body, w.doc.Preset().Model(), float32(rowHeight))
		body.CutBottom(cardMargin)
		if body.H >= minPicture {
			p.Place(picture, body.Inset(gap+1, 0))
		}
	})
}
