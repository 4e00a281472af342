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

func (c *paramControl) badge() string {
	if c.value.Badge == nil {
		return ""
	}
	return c.value.Badge()
}

// tint is the accent, greyed while the value has no effect.
func (c *paramControl) tint() look.Color {
	return c.accent.Or(c.value.Inactive != nil && c.value.Inactive(), look.Hover.Mix(look.Faint, 0.4))
}

func (c *paramControl) showMenu(items ...*fyne.MenuItem) {
	reset := func() { c.setAsUndoStep(c.param.Default) }
	items = append(items, fyne.NewMenuItem("Reset to "+Readout(c.param, c.param.Default), reset))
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

// drawFrame draws all but the track, and returns the track's place.
func (c *paramControl) drawFrame(p *look.Pen, b look.Box, readout string, ink look.Color) look.Box {
	label, labelInk, outline := c.Label(), look.Plain, c.outline()
	if badge := c.badge(); badge != "" {
		label, labelInk, outline, readout = badge, look.Routed, look.Routed, ""
	}
	if c.Hovered || outline != look.Clear {
		p.Framed(b, 4, look.Raised, outline)
	}
	const roomy = 35 // a cell this high has room for larger text
	size := float32(look.Small)
	if b.H >= roomy {
		size = look.Body
	}
	b = b.Inset(cellMargin, 0).Centred(b.W-2*cellMargin, min(b.H-2, 2*size+3))
	track := b.CutBottom(8).Centred(b.W, trackWidth)
	for size >= look.Tiny && look.Font(size, 0).Width(label+" "+readout) > b.W {
		size -= 0.5
	}
	b.CutRight(p.Text(b, readout, look.Font(size, ink).Right()) + 2)
	b.CutLeft(p.Text(b, label, look.Font(size, labelInk)))
	if c.value.Learned != nil && c.value.Learned() {
		p.Dot(b.At(0, 0.5).AddXY(5, 0), 5, look.Good)
	}
	return track
}
