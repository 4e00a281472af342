package dialogs

import (
	"fyne.io/fyne/v2"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// Form is a dialog of labelled lines. Add them, and then Show it.
type Form struct {
	host        *Host
	title, text string
	lines       []control.Line
	fields      []*control.Field
	checks      []func() error
}

// NewForm returns a form with no lines yet.
func (h *Host) NewForm(title, text string) *Form { return &Form{host: h, title: title, text: text} }

func (f *Form) add(label string, widget fyne.Widget) {
	f.lines = append(f.lines, control.Labelled(label, widget))
}

func (f *Form) newField(text, hint string) *control.Field {
	field := control.NewField(f.host.Hub, text, hint)
	f.fields = append(f.fields, field)
	return field
}

// Field adds a line of text, which shows a hint while it is empty.
func (f *Form) Field(label, text, hint string) *control.Field {
	field := f.newField(text, hint)
	f.add(label, field)
	return field
}

// Path adds a Field with a button that fills it in, by a chooser that browse opens.
func (f *Form) Path(label, path, hint string, browse func(take func(path string))) *control.Field {
	field := f.newField(path, hint)
	button := f.host.button("Choose…", func() { browse(field.SetText) })
	f.add(label, look.NewSketch(func(p *look.Pen, b look.Box) {
		choose := b.CutRight(button.Width())
		b.CutRight(look.Gap)
		p.Place(field, b)
		p.Place(button, choose)
	}))
	return field
}

// Choice adds a picker of names, whose index get and set read and write.
func (f *Form) Choice(label string, names []string, get func() int, set func(int)) {
	f.add(label, control.NewPicker(f.host.Hub, "", func() string { return names[get()] },
		func() []*fyne.MenuItem { return control.Choices(names, get(), set) }))
}

// Show opens the form with its first field selected. The verb's button, or Enter
// in a field, calls accept. After an error the form stays open and shows it, so
// that nothing has to be typed again.
func (f *Form) Show(verb string, accept func() error) {
	var labelWidth float32
	for _, line := range f.lines {
		labelWidth = max(labelWidth, look.Prose().Width(line.Label)+3*look.Gap)
	}
	d := &Dialog{title: f.title, text: f.text, body: Body{
		Height: float32(len(f.lines)) * control.LineHeight,
		Draw:   func(p *look.Pen, b look.Box) { control.PlaceLines(p, &b, labelWidth, f.lines) },
	}}
	submit := func() {
		if err := f.try(accept); err != nil {
			d.problem = look.Sentence(err.Error())
			d.fit()
		} else if f.host.open == d { // accept may have put a question in its place
			f.host.Close()
		}
		f.host.Hub.Changed()
	}
	d.buttons = []*control.Button{f.host.button(verb, submit)}
	f.host.show(d)
	for _, field := range f.fields {
		field.OnSubmitted = func(string) { submit() }
	}
	if len(f.fields) > 0 {
		f.host.Window.Canvas().Focus(f.fields[0])
		f.fields[0].TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

func (f *Form) try(accept func() error) error {
	for _, check := range f.checks {
		if err := check(); err != nil {
			return err
		}
	}
	return accept()
}
