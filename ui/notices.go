package ui

import (
	"fmt"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/dialogs"
	"stringphone/ui/internal/look"
)

const (
	noticeLife  = 6 * time.Second
	problemLife = 20 * time.Second
	noticeEnds  = 44 // the width of the margins and the cross
)

// notices shows the newest message at the end of the advice line, where it covers nothing and takes
// no focus. A problem does not age until it has been shown.
type notices struct {
	control.HelpArea
	queue []*notice
	more  *control.Button
}

type notice struct {
	text    string
	problem bool
	life    time.Duration
}

func newNotices(hub *control.Hub, host *dialogs.Host) *notices {
	n := &notices{HelpArea: control.HelpArea{Hub: hub, Help: "Click to dismiss."}}
	n.more = control.NewButton(hub, control.Face{TextSize: look.Small}, "Read every notice in full.",
		func() { n.showAll(host) })
	n.Init(n, n.draw)
	return n
}

func (n *notices) add(text string, problem bool) {
	item := &notice{text: look.Sentence(text), problem: problem, life: noticeLife}
	if problem {
		item.life = problemLife
	}
	n.withdraw(text)
	n.queue = append(n.queue, item)
	n.Hub.Changed()
}

// withdraw removes a notice that is no longer true, and reports whether it was there.
func (n *notices) withdraw(text string) bool {
	before := len(n.queue)
	n.queue = slices.DeleteFunc(n.queue, func(old *notice) bool { return old.text == look.Sentence(text) })
	return len(n.queue) < before
}

func (n *notices) tick(elapsed time.Duration) {
	for i, item := range n.queue {
		if !n.Hovered && (!item.problem || i == len(n.queue)-1) {
			item.life -= elapsed
		}
	}
	n.queue = slices.DeleteFunc(n.queue, func(item *notice) bool { return item.life <= 0 })
}

// width returns the width that shows the newest notice on one line, or 0 if there is none.
func (n *notices) width() float32 {
	if len(n.queue) == 0 {
		return 0
	}
	width := look.Prose().Width(n.queue[len(n.queue)-1].text) + noticeEnds + 1
	if len(n.queue) > 1 {
		width += n.more.Width() + gap
	}
	return width
}

func (n *notices) draw(p *look.Pen, b look.Box) {
	if len(n.queue) == 0 {
		return
	}
	item := n.queue[len(n.queue)-1]
	ink := look.Good.Or(item.problem, look.Alarm)
	p.Framed(b, 6, look.Panel.Mix(ink, 0.14), ink)
	p.Icon(b.CutRight(noticeEnds-16).Centred(14, 14), theme.CancelIcon(), theme.ColorNamePlaceHolder)
	b.CutLeft(12)
	n.more.Text = "More"
	if len(n.queue) > 1 {
		n.more.Text = fmt.Sprintf("%d more", len(n.queue)-1)
	}
	if len(n.queue) > 1 || len(lineFont(look.Bright).Wrap(item.text, b.W)) > 2 {
		p.Place(n.more, b.CutRight(n.more.Width()).Inset(0, 4))
		b.CutRight(gap)
	}
	drawOneOrTwoLines(p, b, item.text, look.Bright)
}

// lineFont is the style in which two lines fit the advice line.
func lineFont(ink look.Color) look.TextStyle { return look.Font(look.Small, ink) }

// drawOneOrTwoLines writes a text on one line if it fits, and otherwise smaller on two. It returns
// the width that it took.
func drawOneOrTwoLines(p *look.Pen, b look.Box, text string, ink look.Color) float32 {
	if font := look.Font(look.Body, ink); font.Width(text) <= b.W+0.5 {
		return p.Text(b, text, font)
	}
	const leading = 14
	font := lineFont(ink)
	first := font.Wrap(text, b.W)[0]
	if len(first) >= len(text) {
		return p.Text(b, text, font)
	}
	b = b.Centred(b.W, 2*leading)
	return max(p.Text(b.CutTop(leading), first, font), p.Text(b, text[len(first):], font))
}

// showAll moves the newest notices into a dialog, as many as fit.
func (n *notices) showAll(host *dialogs.Host) {
	const room, mostLines = 300, 16 // a height, and the lines that fill it
	var shown []*notice
	var height float32
	for len(n.queue) > 0 {
		item := n.queue[len(n.queue)-1]
		lines := min(len(look.Prose().Wrap(item.text, dialogs.TextWidth)), mostLines)
		more := float32(lines)*look.Prose().Leading() + gap
		if height > 0 && height+more > room {
			break
		}
		shown, height, n.queue = append(shown, item), height+more, n.queue[:len(n.queue)-1]
	}
	host.Tell("Notices", "", dialogs.Body{Height: height, Draw: func(p *look.Pen, b look.Box) {
		for _, item := range shown {
			p.Paragraph(&b, item.text, look.Font(look.Body, look.Bright.Or(item.problem, look.Alarm)))
			b.CutTop(gap)
		}
	}})
	n.Hovered = false
}

// Tapped implements fyne.Tappable.
func (n *notices) Tapped(*fyne.PointEvent) {
	n.queue = n.queue[:max(len(n.queue)-1, 0)]
	n.MouseOut()
}
