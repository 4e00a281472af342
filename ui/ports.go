package ui

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"

	"stringphone/internal/settings"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

func (w *window) newMIDICard() fyne.Widget {
	chosen := func() string {
		if names := w.machine.MIDI.Inputs; len(names) > 1 {
			return strconv.Itoa(len(names)) + " ports"
		} else if len(names) == 1 {
			return deviceName(names[0])
		}
		return "Every port"
	}
	rows := []control.Line{
		control.Labelled("Inputs", control.NewPicker(w.hub, "The keyboards to listen to.", chosen, w.portMenu)),
		control.Labelled("Channel", newSetting(w, "Listen to one MIDI channel, or to all.", func(s *settings.Settings) *int { return &s.MIDI.Channel },
			func() []int { return upTo(16) }, numbered("All", "Channel %d"))),
	}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "MIDI")
		control.PlaceLines(p, &b, settingLabelWidth, rows)
		ports := "No MIDI port is open. A keyboard that you plug in is found by itself."
		if w.status.MIDIPorts != "" {
			ports = "Listening to " + w.status.MIDIPorts
		}
		for _, note := range append([]string{ports}, w.devices.Notes...) {
			b.CutTop(gap)
			p.Paragraph(&b, look.Sentence(note), look.Font(look.Small, look.Faint))
		}
	})
}

// portMenu ticks and unticks MIDI ports, those chosen but unplugged included.
func (w *window) portMenu() []*fyne.MenuItem {
	chosen := slices.DeleteFunc(slices.Clone(w.machine.MIDI.Inputs), func(name string) bool { return name == settings.None })
	item := func(label string, ticked bool, inputs []string) *fyne.MenuItem {
		return &fyne.MenuItem{Label: label, Checked: ticked, Action: func() { w.configure(func(s *settings.Settings) { s.MIDI.Inputs = inputs }) }}
	}
	all := len(w.machine.MIDI.Inputs) == 0
	items := []*fyne.MenuItem{item("Every port", all, nil), item("None", !all && len(chosen) == 0, []string{settings.None})}
	for i, name := range chosen {
		items = append(items, item(name, true, slices.Delete(slices.Clone(chosen), i, i+1)))
	}
	var more []*fyne.MenuItem
	for _, port := range w.devices.MIDI {
		switch add := item(port.Name, false, append(slices.Clone(chosen), port.Name)); {
		case slices.Contains(chosen, port.Name):
		case port.Extra:
			more = append(more, add)
		default:
			items = append(items, add)
		}
	}
	return withMore(items, more)
}
