package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/internal/command"
	sources "stringphone/internal/control"

	"stringphone/internal/settings"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// newHeader returns the top row of the window: the preset, the page tabs, recording and the master
// volume.
func (w *window) newHeader() fyne.Widget {
	logo := look.Icon()
	previous := w.iconButton(theme.NavigateBackIcon(), "Previous preset (Ctrl+Left).", func() { w.stepPreset(-1) })
	next := w.iconButton(theme.NavigateNextIcon(), "Next preset (Ctrl+Right).", func() { w.stepPreset(1) })
	name := control.NewButton(w.hub, control.Face{Flat: true},
		"Browse the presets (Ctrl+F). A dot marks unsaved changes.", func() { w.showPage(presetsPage) })
	name.Update = func(f *control.Face) { f.Text = w.doc.Preset().Name }
	save := w.button("Save", "Save this sound (Ctrl+S). Presets has Save as, Import and Export.", w.save).
		With(func(f *control.Face) { f.Lit = look.Clear.Or(w.doc.Unsaved(), look.Voice) })
	undo := w.iconButton(theme.ContentUndoIcon(), "Undo (Ctrl+Z).", w.doc.Undo).With(enabled(w.doc.CanUndo))
	redo := w.iconButton(theme.ContentRedoIcon(), "Redo (Ctrl+Y).", w.doc.Redo).With(enabled(w.doc.CanRedo))

	pages := control.NewPages(w.hub, "The keys and the surface below play on every page.",
		[]string{"Sound", "Notes", "Effects", "Presets", "Routing", "Track", "Settings"},
		func() int { return w.page }, w.showPage)

	demo := w.button("Demo", "A synthetic voice and chords play this sound (Ctrl+D).", w.toggleDemo)
	demo.Update = func(f *control.Face) {
		f.Icon, f.Lit = theme.MediaPlayIcon(), look.Clear
		if w.status.Demo {
			f.Icon, f.Lit = theme.MediaStopIcon(), look.Hands
		}
	}
	record := w.button("", "Record what you play to a WAV and a MIDI file (Ctrl+R).", w.toggleRecording)
	record.Update = func(f *control.Face) {
		f.Text, f.Icon, f.Lit = "Record", theme.MediaRecordIcon(), look.Clear
		if w.status.Recording != "" {
			f.Text, f.Icon, f.Lit = look.Clock(w.status.Recorded.Seconds()), theme.MediaStopIcon(), look.Alarm
		}
	}
	volume := w.withMIDILearn(settings.Master, control.Binding{
		Get: func() float64 { return w.machine.Master },
		Set: func(level float64) {
			w.machine.Master = level
			w.do(command.Set(sources.Master, level))
		},
	})
	master := control.NewSlider(w.hub, settings.MasterParam(), look.Bright, volume)
	stop := w.button("Panic", "Silence every note, the backing track and the dry voice (Escape).", w.panicButton)

	return look.NewSketch(func(p *look.Pen, b look.Box) {
		const wide = 1300 // from here there is room for the program's name
		b = b.Centred(b.W-2*gap, buttonHeight)
		roomy := b.W >= wide
		p.Icon(b.CutLeft(32).Centred(32, 32), logo, "")
		pages.TextSize = look.Small
		if roomy {
			pages.TextSize = look.Body
			p.Text(b.CutLeft(106).Inset(4, 0), "StringPhone", look.Font(look.Heading-1, look.Bright).Strong())
		}
		b.CutLeft(gap)
		right := func(width float32) look.Box { return b.CutRight(width+gap).Inset(gap/2, 0) }
		b.W += gap / 2
		p.Place(stop, right(58))
		p.Place(master, right(136).Inset(0, -2))
		p.Place(record, right(82))
		p.Place(demo, right(76))

		preset := b.CutLeft(min(b.W-pages.Width()-140, 340))
		p.Fill(preset, 6, look.Panel)
		p.Place(previous, preset.CutLeft(buttonHeight))
		p.Place(next, preset.CutRight(buttonHeight))
		p.Place(name, preset)
		if w.doc.Unsaved() {
			p.Dot(preset.At(1, 0.5).SubtractXY(4, 0), 7, look.Voice)
		}
		b.CutLeft(gap)
		p.Place(save, b.CutLeft(52))
		b.CutLeft(gap)
		p.Place(undo, b.CutLeft(buttonHeight))
		p.Place(redo, b.CutLeft(buttonHeight))
		p.Place(pages, b.Centred(pages.Width(), 30))
	})
}

func (w *window) toggleDemo() { w.sound.SetDemo(!w.status.Demo) }
