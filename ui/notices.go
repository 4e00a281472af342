package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const (
	noticeWidth  = 440
	noticeMargin = 12
	noticeLines  = 6
	noticesShown = 3
	noticeLife   = 6 * time.Second
	problemLife  = 20 * time.Second
)

// notices are messages shown over the corner of the page. They take no focus and block nothing. The
// newest are shown, and older ones do not age until there is room for them.
type notices struct {
	hub   *control.Hub
	queue []*notice
}

type notice struct {
	control.HelpArea
	text    string
	problem bool
	life    time.Duration
	height  float32
}

func noticeFont() look.TextStyle { return look.Font(look.Body, look.Bright) }

func (n *notices) add(text string, problem bool) {
	item := &notice{text: look.Sentence(text), problem: problem, life: noticeLife}
	if problem {
		item.life = problemLife
	}
	item.Hub, item.Help = n.hub, "Click to dismiss."
	item.Init(item, item.draw)
	lines := len(noticeFont().Wrap(item.text, noticeWidth-4*noticeMargin))
	item.height = float32(min(lines, noticeLines))*noticeFont().Leading() + 2*noticeMargin
	n.withdraw(text)
	n.queue = append(n.queue, item)
	n.hub.Changed()
}

// withdraw removes a notice that is no longer true, and reports whether it was there.
func (n *notices) withdraw(text string) bool {
	before := len(n.queue)
	n.queue = slices.DeleteFunc(n.queue, func(old *notice) bool { return old.text == look.Sentence(text) })
	return len(n.queue) < before
}

// shown returns the newest notices.
func (n *notices) shown() []*notice { return n.queue[max(len(n.queue)-noticesShown, 0):] }

func (n *notices) tick(elapsed time.Duration) {
	for _, item := range n.shown() {
		if !item.Hovered {
			item.life -= elapsed
		}
	}
	n.queue = slices.DeleteFunc(n.queue, func(item *notice) bool { return item.life <= 0 })
}

func (n *notices) place(p *look.Pen, b look.Box) {
	b = b.Inset(gap, titleHeight+2*gap+2) // clear of the controls along the top
	b = b.CutRight(noticeWidth)
	for _, item := range n.shown() {
		p.Place(item, b.CutTop(item.height))
		b.CutTop(gap)
	}
}

func (n *notice) draw(p *look.Pen, b look.Box) {
	p.Framed(b, cardRadius, look.Raised, look.Good.Or(n.problem, look.Alarm))
	b = b.Inset(noticeMargin, noticeMargin)
	corner := b.CutRight(2 * noticeMargin)
	p.Icon(look.Around(corner.At(0.75, 0).AddXY(0, 9), 14, 14), theme.CancelIcon(), theme.ColorNamePlaceHolder)
	p.Paragraph(&b, n.text, noticeFont())
}

// Tapped implements fyne.Tappable.
func (n *notice) Tapped(*fyne.PointEvent) {
	n.life = 0
	n.MouseOut()
}
