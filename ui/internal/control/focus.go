package control

import (
	"fyne.io/fyne/v2"

	"stringphone/ui/internal/look"
)

// focusable is the base of a control that Tab reaches. Fyne gives key-down and
// key-up to the focused widget alone, so it passes them on.
type focusable struct {
	HelpArea
	focused       bool
	keyPlayedNote bool // the latest key went to the instrument, so it types nothing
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
func (f *focusable) KeyDown(e *fyne.KeyEvent) { f.keyPlayedNote = f.Hub.Keyboard.KeyDown(e) }

// KeyUp implements desktop.Keyable.
func (f *focusable) KeyUp(e *fyne.KeyEvent) { f.Hub.Keyboard.KeyUp(e) }

// unfocusOthers takes the focus from any other widget, such as a search field, without focusing
// this one.
func (f *focusable) unfocusOthers() {
	if !f.focused {
		f.Hub.Canvas.Unfocus()
	}
}

func (f *focusable) forwardsKeys() {}

// outline is the colour of the ring that shows the focus.
func (f *focusable) outline() look.Color { return look.Clear.Or(f.focused, look.Faint) }

// ForwardsKeys reports whether notes can be played while a widget has the focus.
func ForwardsKeys(focused fyne.Focusable) bool {
	_, ok := focused.(interface{ forwardsKeys() })
	return ok || focused == nil
}

// arrowDirection returns 1 for up and right, -1 for down and left, and 0 for other keys.
func arrowDirection(key fyne.KeyName) int {
	switch key {
	case fyne.KeyUp, fyne.KeyRight:
		return 1
	case fyne.KeyDown, fyne.KeyLeft:
		return -1
	}
	return 0
}

func isEnter(key fyne.KeyName) bool { return key == fyne.KeyReturn || key == fyne.KeyEnter }

func isLetter(key fyne.KeyName) bool { return len(key) == 1 && key >= fyne.KeyA && key <= fyne.KeyZ }
