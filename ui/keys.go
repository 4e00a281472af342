package ui

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"stringphone/internal/command"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/session"
)

func (w *window) listenToKeys(app fyne.App) {
	canvas := w.frame.Canvas()
	if keys, ok := canvas.(desktop.Canvas); ok {
		keys.SetOnKeyDown(func(e *fyne.KeyEvent) { w.KeyDown(e) })
		keys.SetOnKeyUp(w.KeyUp)
	}
	app.Lifecycle().SetOnExitedForeground(w.releaseInput)

	// A held key repeats its shortcut, which suits only steps.
	bindRepeating := func(shortcut fyne.Shortcut, action func()) {
		canvas.AddShortcut(shortcut, func(fyne.Shortcut) {
			if canvas.Overlays().Top() == nil {
				action()
				w.changed()
			}
		})
	}
	with := func(key fyne.KeyName, more fyne.KeyModifier) fyne.Shortcut {
		return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault | more}
	}
	bind := func(key fyne.KeyName, more fyne.KeyModifier, action func()) {
		bindRepeating(with(key, more), func() {
			if w.hub.KeyPressed {
				w.hub.KeyPressed = false
				action()
			}
		})
	}
	bindRepeating(&fyne.ShortcutUndo{}, w.undo)
	bindRepeating(&fyne.ShortcutRedo{}, w.redo)
	bindRepeating(with(fyne.KeyZ, fyne.KeyModifierShift), w.redo)
	bindRepeating(with(fyne.KeyLeft, 0), func() { w.stepPreset(-1) })
	bindRepeating(with(fyne.KeyRight, 0), func() { w.stepPreset(1) })
	bind(fyne.KeyS, 0, func() { w.editor().Save() })
	bind(fyne.KeyS, fyne.KeyModifierShift, func() { w.editor().SaveAs() })
	bind(fyne.KeyO, 0, func() { w.editor().ChooseAndOpen() })
	bind(fyne.KeyB, 0, w.compare)
	bind(fyne.KeyF, 0, w.findPreset)
	if !w.isEditor() {
		bind(fyne.KeyD, 0, w.toggleDemo)
		bind(fyne.KeyR, 0, w.toggleRecording)
		bind(fyne.KeyQ, 0, w.quit)
	}
	for _, key := range []fyne.KeyName{fyne.KeyEqual, fyne.KeyPlus} {
		bind(key, 0, func() { w.stepZoom(1) })
		bind(key, fyne.KeyModifierShift, func() { w.stepZoom(1) })
	}
	bind(fyne.KeyMinus, 0, func() { w.stepZoom(-1) })
	bind(fyne.Key0, 0, func() { w.setZoom(session.NoZoom) })
	for tab, page := range w.pages() {
		bind(fyne.KeyName(strconv.Itoa(tab+1)), 0, func() { w.showPage(page) })
	}
}

// compare changes to the other side of the A/B comparison, and says which, as the switch may be out of sight.
func (w *window) compare() {
	w.doc.Compare()
	side := "A"
	if w.doc.OnB() {
		side = "B"
	}
	w.tellStep("You hear version ", side, "")
}

// KeyDown implements control.Keyboard.
func (w *window) KeyDown(e *fyne.KeyEvent) bool {
	w.changed()
	w.hub.KeyPressed = true
	switch {
	case e.Name == fyne.KeyEscape:
		w.panicButton()
		w.dialogs.CloseTop()
	case e.Name == fyne.KeyF11 && !w.isEditor():
		w.toggleFullScreen()
	case e.Name == fyne.KeyF1 && w.frame.Canvas().Overlays().Top() == nil:
		w.showShortcuts()
	default:
		return control.Modifiers()&^fyne.KeyModifierShift == 0 && w.keyboard.KeyDown(e)
	}
	return true
}

// KeyUp implements control.Keyboard.
func (w *window) KeyUp(e *fyne.KeyEvent) {
	w.keyboard.KeyUp(e)
	w.changed()
}

// preventStuckNotes releases the computer keys while one of Fyne's own widgets has the focus, since
// those swallow key-up events. It takes the focus back unless a text field or a pop-up has it.
func (w *window) preventStuckNotes() {
	canvas := w.frame.Canvas()
	focused := canvas.Focused()
	if control.ForwardsKeys(focused) {
		return
	}
	w.keyboard.ReleaseAll()
	if _, text := focused.(interface{ SelectedText() string }); !text && canvas.Overlays().Top() == nil {
		canvas.Unfocus()
	}
}

// releaseInput releases all that the mouse and the computer keyboard hold.
func (w *window) releaseInput() {
	w.keyboard.ReleaseAll()
	w.dock.endGestures()
	w.hub.Help = ""
	w.changed()
}

// panicButton releases all input, cancels MIDI learn and silences the sound.
func (w *window) panicButton() {
	w.releaseInput()
	w.dock.mod.Reset()
	w.sound.Learn("")
	w.do(command.Do(command.Panic))
}
