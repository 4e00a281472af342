package ui

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

// panelRow is a row of the Sound page. At most one of its panels is unfolded.
type panelRow []*panel

// toggle unfolds a panel and folds the others, or else folds it.
func (r panelRow) toggle(chosen *panel) {
	unfold := !chosen.unfolded
	for _, c := range r {
		c.unfolded = false
	}
	chosen.unfolded, chosen.stays = unfold, false
}

// fitting returns, in the chain's order, the panels that are on or unfolded and that fit a box, and
// the width that is left. The unfolded one and then the most important get their room first.
func (r panelRow) fitting(b look.Box) (shown panelRow, spare float32) {
	priority := func(c *panel) float32 {
		const first = 100 // above any importance
		if c.unfolded {
			return first
		}
		return c.importance
	}
	byPriority := slices.Clone(r)
	slices.SortStableFunc(byPriority, func(a, b *panel) int { return cmp.Compare(priority(b), priority(a)) })
	shown, spare = slices.Clone(r), b.W+gap
	for _, c := range byPriority {
		if need := c.minWidth(b.H) + gap; c.unfolded || c.stays && need <= spare {
			spare -= need
		} else {
			shown = slices.DeleteFunc(shown, func(other *panel) bool { return other == c })
		}
	}
	return shown, spare
}

// place shares the spare room among the panels by their importance.
func (r panelRow) place(p *look.Pen, b look.Box) {
	const (
		fullRow = 7.5 // the sum of importances from which panels are stretched to fill a row
		minHint = 200 // width
	)
	shown, spare := r.fitting(b)
	var total float32
	for _, c := range shown {
		total += c.importance
	}
	unit := min(spare/total, b.W/fullRow/2)
	if total >= fullRow || spare-unit*total < minHint {
		unit = spare / total
	}
	for _, c := range shown {
		p.Place(c, b.CutLeft(c.minWidth(b.H)+unit*c.importance))
		b.CutLeft(gap)
	}
	if b.W > gap {
		b = b.Centred(min(b.W-4*gap, 300), 60)
		p.Paragraph(&b, "The other effects are off. Click one in the chain above to open it.",
			look.Font(look.Body, look.Faint).Centre())
	}
}

// newSoundPage returns the Sound page: the whole signal chain as a line of names, and under it, in
// two rows, the sections that are on.
func (w *window) newSoundPage() fyne.Widget {
	var rows [2]panelRow
	var links []*control.Button
	for i, sections := range chain() {
		toggle := func(c *panel) { rows[i].toggle(c) }
		for _, s := range sections {
			c := w.newPanel(s, toggle)
			rows[i], links = append(rows[i], c), append(links, w.newChainLink(c, toggle))
		}
	}
	compare := control.NewSwitch(w.hub, "Compare two versions of this sound (Ctrl+B). B starts as the saved preset.",
		"A", "B", w.doc.OnB, func(bool) { w.doc.Compare() })
	randomise := w.button("Randomise", "Give the tone and the room new values that stay playable. Undo goes back.",
		w.randomise)
	randomise.TextSize = look.Small

	origin := w.doc.Origin()
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		for _, c := range slices.Concat(rows[:]...) {
			c.stays = c.isOn(w.doc.Preset()) || c.stays && origin == w.doc.Origin()
		}
		origin = w.doc.Origin()

		line := b.CutTop(min(max(b.H/16, 24), 34))
		b.CutTop(gap)
		p.Place(randomise, line.CutRight(randomise.Width()-gap))
		line.CutRight(gap)
		p.Place(compare, line.CutRight(compare.Width()+gap))
		line.CutRight(gap)
		placeChain(p, line, links)
		for i, row := range rows {
			row.place(p, b.Row(i, len(rows), gap))
		}
	})
}

// newChainLink returns a section's name in the chain, which is coloured while it is on and unfolds it.
func (w *window) newChainLink(c *panel, toggle func(*panel)) *control.Button {
	help := "Show all the controls of " + c.title + ". The sound passes from left to right; a grey section is off."
	face := control.Face{Text: c.title, Flat: true}
	return control.NewButton(w.hub, face, help, func() { toggle(c) }).With(func(f *control.Face) {
		f.Ink, f.Lit = look.Faint.Or(c.isOn(w.doc.Preset()), c.accent), look.Clear.Or(c.unfolded, c.accent)
	})
}

func placeChain(p *look.Pen, b look.Box, links []*control.Button) {
	const roomy = 1100 // the width from which the names are larger
	size := float32(look.Small)
	if b.W >= roomy {
		size = look.Body
	}
	p.Fill(b, 6, look.Panel)
	spare := b.W
	for _, link := range links {
		link.TextSize = size
		spare -= link.Width()
	}
	for _, link := range links {
		p.Place(link, b.CutLeft(link.Width()+spare/float32(len(links))))
	}
}

func (w *window) randomise() {
	w.edit("", func(p *presets.Preset) { session.Randomise(p, rand.New(rand.NewPCG(rand.Uint64(), 0))) })
}
