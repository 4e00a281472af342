package ui

import (
	"strconv"

	"stringphone/ui/internal/look"
)

const (
	cardRadius  = 8
	titleHeight = 28
	cardMargin  = 3 // inside a card, to its controls, which have a margin of their own
)

// drawCard draws a titled card, with its number in the signal chain unless that is 0. It returns
// the rest of the title row, and the space below.
func drawCard(p *look.Pen, b look.Box, number int, title string, accent look.Color) (beside, body look.Box) {
	p.Card(b, cardRadius, look.Panel)
	b = b.Inset(cardMargin, 0)
	b.CutBottom(cardMargin + 1)
	beside = b.CutTop(titleHeight).Inset(gap+1, 0)
	if number > 0 {
		badge := beside.CutLeft(16).Centred(16, 16)
		p.Fill(badge, 8, look.Panel.Mix(accent, 0.22))
		p.Text(badge, strconv.Itoa(number), look.Font(look.Tiny, accent).Strong().Centre())
		beside.CutLeft(gap)
	}
	beside.CutLeft(p.Text(beside, title, look.Font(look.Body, accent).Strong()) + 2*gap)
	return beside, b
}

// drawPlainCard draws a card that is no part of the signal chain, and returns its inside.
func drawPlainCard(p *look.Pen, b look.Box, title string) look.Box {
	_, body := drawCard(p, b, 0, title, look.Bright)
	return body.Inset(gap+1, cardMargin)
}
