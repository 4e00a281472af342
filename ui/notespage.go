package ui

import (
	"fmt"

	"fyne.io/fyne/v2"

	"stringphone/internal/command"
	"stringphone/ui/internal/look"
)

// noteSections returns the sections of the Notes page: what happens to notes before they reach the voices.
func noteSections() []section {
	return []section{
		{"Follow", []string{"keys.follow", "follow"}, look.Voice, 1, 1},
		{"Scale", []string{"keys.root", "keys.scale"}, look.Hands, 1, 1},
		{"Latch and chord", []string{"keys.latch", "keys.chord"}, look.Hands, 1, 1},
		{"Arpeggio", []string{"arp"}, look.Hands, 1, 1},
		{"Tempo", []string{"tempo"}, look.Hands, 1, 1},
	}
}

// newNotesPage returns the Notes page.
func (w *window) newNotesPage() fyne.Widget {
	const rowHeight = 38
	sections := noteSections()
	var grids []*grid
	for _, s := range sections {
		grids = append(grids, w.newGrid(s))
	}
	tap := w.button("Tap", "Click on two or more beats to set the tempo.",
		func() { w.do(command.Do(command.TapTempo)) })
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		for i, s := range sections {
			_, body := drawCard(p, b.Column(i, len(sections), gap), 0, s.title, s.accent)
			controls := body.CutTop(float32(len(grids[i].params)) * rowHeight)
			grids[i].place(p, &controls, w.doc.Preset().Model(), rowHeight)
			if !s.contains("tempo") {
				continue
			}
			body = body.Inset(gap, gap)
			p.Place(tap, body.CutTop(buttonHeight))
			if bpm := w.feed.Tempo; bpm > 0 {
				text := fmt.Sprintf("Playing at %.0f BPM", bpm)
				p.Text(body.CutTop(rowHeight), text, look.Font(look.Body, look.Plain))
			}
		}
	})
}
