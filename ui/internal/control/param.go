package control

import (
	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// Binding ties a control to a value. Only Get and Set are required.
type Binding struct {
	Get func() float64
	Set func(float64)
	// Done ends a gesture, such as one drag, which is one undo step.
	Done func()
	// Saved returns the value in the saved preset, to which the control resets in place of the default.
	Saved func() float64
	// Routed returns where routings have moved the value, if any aim at it.
	Routed func() (float64, bool)
	// Name returns a label that changes with the preset, as a macro's does.
	Name func() string
	// Badge replaces the label while it is not empty, to ask for a controller.
	Badge func() string
	// Learned reports whether a MIDI controller moves the value.
	Learned func() bool
	// Inactive reports that the value has no effect at present.
	Inactive func() bool
	// Menu returns further items for the right-click menu.
	Menu func() []*fyne.MenuItem
}

// paramControl is the base of a control for one parameter: label and value above a track.
type paramControl struct {
	focusable
	param  presets.Param
	value  Binding
	accent look.Color
	wheel  Wheel
}

func newParamControl(hub *Hub, param presets.Param, accent look.Color, value Binding) paramControl {
	help := param.Label + ": " + param.Help + " Right-click for more."
	return paramControl{
		focusable: focusable{HelpArea: HelpArea{Hub: hub, Help: help}}, param: param, value: value, accent: accent,
	}
}

// New returns the control that suits a parameter.
func New(hub *Hub, param presets.Param, accent look.Color, value Binding) fyne.Widget {
	if param.Choices != nil {
		return newSelector(hub, param, accent, value)
	}
	return NewSlider(hub, param, accent, value)
}

// Label returns the name of the control's parameter.
func (c *paramControl) Label() string {
	if c.value.Name != nil {
		return c.value.Name()
	}
	return c.param.Label
}

func (c *paramControl) set(value float64) {
	if value != c.value.Get() {
		c.value.Set(value)
	}
	c.Hub.Changed()
}

func (c *paramControl) endGesture() {
	if c.value.Done != nil {
		c.value.Done()
	}
}

// setAsUndoStep sets the value as an undo step of its own.
func (c *paramControl) setAsUndoStep(value float64) {
	c.endGesture()
	c.set(value)
	c.endGesture()
}

func (c *paramControl) routed() (float64, bool) {
	if c.value.Routed == nil {
		return 0, false
	}
	return c.value.Routed()
}

func (c *paramControl) learned() bool { return c.value.Learned != nil && c.value.Learned() }

func (c *paramControl) inactive() bool { return c.value.Inactive != nil && c.value.Inactive() }

// savedValue returns the value that a reset gives.
func (c *paramControl) savedValue() float64 {
	if c.value.Saved == nil {
		return c.param.Default
	}
	return c.value.Saved()
}

func (c *paramControl) badge() string {
	if c.value.Badge == nil {
		return ""
	}
	return c.value.Badge()
}

// tint is the accent, greyed while the value has no effect.
func (c *paramControl) tint() look.Color {
	return c.accent.Or(c.inactive(), look.Hover.Mix(look.Faint, 0.4))
}

func (c *paramControl) showMenu(items ...*fyne.MenuItem) {
	reset := func(label string, value float64) *fyne.MenuItem {
		return fyne.NewMenuItem(label+Readout(c.param, value), func() { c.setAsUndoStep(value) })
	}
	items = append(items, reset("Reset to ", c.savedValue()))
	if c.savedValue() != c.param.Default {
		items = append(items, reset("Set to the default, ", c.param.Default))
	}
	if c.value.Menu != nil {
		items = append(append(items, fyne.NewMenuItemSeparator()), c.value.Menu()...)
	}
	c.Hub.ShowMenu(c.Self(), items)
}

// MouseOut implements desktop.Hoverable.
func (c *paramControl) MouseOut() {
	c.endGesture()
	c.focusable.MouseOut()
}

const (
	cellMargin = 7
	trackWidth = 3
)

// cellTextSize returns the size of the text in a control's box.
func cellTextSize(b look.Box) float32 {
	const roomy = 32 // a box this high has room for larger text
	if b.H >= roomy {
		return look.TextSize(b.H/3.4, look.Body, 24)
	}
	return look.Small
}

// drawHighlight marks a control that is pointed at, focused or waiting for a knob. It returns the
// label to write, and its colour.
func (c *paramControl) drawHighlight(p *look.Pen, b look.Box) (label string, ink look.Color) {
	label, ink = c.Label(), look.Plain
	outline := c.outline()
	if badge := c.badge(); badge != "" {
		label, ink, outline = badge, look.Routed, look.Routed
	}
	if c.Hovered || outline != look.Clear {
		p.Framed(b, 4, look.Raised, outline)
	}
	return label, ink
}

// drawLine writes a label at the left of a box and a value at the right, smaller if they do not fit.
func (c *paramControl) drawLine(p *look.Pen, b look.Box, label, value string, font look.TextStyle, ink look.Color) {
	if c.badge() != "" {
		value = ""
	}
	font = font.Shrunk(label+" "+value, b.W, look.Tiny-0.5)
	b.CutRight(p.Text(b, value, look.Font(font.Size, ink).Right()) + 2)
	b.CutLeft(p.Text(b, label, font))
	if c.learned() {
		p.Dot(b.At(0, 0.5).AddXY(5, 0), 5, look.Good)
	}
}

// Width returns the width that a parameter's control needs to show its label beside any value.
func Width(param presets.Param) float32 {
	font := look.Font(look.Small, 0)
	var value float32
	switch {
	case isSwitch(param):
		value = switchWidth
	case param.Choices != nil:
		for i := range param.Choices {
			value = max(value, font.Width(Readout(param, float64(i)))+arrowWidth)
		}
	default:
		value = max(font.Width(Readout(param, param.Min)), font.Width(Readout(param, param.Max)))
	}
	return font.Width(param.Label+" ") + value + 2*cellMargin
}
