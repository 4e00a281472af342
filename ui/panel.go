package ui

import (
	"fmt"
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const (
	minCellWidth, maxCellWidth   = 100, 250
	minCellHeight, maxCellHeight = 24, 40
	meterWidth                   = 146 // that the input's meter needs for its lamps
	rowsUnderPicture             = 3
)

// cell is the control of one parameter.
type cell struct {
	param  presets.Param
	widget fyne.Widget
	width  func() float32 // that it needs; measuring is slow, so it waits until the cell is shown
}

// panel is the card of one section: its title, a live picture and its controls.
type panel struct {
	look.Sketch
	section
	w       *window
	cells   []cell
	picture fyne.Widget // nil if it has none
	option  option      // beside the title; nil if it has none
	fold    *control.Button

	unfolded bool // it shows every control
	stays    bool // it has been on in this preset, so it does not vanish when a slider reaches 0
}

// newPanel returns a section's card. toggle folds or unfolds it.
func (w *window) newPanel(s section, toggle func(*panel)) *panel {
	c := &panel{section: s, w: w}
	for _, param := range s.params() {
		if param.ID == "model" {
			c.option = control.NewTabs(w.hub, param, s.accent, w.bind(param))
		} else {
			width := sync.OnceValue(func() float32 { return control.Width(param) })
			c.cells = append(c.cells, cell{param, control.New(w.hub, param, s.accent, w.bind(param)), width})
		}
	}
	if s.contains("voices") {
		c.option = w.newTuningPicker()
	}
	if f, ok := w.figures()[s.title]; ok {
		c.picture = w.newFigure(f)
	}
	face := control.Face{Flat: true, TextSize: look.Small, Ink: look.Faint, Tint: theme.ColorNamePlaceHolder}
	c.fold = control.NewButton(w.hub, face, "Show all of this section's controls, or only the main ones.",
		func() { toggle(c) })
	c.Init(c, c.draw)
	return c
}

// shown returns the cells of the present model that are in sight, and how many others there are.
func (c *panel) shown() (cells []cell, hidden int) {
	model := c.w.doc.Preset().Model()
	cells = slices.DeleteFunc(slices.Clone(c.cells), func(x cell) bool { return !x.param.AppliesTo(model) })
	all := len(cells)
	if !c.unfolded {
		cells = slices.DeleteFunc(cells, func(x cell) bool { return !lists(c.main, x.param.ID) })
	}
	return cells, all - len(cells)
}

func cellWidth(cells []cell) float32 {
	width := float32(minCellWidth)
	for _, x := range cells {
		width = max(width, x.width())
	}
	return width
}

// rows returns the most rows of controls that a card of some height has.
func (c *panel) rows(height float32) int {
	const roomyRow = 30
	if c.picture == nil {
		return max(int((height-titleHeight)/roomyRow), rowsUnderPicture)
	}
	return rowsUnderPicture
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// minWidth returns the width that the card needs at some height.
func (c *panel) minWidth(height float32) float32 {
	cells, _ := c.shown()
	title := titleFont(c.accent).Width(c.title) + 2*gap + buttonHeight
	if c.option != nil {
		title += c.option.Width() + gap
	}
	if c.contains("input") {
		title = max(title, meterWidth)
	}
	return max(float32(ceilDiv(len(cells), c.rows(height)))*cellWidth(cells), title) + 2*cardMargin
}

func (c *panel) draw(p *look.Pen, b look.Box) {
	const (
		rowsInPanel = 6.6 // rows of controls that would fill it
		minPicture  = 30  // height
	)
	cells, hidden := c.shown()
	beside, body := drawCard(p, b, c.title, c.accent.Or(!c.isOn(c.w.doc.Preset()), look.Faint))
	c.placeOptions(p, beside, hidden)

	columns := max(ceilDiv(len(cells), c.rows(b.H)), int(body.W/maxCellWidth)+1)
	columns = max(min(columns, int(body.W/cellWidth(cells)+0.01), len(cells)), 1)
	rows := ceilDiv(len(cells), columns)
	columns = ceilDiv(len(cells), rows)
	height := min(float32(rows)*min(max(b.H/rowsInPanel, minCellHeight+1), maxCellHeight), body.H)
	var area look.Box
	if c.picture == nil {
		area = body.CutTop(min(float32(rows)*maxCellHeight, body.H))
	} else {
		area = body.CutBottom(height)
		body.CutBottom(cardMargin)
		if body.H >= minPicture {
			p.Place(c.picture, body.Inset(gap+1, 0))
		}
	}
	area.H = float32(rows * (int(area.H) / rows)) // equal rows have text of one size
	for i, x := range cells {
		p.Place(x.widget, area.Row(i/columns, rows, 0).Column(i%columns, columns, 0))
	}
}

// placeOptions puts the button that folds the card, and its option, beside the title.
func (c *panel) placeOptions(p *look.Pen, b look.Box, hidden int) {
	b = b.Inset(0, 3)
	b.X, b.W = b.X-2*gap, b.W+3*gap
	var optionWidth float32
	if c.option != nil {
		optionWidth = c.option.Width()
	}
	if hidden > 0 || c.unfolded {
		c.fold.Text, c.fold.Icon = fmt.Sprintf("%d more", hidden), theme.MenuDropDownIcon()
		if c.unfolded {
			c.fold.Text, c.fold.Icon = "Less", theme.MenuDropUpIcon()
		}
		if c.fold.Width()+optionWidth > b.W {
			c.fold.Text, c.fold.Icon = "", theme.MoreHorizontalIcon()
		}
		p.Place(c.fold, b.CutRight(c.fold.Width()-2*gap))
	}
	if c.option != nil {
		const extra = 40 // that tabs take if there is room
		b = b.Inset(gap/2, 0)
		if _, tabs := c.option.(*control.Tabs); tabs {
			optionWidth = max(min(optionWidth+extra, b.W-gap), optionWidth)
		}
		p.Place(c.option, b.CutRight(optionWidth))
	}
}
