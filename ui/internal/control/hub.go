// Package control holds the window's sliders, selectors, buttons and lists.
// Each reads its state through a function whenever it is drawn, and none keeps
// the computer keyboard from playing notes.
package control

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"stringphone/ui/internal/look"
)

// Keyboard takes the keys that a focused control would otherwise swallow.
type Keyboard interface {
	// KeyDown reports whether the key is one of the instrument's.
	KeyDown(*fyne.KeyEvent) bool
	KeyUp(*fyne.KeyEvent)
}

// Hub is what the controls of one window share.
type Hub struct {
	Canvas   fyne.Canvas
	Keyboard Keyboard
	Changed  func()      // the player did something that may need drawing
	Complain func(error) // a typed value was refused
	Help     string      // about the control under the pointer
}

// Modifiers returns the modifier keys that are down.
func Modifiers() fyne.KeyModifier {
	if driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}

// ShowMenu opens a menu below a widget.
func (h *Hub) ShowMenu(below fyne.CanvasObject, items []*fyne.MenuItem) {
	menu := widget.NewPopUpMenu(fyne.NewMenu("", items...), h.Canvas)
	hide := menu.OnDismiss
	menu.OnDismiss = func() {
		hide()
		h.Changed()
	}
	menu.ShowAtRelativePosition(fyne.NewPos(0, below.Size().Height), below)
}

// Hint is the base of a widget that explains itself while the pointer is on it.
type Hint struct {
	look.Sketch
	Hub     *Hub
	Help    string
	Hovered bool
}

// MouseIn implements desktop.Hoverable.
func (h *Hint) MouseIn(*desktop.MouseEvent) {
	h.Hovered, h.Hub.Help = true, h.Help
	h.Hub.Changed()
}

// MouseMoved implements desktop.Hoverable.
func (h *Hint) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (h *Hint) MouseOut() {
	h.Hovered, h.Hub.Help = false, ""
	h.Hub.Changed()
}

// focusable is the base of a control that Tab reaches. Fyne gives key-down and
// key-up to the focused widget alone, so it passes them on.
type focusable struct {
	Hint
	focused bool
	played  bool // the latest key was the instrument's
}

// FocusGained implements fyne.Focusable.
func (f *focusable) FocusGained() {
	f.focused, f.Hub.Help = true, f.Help
	f.Hub.Changed()
}

// FocusLost implements fyne.Focusable.
func (f *focusable) FocusLost() {
	f.focused = false
	f.Hub.Changed()
}

// TypedRune implements fyne.Focusable.
func (f *focusable) TypedRune(rune) {}

// KeyDown implements desktop.Keyable.
func (f *focusable) KeyDown(e *fyne.KeyEvent) { f.played = f.Hub.Keyboard.KeyDown(e) }

// KeyUp implements desktop.Keyable.
func (f *focusable) KeyUp(e *fyne.KeyEvent) { f.Hub.Keyboard.KeyUp(e) }

// claim takes the focus from any other widget, such as a search field, without showing a ring.
func (f *focusable) claim() {
	if !f.focused {
		f.Hub.Canvas.Unfocus()
	}
}

func (f *focusable) forwardsKeys() {}

// ForwardsKeys reports whether notes can be played while a widget has the focus.
func ForwardsKeys(focused fyne.Focusable) bool {
	_, ok := focused.(interface{ forwardsKeys() })
	return ok || focused == nil
}

// outline is the colour of the ring that shows the focus.
func (f *focusable) outline() look.Color { return look.Clear.Or(f.focused, look.Faint) }

// arrow returns 1 for up and right, -1 for down and left, and 0 for other keys.
func arrow(key fyne.KeyName) int {
	switch key {
	case fyne.KeyUp, fyne.KeyRight:
		return 1
	case fyne.KeyDown, fyne.KeyLeft:
		return -1
	}
	return 0
}

func isEnter(key fyne.KeyName) bool { return key == fyne.KeyReturn || key == fyne.KeyEnter }

// Wheel turns scrolling into whole notches, however finely it arrives.
type Wheel struct{ travel float32 }

// Notches returns how many notches up a scroll event completes.
func (w *Wheel) Notches(e *fyne.ScrollEvent) int {
	const notch = 25 // Fyne's units for one click of a mouse wheel
	// Fyne turns the wheel sideways while Shift is down.
	w.travel += (e.Scrolled.DY + e.Scrolled.DX) / notch
	whole := int(w.travel)
	w.travel -= float32(whole)
	return whole
}
