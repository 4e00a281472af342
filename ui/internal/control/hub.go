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

// Hub is what the controls of one window share: its canvas, its keyboard, and the ways to reach the
// player.
type Hub struct {
	Canvas   fyne.Canvas
	Keyboard Keyboard
	Changed  func()      // asks for the window to be drawn
	Complain func(error) // shows an error, unless it is nil
	Help     string      // about the control under the pointer
	// KeyPressed is set whenever a key goes down. Fyne repeats the shortcut of a held key without
	// that, so a shortcut that clears it acts once.
	KeyPressed bool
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
	h.showMenuAt(below, fyne.NewPos(0, below.Size().Height), items)
}

func (h *Hub) showMenuAt(in fyne.CanvasObject, point fyne.Position, items []*fyne.MenuItem) {
	menu := widget.NewPopUpMenu(fyne.NewMenu("", items...), h.Canvas)
	hide := menu.OnDismiss
	menu.OnDismiss = func() {
		hide()
		h.Changed()
	}
	menu.ShowAtRelativePosition(point, in)
}

// HelpArea is the base of a widget that shows its Help in the status line while the pointer is on
// it.
type HelpArea struct {
	look.Sketch
	Hub     *Hub
	Help    string
	Hovered bool
}

// MouseIn implements desktop.Hoverable.
func (h *HelpArea) MouseIn(*desktop.MouseEvent) {
	h.Hovered, h.Hub.Help = true, h.Help
	h.Hub.Changed()
}

// MouseMoved implements desktop.Hoverable.
func (h *HelpArea) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (h *HelpArea) MouseOut() {
	h.Hovered, h.Hub.Help = false, ""
	h.Hub.Changed()
}
