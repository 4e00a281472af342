package control

import (
	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// Tabs is a Selector that shows all of its choices side by side.
type Tabs struct {
	Selector
	TextSize float32
}

// NewTabs returns tabs for the parameter's choices.
func NewTabs(hub *Hub, param presets.Param, accent look.Color, value Binding) *Tabs {
	t := &Tabs{Selector: Selector{newParamControl(hub, param, accent, value)}, TextSize: look.Small}
	t.Init(t, t.draw)
	return t
}

// NewPages returns tabs that set an index.
func NewPages(hub *Hub, help string, names []string, get func() int, set func(int)) *Tabs {
	param := presets.Param{Choices: names, Max: float64(len(names) - 1), Integer: true}
	t := NewTabs(hub, param, look.Hover, Binding{
		Get: func() float64 { return float64(get()) },
		Set: func(value float64) { set(int(value)) },
	})
	t.Help = help
	return t
}

const tabPadding = 12 // around a name, both sides together

func (t *Tabs) nameWidth(name string) float32 {
	return look.Font(t.TextSize, 0).Strong().Width(look.Capital(name))
}

// Width returns the width that shows every name whole.
func (t *Tabs) Width() (width float32) {
	for _, name := range t.param.Choices {
		width += t.nameWidth(name) + tabPadding
	}
	return width + 4
}

// boxes returns each tab's place. A tab is as wide as its name, and an equal share of the rest.
func (t *Tabs) boxes() (tabs []look.Box) {
	b := t.Bounds().Inset(2, 2)
	padding := tabPadding + (t.Size().Width-t.Width())/float32(len(t.param.Choices))
	for _, name := range t.param.Choices {
		tabs = append(tabs, b.CutLeft(t.nameWidth(name)+padding))
	}
	return tabs
}

func (t *Tabs) draw(p *look.Pen, b look.Box) {
	p.Framed(b, 6, look.Well, t.outline().Or(t.learned(), look.Good).Or(t.badge() != "", look.Routed))
	for i, tab := range t.boxes() {
		font := look.Font(t.TextSize, look.Plain).Centre()
		if i == int(t.value.Get()) {
			p.Fill(tab, 4, t.accent)
			font.Color, font.Bold = look.Well.Or(t.accent == look.Hover, look.Bright), true
		}
		p.Text(tab, look.Capital(t.param.Choices[i]), font)
	}
}

// Tapped implements fyne.Tappable.
func (t *Tabs) Tapped(e *fyne.PointEvent) {
	t.unfocusOthers()
	chosen := 0
	for i, tab := range t.boxes() {
		if e.Position.X >= tab.X {
			chosen = i
		}
	}
	t.setAsUndoStep(float64(chosen))
}

// TypedKey implements fyne.Focusable.
func (t *Tabs) TypedKey(e *fyne.KeyEvent) {
	if isEnter(e.Name) {
		t.setAsUndoStep(float64((int(t.value.Get()) + 1) % len(t.param.Choices)))
	} else {
		t.step(arrowDirection(e.Name))
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (t *Tabs) TappedSecondary(*fyne.PointEvent) {
	if t.value.Menu != nil {
		t.showMenu()
	}
}

// Scrolled implements fyne.Scrollable: a stray wheel must not change the page.
func (t *Tabs) Scrolled(*fyne.ScrollEvent) {}

// NewSwitch returns two tabs, whose names stand for false and true.
func NewSwitch(hub *Hub, help, off, on string, get func() bool, set func(bool)) *Tabs {
	index := func() int {
		if get() {
			return 1
		}
		return 0
	}
	return NewPages(hub, help, []string{off, on}, index, func(i int) { set(i == 1) })
}
