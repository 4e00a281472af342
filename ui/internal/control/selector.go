package control

import (
	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// Selector sets a parameter that has choices. A click flips between two, and
// opens a menu of more.
type Selector struct{ paramControl }

// newSelector returns a selector of the parameter's choices.
func newSelector(hub *Hub, param presets.Param, accent look.Color, value Binding) *Selector {
	s := &Selector{newParamControl(hub, param, accent, value)}
	s.Init(s, s.draw)
	return s
}

func (s *Selector) draw(p *look.Pen, b look.Box) {
	value := s.value.Get()
	track := s.drawFrame(p, b, Readout(s.param, value), look.Bright)
	routed, isRouted := s.routed()
	for i := range s.param.Choices {
		ink := look.Hover.Or(isRouted && int(routed+0.5) == i, look.Routed).Or(int(value) == i, s.tint())
		p.Fill(track.Column(i, len(s.param.Choices), 3), 0, ink)
	}
}

func (s *Selector) step(by int) {
	s.set(min(max(s.value.Get()+float64(by), s.param.Min), s.param.Max))
}

// Tapped implements fyne.Tappable.
func (s *Selector) Tapped(*fyne.PointEvent) {
	s.unfocusOthers()
	if len(s.param.Choices) == 2 {
		s.setAsUndoStep(1 - s.value.Get())
		return
	}
	s.Hub.ShowMenu(s.Self(), Choices(s.param.Choices, int(s.value.Get()), func(i int) { s.setAsUndoStep(float64(i)) }))
}

// TappedSecondary implements fyne.SecondaryTappable.
func (s *Selector) TappedSecondary(*fyne.PointEvent) { s.showMenu() }

// Scrolled implements fyne.Scrollable.
func (s *Selector) Scrolled(e *fyne.ScrollEvent) { s.step(s.wheel.Notches(e)) }

// TypedKey implements fyne.Focusable.
func (s *Selector) TypedKey(e *fyne.KeyEvent) {
	if isEnter(e.Name) {
		s.Tapped(nil)
	} else {
		s.step(arrowDirection(e.Name))
	}
}

// Choices returns a menu of names with a tick on the chosen one.
func Choices(names []string, chosen int, choose func(int)) []*fyne.MenuItem {
	items := make([]*fyne.MenuItem, len(names))
	for i, name := range names {
		items[i] = Choice(name, i == chosen, func() { choose(i) })
	}
	return items
}

// Choice returns a menu item that has a tick if it is chosen.
func Choice(label string, chosen bool, choose func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Checked: chosen, Action: choose}
}

// Submenu returns an item that opens a menu of others.
func Submenu(label string, items []*fyne.MenuItem) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...)}
}
