package trackview

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"stringphone/internal/backing/jumps"
	"stringphone/internal/backing/setfile"
	"stringphone/ui/internal/control"
)

const formWidth = 520

// answer is a button that closes its dialog and then acts.
type answer struct {
	label  string
	action func()
}

func (p *Panel) ask(title, text string, answers ...answer) {
	d := dialog.NewCustomWithoutButtons(title, widget.NewLabel(text), p.window)
	buttons := []fyne.CanvasObject{widget.NewButton("Cancel", d.Hide)}
	for _, a := range answers {
		buttons = append(buttons, widget.NewButton(a.label, func() {
			d.Hide()
			a.action()
		}))
	}
	d.SetButtons(buttons)
	d.Show()
}

// form opens a dialog with its first field in focus. Enter in a field accepts it.
func (p *Panel) form(title, verb string, accept func(), items ...*widget.FormItem) {
	d := dialog.NewForm(title, verb, "Cancel", items, func(accepted bool) {
		if accepted {
			accept()
		}
	}, p.window)
	d.Show()
	d.Resize(fyne.NewSize(formWidth, d.MinSize().Height))
	for i, item := range items {
		if field, ok := item.Widget.(*control.Field); ok {
			if field.OnSubmitted = func(string) { d.Submit() }; i == 0 {
				p.window.Canvas().Focus(field)
				field.TypedShortcut(&fyne.ShortcutSelectAll{})
			}
		}
	}
}

func (p *Panel) field(text, hint string) *control.Field { return control.NewField(p.hub, text, hint) }

// number is a field for a number within limits. With a hint it may be left empty.
type number struct{ *control.Field }

func (p *Panel) number(value float64, given bool, hint string, low, high float64) number {
	n := number{p.field("", hint)}
	if given {
		n.SetText(strconv.FormatFloat(value, 'f', -1, 64))
	}
	n.Validator = func(text string) error {
		if x, ok := n.value(); ok && x >= low && x <= high || hint != "" && strings.TrimSpace(text) == "" {
			return nil
		}
		return fmt.Errorf("use %g to %g", low, high)
	}
	return n
}

func (n number) value() (x float64, given bool) {
	x, err := strconv.ParseFloat(strings.NewReplacer(",", ".", "−", "-").Replace(strings.TrimSpace(n.Text)), 64)
	return x, err == nil
}

func (n number) float() float64 {
	x, _ := n.value()
	return x
}

func (n number) item(label string) *widget.FormItem { return widget.NewFormItem(label, n.Field) }

// fileItem is a field for a recording, with a button that browses for one.
func (p *Panel) fileItem(label string, field *control.Field) *widget.FormItem {
	browse := widget.NewButton("Choose…", func() { p.choose(label, songExtensions(), field.SetText) })
	return widget.NewFormItem(label, container.NewBorder(nil, nil, nil, browse, field))
}

// recording returns old if a field still names its file, and else a plain new one.
func recording(old setfile.Recording, field *control.Field) setfile.Recording {
	switch path := strings.TrimSpace(field.Text); path {
	case old.File:
		return old
	case "":
		return setfile.Recording{}
	default:
		return setfile.NewSong(path).Recording
	}
}

func (p *Panel) renameForm(old string) {
	name, song, index, edit := p.field(old, ""), p.song(), p.sheet.Song, p.editor()
	name.Validator = func(text string) error {
		if text = strings.TrimSpace(text); text == "" || song.Find(text) >= 0 && song.Find(text) != song.Find(old) {
			return errors.New("give it a name of its own")
		}
		return nil
	}
	p.form("Rename the section", "Rename", func() {
		edit(func(s *setfile.Set, _ *setfile.Song) { s.Rename(index, old, strings.TrimSpace(name.Text)) })
	}, widget.NewFormItem("Name", name))
}

func (p *Panel) songForm() {
	song, sheet, edit := p.song(), p.sheet, p.editor()
	gain := p.number(song.Gain, true, "", -setfile.MaxGain, setfile.MaxGain)
	bpm := p.number(song.BPM, song.BPM != 0, fmt.Sprintf("found: %.3f", sheet.BPM), jumps.MinBPM, jumps.MaxBPM)
	beats := p.number(float64(song.Beats), song.Beats != 0, fmt.Sprintf("found: %d", sheet.Beats), jumps.MinBeats, jumps.MaxBeats)
	offset := p.number(song.Offset, song.Pinned, fmt.Sprintf("found: %.3f", sheet.Bars[0]), 0, float64(int(sheet.Length)))
	strictness := p.number(song.Strictness, true, "", 0, 1)
	p.form("Song settings", "Apply", func() {
		edit(func(_ *setfile.Set, s *setfile.Song) {
			s.Gain, s.BPM, s.Beats, s.Strictness = gain.float(), bpm.float(), int(beats.float()), strictness.float()
			s.Offset, s.Pinned = offset.value()
		})
	}, gain.item("Gain, dB"), bpm.item("Tempo, BPM"), beats.item("Beats in a bar"), offset.item("First bar line, s"), strictness.item("Strictness, 0 to 1"))
}

func (p *Panel) holdForm() {
	hold := p.sheet.Set.Hold
	file := p.field(hold.File, "none: each song lends its last bars")
	bars := p.number(float64(hold.Bars), hold.Bars != 0, "until you leave it", 0, setfile.MaxHoldBars)
	p.form("Holding loop between songs", "Apply", func() {
		p.edit(func(s *setfile.Set) {
			s.Hold.Recording, s.Hold.Bars = recording(hold.Recording, file), int(bars.float())
		})
	}, bars.item("Bars"), p.fileItem("Recording", file))
}

// gateForm edits a song's gate, or with index -1 adds one to a section.
func (p *Panel) gateForm(section string, index int) {
	const other = "Another recording"
	song, edit := p.song(), p.editor()
	gate := setfile.Gate{Section: section, Start: -1, When: setfile.Controller, Controller: 1, Threshold: 63}
	if index >= 0 {
		gate = song.Gates[index]
	}
	var names []string
	for _, s := range song.Sections {
		if s.Name != section {
			names = append(names, s.Name)
		}
	}
	swap, file := widget.NewSelect(append(names, other), nil), p.field(gate.Other.File, "used for “"+other+"”")
	if swap.SetSelectedIndex(0); index >= 0 {
		swap.SetSelected(cmp.Or(gate.Swap, other))
	}
	measures := []setfile.Measure{setfile.Controller, setfile.Loudness, setfile.Activity}
	when := widget.NewSelect([]string{"A controller, 0 to 127", "Your loudness, in dBFS", "Your notes a second"}, nil)
	when.SetSelectedIndex(slices.Index(measures, gate.When))
	side := widget.NewSelect([]string{"above", "below"}, nil)
	if side.SetSelectedIndex(0); gate.Below {
		side.SetSelectedIndex(1)
	}
	controller, threshold := p.number(float64(gate.Controller), true, "", 0, 127), p.number(gate.Threshold, true, "", -90, 127)
	when.OnChanged = func(string) { threshold.SetText([]string{"63", "-20", "3"}[when.SelectedIndex()]) }
	p.form("Gate at "+section, "Apply", func() {
		gate.When, gate.Below, gate.Threshold = measures[when.SelectedIndex()], side.SelectedIndex() == 1, threshold.float()
		gate.Swap, gate.Other, gate.Controller = "", recording(gate.Other, file), int(controller.float())
		if i := swap.SelectedIndex(); i < len(names) {
			gate.Swap, gate.Other = names[i], setfile.Recording{}
		}
		edit(func(_ *setfile.Set, s *setfile.Song) {
			if index >= 0 && index < len(s.Gates) {
				s.Gates[index] = gate
			} else {
				s.Gates = append(s.Gates, gate)
			}
		})
	}, widget.NewFormItem("Swap in", swap), p.fileItem("Recording", file), widget.NewFormItem("When", when),
		widget.NewFormItem("is", side), threshold.item("Threshold"), controller.item("Controller number"))
}
