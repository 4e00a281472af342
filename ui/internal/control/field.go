package control

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// FieldHeight is the usual height of a Field.
const FieldHeight = 32

// Field is a line of text. Its letters play no notes, but Escape still works.
type Field struct {
	widget.Entry
	hub *Hub
}

// NewField returns a field that holds text, and shows a hint while it is empty.
func NewField(hub *Hub, text, hint string) *Field {
	f := &Field{hub: hub}
	f.ExtendBaseWidget(f)
	f.Text, f.PlaceHolder, f.CursorColumn = text, hint, len([]rune(text))
	f.Wrapping, f.Scroll = fyne.TextWrapOff, fyne.ScrollHorizontalOnly
	return f
}

// KeyDown implements desktop.Keyable.
func (f *Field) KeyDown(e *fyne.KeyEvent) {
	f.hub.KeyPressed = true
	if e.Name != fyne.KeyEscape {
		f.Entry.KeyDown(e)
		return
	}
	f.hub.Canvas.Unfocus()
	f.hub.Keyboard.KeyDown(e)
}

// TypedShortcut implements fyne.Shortcutable. Fyne gives shortcuts to the focused
// widget alone, so those of a letter, a digit or a sign, which editing has no use for, are passed on.
func (f *Field) TypedShortcut(shortcut fyne.Shortcut) {
	custom, isCustom := shortcut.(*desktop.CustomShortcut)
	if window, ok := f.hub.Canvas.(fyne.Shortcutable); ok && isCustom && len(custom.KeyName) == 1 {
		window.TypedShortcut(shortcut)
		return
	}
	f.Entry.TypedShortcut(shortcut)
}
