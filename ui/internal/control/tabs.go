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

// Width returns the width that shows every name whole.
func (t *Tabs) Width() float32 {
	var widest float32
	for _, name := range t.param.Choices {
		widest = max(widest, look.Font(t.TextSize, 0).Strong().Width(look.Capital(name)))
	}
	return (widest + 14) * float32(len(t.param.Choices))
}

func (t *Tabs) draw(p *look.Pen, b look.Box) {
	learned := t.value.Learned != nil && t.value.Learned()
	p.Framed(b, 6, look.Well, t.outline().Or(learned, look.Good).Or(t.badge() != "", look.Routed))
	for i, name := range t.param.Choices {
		tab, font := b.Column(i, len(t.param.Choices), 0), look.Font(t.TextSize, look.Plain).Centre()
		if i == int(t.value.Get()) {
			p.Fill(tab.Inset(2, 2), 4, t.accent)
			font.Color, font.Bold = look.Well.Or(t.accent == look.Hover, look.Bright), true
		}
		p.Text(tab, look.Capital(name), font)
	}
}

// Tapped implements fyne.Tappable.
func (t *Tabs) Tapped(e *fyne.PointEvent) {
	t.unfocusOthers()
	t.setAsUndoStep(min(float64(int(e.Position.X/t.Size().Width*float32(len(t.param.Choices)))), t.param.Max))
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
