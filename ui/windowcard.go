package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/dialogs"
	"stringphone/ui/internal/look"
)

// newWindowCard returns the settings of the window and of recording.
func (w *window) newWindowCard() fyne.Widget {
	full := control.NewSwitch(w.hub, "Give StringPhone the whole screen (F11).", "Off", "On",
		w.frame.FullScreen, w.frame.SetFullScreen)
	folder := control.NewPicker(w.hub, "The folder that Record writes to.", w.recordingsName, func() []*fyne.MenuItem {
		return []*fyne.MenuItem{
			fyne.NewMenuItem("Choose a folder…", func() {
				w.dialogs.ChooseFolder("Keep recordings in", func(folder string) { w.view.Recordings = folder })
			}),
			fyne.NewMenuItem("Show "+w.recordings(), func() { w.reveal(w.recordings()) }),
		}
	})
	rows := []control.Line{
		control.Labelled("Zoom", w.newZoomPicker()), control.Labelled("Full screen", full),
		control.Labelled("Recordings", folder), control.Labelled("Last take", w.newTakeMenu("Play or show")),
	}
	keys := w.button("Keys and mouse…", "List the shortcuts (F1).", w.showShortcuts)
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Window and recording")
		control.PlaceLines(p, &b, settingLabelWidth, rows)
		placeButtons(p, &b, 1, []fyne.Widget{keys})
	})
}

func (w *window) showShortcuts() {
	const lineHeight = 20
	legends := w.keyboard.Legends
	last := legends[len(legends)-4:]
	lines := [][2]string{
		{strings.Join(legends[:6], " ") + " …", "Play notes"},
		{last[0] + "  " + last[1], "Octave down, up"},
		{last[2] + "  " + last[3], "Softer, louder"},
		{"Space", "Sustain pedal"},
		{"Escape", "Panic"},
		{"Ctrl+Left, Ctrl+Right", "Previous, next preset"},
		{"Ctrl+F", "Find a preset"},
		{"Ctrl+Z, Ctrl+Y, Ctrl+S", "Undo, redo, save"},
		{"Ctrl+B", "Compare A and B"},
		{fmt.Sprint("Ctrl+1 to Ctrl+", len(w.pages())), "Go to a page"},
		{"Ctrl+Plus, Ctrl+Minus", "Zoom"},
		{"Drag, wheel, arrows", "Move a slider; finely with Shift"},
		{"Click, then type", "Enter a value"},
		{"Double-click", "Reset it to the saved preset"},
		{"Right-click", "Open its menu"},
	}
	if !w.isEditor() {
		lines = append(lines, [2]string{"Ctrl+D, Ctrl+R, F11", "Demo, record, full screen"})
	}
	body := dialogs.Body{Height: lineHeight * float32(len(lines)), Draw: func(p *look.Pen, b look.Box) {
		for _, line := range lines {
			row := b.CutTop(lineHeight)
			keys := look.Shortcuts(line[0], fyne.KeyModifierShortcutDefault)
			p.Text(row.Column(0, 2, 0), keys, look.Font(look.Body, look.Bright))
			p.Text(row.Column(1, 2, 0), line[1], look.Prose())
		}
	}}
	w.dialogs.Tell("Keys and mouse", "", body)
}
