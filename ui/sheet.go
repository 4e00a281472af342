package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"stringphone/internal/live"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const (
	sheetWidth  = 500
	sheetMargin = 18
	fieldHeight = 32
	formRow     = fieldHeight + gap
)

// sheet is a dialog. The sound, the pictures and the computer keys carry on behind it.
type sheet struct {
	look.Sketch
	popUp    *widget.PopUp
	buttons  []*control.Button // the first is what Enter does
	closed   func()
	finished func(live.Update) bool // if set, says when the dialog closes by itself
}

// answer is a button that closes its dialog and then acts.
type answer struct {
	label  string
	action func()
}

func proseFont() look.Type { return look.Font(look.Body, look.Plain) }

// showSheet opens a dialog in place of any other. Below its text, body draws in
// a space of the given height. It has a button for each answer, and Cancel.
func (w *window) showSheet(title, text string, height float32, body func(*look.Pen, look.Box), answers ...answer) *sheet {
	const titleRow, mostLines = 30, 12
	w.closeDialog()
	s := &sheet{}
	for _, a := range append(answers, answer{"Cancel", func() {}}) {
		s.buttons = append(s.buttons, w.button(a.label, "", func() {
			w.closeDialog()
			a.action()
		}))
	}
	if len(answers) > 0 {
		s.buttons[0].Lit = look.Hands
	}
	textHeight := float32(min(len(proseFont().Wrap(text, sheetWidth-2*sheetMargin)), mostLines)) * proseFont().Leading()
	s.Least = fyne.NewSize(sheetWidth, 3*sheetMargin+titleRow+textHeight+gap+height+buttonHeight)
	s.Init(s, func(p *look.Pen, b look.Box) {
		b = b.Inset(sheetMargin, sheetMargin)
		p.Text(b.CutTop(titleRow), title, look.Font(look.Heading, look.Bright).Strong())
		prose := b.CutTop(textHeight + gap)
		p.Paragraph(&prose, text, proseFont())
		row := b.CutBottom(buttonHeight)
		if body != nil {
			body(p, b.CutTop(height))
		}
		for _, button := range s.buttons {
			p.Place(button, row.CutRight(max(button.Width(), 80)))
			row.CutRight(gap)
		}
	})
	s.popUp = widget.NewModalPopUp(s, w.frame.Canvas())
	s.popUp.Show()
	s.Refresh()
	w.dialog = s
	w.frame.Canvas().Focus(s.buttons[0])
	return s
}

func (w *window) closeDialog() {
	if s := w.dialog; s != nil {
		w.dialog, w.hub.Help = nil, ""
		s.popUp.Hide()
		if s.closed != nil {
			s.closed()
		}
	}
}

// ask puts a question.
func (w *window) ask(title, text string, answers ...answer) {
	w.showSheet(title, text, 0, nil, answers...)
}

// row is a labelled line of a form.
type row struct {
	label  string
	widget fyne.Widget
}

func placeRows(p *look.Pen, b *look.Box, labelWidth float32, rows []row) {
	for _, r := range rows {
		line := b.CutTop(formRow).Inset(0, gap/2)
		p.Text(line.CutLeft(labelWidth), r.label, proseFont())
		p.Place(r.widget, line)
	}
}

// showForm opens a dialog of rows, with the first in focus. Enter in a field accepts it.
func (w *window) showForm(title, text string, rows []row, accept answer) {
	s := w.showSheet(title, text, float32(len(rows))*formRow, func(p *look.Pen, b look.Box) { placeRows(p, &b, 90, rows) }, accept)
	for i, r := range rows {
		if field, ok := r.widget.(*control.Field); ok {
			field.OnSubmitted = func(string) { s.buttons[0].Tapped(nil) }
			if i == 0 {
				w.frame.Canvas().Focus(field)
				field.TypedShortcut(&fyne.ShortcutSelectAll{})
			}
		}
	}
}
