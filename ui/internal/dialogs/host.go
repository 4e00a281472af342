// Package dialogs holds the window's questions, forms and file choosers. The
// sound, the pictures and the computer keys carry on behind them.
package dialogs

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const (
	width          = 500
	margin         = 18
	titleHeight    = 30
	minButtonWidth = 80 // width
	maxLines       = 12 // of one paragraph
)

// Host shows a window's dialogs, one at a time. A file chooser may lie over it.
type Host struct {
	Window fyne.Window
	Hub    *control.Hub

	open *Dialog
}

// Dialog is a title, a text, a body and a row of buttons.
type Dialog struct {
	look.Sketch
	// OnClosed, if set, is called however the dialog closes.
	OnClosed func()

	title, text string
	body        Body
	problem     string            // why a form was not accepted
	buttons     []*control.Button // from the right; the first is what Enter does
	popUp       *widget.PopUp
}

// Body is what a dialog draws below its text.
type Body struct {
	Height float32
	Draw   func(*look.Pen, look.Box)
}

// Answer is a button that closes its dialog and then acts.
type Answer struct {
	Label string
	Do    func()
}

// Ask puts a question, with a button for each answer and Cancel. Enter gives the first.
func (h *Host) Ask(title, text string, answers ...Answer) {
	var buttons []*control.Button
	for _, answer := range answers {
		buttons = append(buttons, h.button(answer.Label, func() {
			h.Close()
			answer.Do()
		}))
	}
	h.show(&Dialog{title: title, text: text, buttons: buttons})
}

// Tell shows a text and a body, with only Close.
func (h *Host) Tell(title, text string, body Body) {
	h.show(&Dialog{title: title, text: text, body: body}).buttons[0].Text = "Close"
	h.Refresh()
}

// TextWidth is the width of a dialog's text and body.
const TextWidth = width - 2*margin

// Progress shows work that is going on, with only Cancel.
func (h *Host) Progress(title string, body Body) *Dialog {
	return h.show(&Dialog{title: title, body: body})
}

func (h *Host) button(label string, action func()) *control.Button {
	return control.NewButton(h.Hub, control.Face{Text: label}, "", action)
}

// show adds Cancel to a dialog, and opens it in place of any other.
func (h *Host) show(d *Dialog) *Dialog {
	h.Close()
	if len(d.buttons) > 0 {
		d.buttons[0].Lit = look.Hands
	}
	d.buttons = append(d.buttons, h.button("Cancel", h.Close))
	d.Init(d, d.draw)
	d.popUp = widget.NewModalPopUp(d, h.Window.Canvas())
	d.fit()
	d.popUp.Show()
	d.Refresh()
	h.open = d
	h.Window.Canvas().Focus(d.buttons[0])
	return d
}

// Close closes the dialog, if there is one.
func (h *Host) Close() {
	d := h.open
	if d == nil {
		return
	}
	h.open, h.Hub.Help = nil, ""
	d.popUp.Hide()
	if d.OnClosed != nil {
		d.OnClosed()
	}
}

// CloseTop closes a file chooser if one is open, and otherwise the dialog.
func (h *Host) CloseTop() {
	top := h.Window.Canvas().Overlays().Top()
	if h.open != nil && top == h.open.popUp {
		h.Close()
	} else if top != nil {
		top.Hide()
	}
}

// Refresh draws the dialog, if there is one.
func (h *Host) Refresh() {
	if h.open != nil {
		h.open.Refresh()
	}
}

// paragraphHeight includes the gap below, and is 0 for no text.
func paragraphHeight(text string) float32 {
	if text == "" {
		return 0
	}
	lines := len(look.Prose().Wrap(text, width-2*margin))
	return float32(min(lines, maxLines))*look.Prose().Leading() + look.Gap
}

func (d *Dialog) fit() {
	content := titleHeight + paragraphHeight(d.text) + d.body.Height + paragraphHeight(d.problem)
	d.Minimum = fyne.NewSize(width, content+control.ButtonHeight+3*margin)
	d.popUp.Resize(d.popUp.MinSize())
}

func (d *Dialog) draw(p *look.Pen, b look.Box) {
	b = b.Inset(margin, margin)
	p.Text(b.CutTop(titleHeight), d.title, look.Font(look.Heading, look.Bright).Strong())
	text := b.CutTop(paragraphHeight(d.text))
	p.Paragraph(&text, d.text, look.Prose())
	if d.body.Draw != nil {
		d.body.Draw(p, b.CutTop(d.body.Height))
	}
	row := b.CutBottom(control.ButtonHeight)
	b.CutTop(look.Gap)
	p.Paragraph(&b, d.problem, look.Font(look.Body, look.Alarm))
	for _, button := range d.buttons {
		p.Place(button, row.CutRight(max(button.Width(), minButtonWidth)))
		row.CutRight(look.Gap)
	}
}
