package ui

import (
	"fmt"
	"slices"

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
	logo, preset, master := look.Icon(), w.newPresetStepper(), w.newMasterSlider()
	save := w.button("Save", "Save this sound. Presets has Save as, Import and Export.", w.save).
		With(func(f *control.Face) { f.Lit = look.Clear.Or(w.doc.Unsaved(), look.Voice) })
	undo := w.iconButton(theme.ContentUndoIcon(), "Undo a change to the sound, or on Track to the set (Ctrl+Z).",
		w.undo).
		With(enabled(func() bool { return w.editor().CanUndo() }))
	redo := w.iconButton(theme.ContentRedoIcon(), "Redo (Ctrl+Y).", w.redo).
		With(enabled(func() bool { return w.editor().CanRedo() }))
	pages := w.newPageTabs()
	demo := w.button("Demo", "A synthetic voice and chords play this sound (Ctrl+D).", w.toggleDemo)
	record, stop := w.newRecordButton(), w.newPanicButton()
	showRecording := record.Update

	return look.NewSketch(func(p *look.Pen, b look.Box) {
		const roomy, wide = 1180, 1420 // the widths from which icons and labels fit, and the program's name
		b = b.Centred(b.W-2*gap, buttonHeight)
		width, pagesWidth, recordWidth := b.W, float32(0), float32(48)
		demo.Icon, demo.Lit, pages.TextSize = nil, look.Clear.Or(w.status.Demo, look.Hands), look.Small+0.5
		if width >= roomy {
			p.Icon(b.CutLeft(32).Centred(32, 32), logo, "")
			b.CutLeft(gap)
			demo.Icon, pages.TextSize, pagesWidth, recordWidth = theme.MediaPlayIcon(), look.Body, 40, 82
			if w.status.Demo {
				demo.Icon = theme.MediaStopIcon()
			}
		}
		if width >= wide {
			p.Text(b.CutLeft(106), "StringPhone", look.Font(look.Heading-1, look.Bright).Strong())
		}
		record.Update = func(f *control.Face) {
			showRecording(f)
			if width < roomy && w.status.Recording == "" {
				f.Text = ""
			} else if width < roomy {
				f.Icon = nil
			}
		}
		right := func(widget fyne.Widget, width float32) {
			p.Place(widget, b.CutRight(width))
			b.CutRight(gap)
		}
		right(stop, 52)
		if !w.isEditor() {
			p.Place(master, b.CutRight(min(width/8, 136)).Inset(0, -2))
			right(record, recordWidth)
			right(demo, demo.Width()-4)
		}

		const editing = 46 + 2*buttonHeight + 3*gap // Save, undo and redo, with their gaps
		pagesWidth += pages.Width()
		p.Place(preset, b.CutLeft(min(b.W-pagesWidth-editing, 320)))
		b.CutLeft(gap)
		p.Place(save, b.CutLeft(46))
		b.CutLeft(gap)
		p.Place(undo, b.CutLeft(buttonHeight))
		p.Place(redo, b.CutLeft(buttonHeight))
		p.Place(pages, b.Centred(pagesWidth, 30))
	})
}

func (w *window) newPageTabs() *control.Tabs {
	pages := w.pages()
	var names []string
	for _, page := range pages {
		names = append(names, pageNames[page])
	}
	help := fmt.Sprintf("Ctrl+1 to Ctrl+%d go to a page too. The keys play on every one.", len(pages))
	return control.NewPages(w.hub, help, names,
		func() int { return slices.Index(pages, w.page) }, func(tab int) { w.showPage(pages[tab]) })
}

// newPresetStepper returns the preset's name between the arrows to its neighbours.
func (w *window) newPresetStepper() fyne.Widget {
	previous := w.iconButton(theme.NavigateBackIcon(), "Previous preset (Ctrl+Left).", func() { w.stepPreset(-1) })
	next := w.iconButton(theme.NavigateNextIcon(), "Next preset (Ctrl+Right).", func() { w.stepPreset(1) })
	name := control.NewButton(w.hub, control.Face{Flat: true},
		"Browse the presets (Ctrl+F). A dot marks unsaved changes.", func() { w.showPage(presetsPage) })
	name.Update = func(f *control.Face) { f.Text = w.doc.Preset().Name }
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		p.Fill(b, 6, look.Panel)
		p.Place(previous, b.CutLeft(buttonHeight))
		p.Place(next, b.CutRight(buttonHeight))
		p.Place(name, b)
		if w.doc.Unsaved() {
			p.Dot(b.At(1, 0.5).SubtractXY(4, 0), 7, look.Voice)
		}
	})
}

func (w *window) newMasterSlider() fyne.Widget {
	return control.NewSlider(w.hub, settings.MasterParam(), look.Bright,
		w.withMIDILearn(settings.Master, control.Binding{
			Get: func() float64 { return w.machine.Master },
			Set: func(level float64) {
				w.machine.Master = level
				w.do(command.Set(sources.Master, level))
			},
		}))
}

func (w *window) newPanicButton() *control.Button {
	return w.button("Panic", "Silence every note, the backing track and the dry voice (Escape).", w.panicButton)
}

func (w *window) toggleDemo() { w.sound.SetDemo(!w.status.Demo) }
