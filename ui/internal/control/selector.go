package control

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// Selector sets a parameter that has choices. It is a switch if they are off and on, and otherwise a menu.
type Selector struct{ paramControl }

const (
	switchWidth, switchHeight = 28, 16
	arrowWidth                = 16 // of the arrow that marks a menu
)

func isSwitch(param presets.Param) bool { return slices.Equal(param.Choices, []string{"off", "on"}) }

// newSelector returns a selector of the parameter's choices.
func newSelector(hub *Hub, param presets.Param, accent look.Color, value Binding) *Selector {
	s := &Selector{newParamControl(hub, param, accent, value)}
	s.Init(s, s.draw)
	return s
}

// NewTile returns a selector to be read from afar: its label above its choice, lit unless that is off.
func NewTile(hub *Hub, param presets.Param, accent look.Color, value Binding) *Selector {
	s := &Selector{newParamControl(hub, param, accent, value)}
	s.Init(s, s.drawTile)
	return s
}

func (s *Selector) draw(p *look.Pen, b look.Box) {
	size, value := cellTextSize(b), s.value.Get()
	label, labelInk := s.drawHighlight(p, b)
	b = b.Centred(b.W-2*cellMargin, min(b.H-4, 2*size))
	readout := ""
	if isSwitch(s.param) {
		s.drawSwitch(p, b.CutRight(switchWidth).Centred(switchWidth, switchHeight))
	} else {
		p.Framed(b.Inset(-3, 0), 4, look.Raised, look.Hover.Or(s.isMovedByRouting(), look.Routed))
		b = b.Inset(2, 0)
		b.W += 4
		drawArrow(p, b.CutRight(arrowWidth), theme.ColorNamePlaceHolder)
		readout = Readout(s.param, value)
	}
	s.drawLine(p, b, label, readout, look.Font(size, labelInk), look.Bright.Or(s.inactive(), look.Faint))
}

// isMovedByRouting reports whether a routing has made another choice than the player's.
func (s *Selector) isMovedByRouting() bool {
	routed, ok := s.routed()
	return ok && int(routed+0.5) != int(s.value.Get())
}

func (s *Selector) drawSwitch(p *look.Pen, b look.Box) {
	on := s.value.Get() > 0
	p.Framed(b, b.H/2, look.Hover.Or(on, s.tint()), look.Clear.Or(s.isMovedByRouting(), look.Routed))
	thumb := look.Box{X: b.X, Y: b.Y, W: b.H, H: b.H}
	if on {
		thumb = b.CutRight(b.H)
	}
	p.Dot(thumb.At(0.5, 0.5), 0.75*thumb.H, look.Faint.Or(on, look.Well))
}

func drawArrow(p *look.Pen, b look.Box, tint fyne.ThemeColorName) {
	p.Icon(b.Centred(b.W+2, b.W+2), theme.MenuDropDownIcon(), tint)
}

func (s *Selector) drawTile(p *look.Pen, b look.Box) {
	value := s.value.Get()
	lit := s.param.Choices[0] == "off" && value > 0
	fill := look.Panel.Or(s.Hovered, look.Raised).Or(lit, look.Panel.Mix(s.accent, 0.22))
	label, labelInk := s.Label(), look.Plain.Or(lit, s.accent)
	outline := s.outline().Or(lit, s.accent).Or(s.isMovedByRouting(), look.Routed)
	if badge := s.badge(); badge != "" {
		label, labelInk, outline = badge, look.Routed, look.Routed
	}
	p.Framed(b, 8, fill, outline)
	size := look.TextSize(b.H/3, look.Body, 30)
	b = b.Inset(0.6*size, 0.08*b.H)
	s.drawLine(p, b.CutTop(0.42*b.H), label, "", look.Font(look.TextSize(0.66*size, look.Small, 20), labelInk), 0)
	if isSwitch(s.param) {
		s.drawSwitch(p, b.CutRight(1.8*size).Centred(1.8*size, size))
	} else {
		b.W += 0.3 * size
		drawArrow(p, b.CutRight(size), theme.ColorNamePlaceHolder)
	}
	readout := Readout(s.param, value)
	off := s.param.Choices[0] == "off" && !lit
	font := look.Font(size, look.Bright.Or(off || s.inactive(), look.Faint)).Strong()
	p.Text(b, readout, font.Shrunk(readout, b.W, look.Tiny))
}

func (s *Selector) step(by int) {
	s.set(min(max(s.value.Get()+float64(by), s.param.Min), s.param.Max))
}

// Tapped implements fyne.Tappable.
func (s *Selector) Tapped(*fyne.PointEvent) {
	s.unfocusOthers()
	if isSwitch(s.param) {
		s.setAsUndoStep(1 - s.value.Get())
		return
	}
	names := make([]string, len(s.param.Choices))
	for i, choice := range s.param.Choices {
		names[i] = choiceName(choice)
	}
	s.Hub.ShowMenu(s.Self(), Choices(names, int(s.value.Get()), func(i int) { s.setAsUndoStep(float64(i)) }))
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
