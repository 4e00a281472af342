package ui

import "stringphone/ui/internal/look"

const (
	cardRadius  = 8
	titleHeight = 28
	cardMargin  = 3 // inside a card, to its controls, which have a margin of their own
)

func titleFont(accent look.Color) look.TextStyle { return look.Font(look.Body, accent).Strong() }

// drawCard draws a titled card. It returns the rest of the title row, and the space below.
func drawCard(p *look.Pen, b look.Box, title string, accent look.Color) (beside, body look.Box) {
	p.Card(b, cardRadius, look.Panel)
	b = b.Inset(cardMargin, 0)
	b.CutBottom(cardMargin + 1)
	beside = b.CutTop(titleHeight).Inset(gap+1, 0)
	beside.CutLeft(p.Text(beside, title, titleFont(accent)) + 2*gap)
	return beside, b
}

// drawPlainCard draws a card that is no part of the signal chain, and returns its inside.
func drawPlainCard(p *look.Pen, b look.Box, title string) look.Box {
	_, body := drawCard(p, b, title, look.Bright)
	return body.Inset(gap+1, cardMargin)
}
