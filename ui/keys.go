package ui

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"stringphone/internal/command"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

func (w *window) listenToKeys(app fyne.App) {
	canvas := w.frame.Canvas()
	if keys, ok := canvas.(desktop.Canvas); ok {
		keys.SetOnKeyDown(func(e *fyne.KeyEvent) { w.KeyDown(e) })
		keys.SetOnKeyUp(w.KeyUp)
	}
	app.Lifecycle().SetOnExitedForeground(w.releaseInput)

	bind := func(shortcut fyne.Shortcut, action func()) {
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
	bind(&fyne.ShortcutUndo{}, w.doc.Undo)
	bind(&fyne.ShortcutRedo{}, w.doc.Redo)
	bind(with(fyne.KeyZ, fyne.KeyModifierShift), w.doc.Redo)
	bind(with(fyne.KeyS, 0), w.save)
	bind(with(fyne.KeyS, fyne.KeyModifierShift), w.saveAs)
	bind(with(fyne.KeyO, 0), w.chooseImport)
	bind(with(fyne.KeyF, 0), w.findPreset)
	bind(with(fyne.KeyD, 0), w.toggleDemo)
	bind(with(fyne.KeyR, 0), w.toggleRecording)
	bind(with(fyne.KeyQ, 0), w.quit)
	bind(with(fyne.KeyLeft, 0), func() { w.stepPreset(-1) })
	bind(with(fyne.KeyRight, 0), func() { w.stepPreset(1) })
}

// KeyDown implements control.Keyboard.
func (w *window) KeyDown(e *fyne.KeyEvent) bool {
	w.changed()
	if e.Name == fyne.KeyEscape {
		w.panicButton()
		w.dialogs.CloseTop()
		return true
	}
	return control.Modifiers()&^fyne.KeyModifierShift == 0 && w.keyboard.KeyDown(e)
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
	w.dock.shown.EndGesture()
	w.hub.Help = ""
	w.changed()
}

// panicButton releases all input, cancels MIDI learn and silences the sound.
func (w *window) panicButton() {
	w.releaseInput()
	w.sound.Learn("")
	w.do(command.Do(command.Panic))
}

func (w *window) newShortcutCard() fyne.Widget {
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Keys and mouse")
		legends := w.keyboard.Legends
		last := legends[len(legends)-4:]
		for _, line := range [][2]string{
			{strings.Join(legends[:6], " ") + " …", "Play notes"},
			{last[0] + "  " + last[1], "Octave down, up"},
			{last[2] + "  " + last[3], "Softer, louder"},
			{"Space", "Sustain pedal"},
			{"Escape", "Panic"},
			{"Ctrl+Left, Right", "Previous, next preset"},
			{"Ctrl+Z, Ctrl+Y", "Undo, redo"},
			{"Drag, wheel, arrows", "Move a slider"},
			{"With Shift", "Move it finely"},
			{"Click, then type", "Enter a value"},
			{"Double-click", "Reset it"},
			{"Right-click", "MIDI learn, routing"},
		} {
			row := b.CutTop(25)
			p.Text(row.Column(0, 2, 0), line[0], look.Font(look.Body, look.Bright))
			p.Text(row.Column(1, 2, 0), line[1], look.Prose())
		}
	})
}
