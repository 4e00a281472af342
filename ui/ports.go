package ui

import (
	"cmp"
	"fmt"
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
		control.Labelled("Channels", control.NewPicker(w.hub, "The MIDI channels to listen to.",
			func() string { return look.Capital(w.machine.MIDI.Channels.String()) }, w.channelMenu)),
		control.Labelled("MPE", control.NewPicker(w.hub,
			"Choose a zone if an MPE controller bends too little: it was set up before StringPhone could hear it.",
			func() string { return mpeName(w.machine.MIDI.MPE) }, w.mpeMenu)),
		control.Labelled("OSC", control.NewPicker(w.hub, "Let a game, a tablet or another program play, over UDP.",
			func() string { return cmp.Or(w.status.OSC, "Off") }, w.oscMenu)),
	}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "MIDI and OSC")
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
	isNone := func(name string) bool { return name == settings.None }
	chosen := slices.DeleteFunc(slices.Clone(w.machine.MIDI.Inputs), isNone)
	item := func(label string, ticked bool, inputs []string) *fyne.MenuItem {
		return w.settingItem(label, ticked, func(s *settings.Settings) { s.MIDI.Inputs = inputs })
	}
	all := len(w.machine.MIDI.Inputs) == 0
	items := []*fyne.MenuItem{
		item("Every port", all, nil), item("None", !all && len(chosen) == 0, []string{settings.None}),
	}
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

// settingItem returns a menu item that edits the settings.
func (w *window) settingItem(label string, ticked bool, edit func(*settings.Settings)) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Checked: ticked, Action: func() { w.configure(edit) }}
}

// channelMenu ticks and unticks channels. While all are heard, a tick chooses that one alone.
func (w *window) channelMenu() []*fyne.MenuItem {
	chosen := w.machine.MIDI.Channels
	item := func(label string, ticked bool, set settings.Channels) *fyne.MenuItem {
		return w.settingItem(label, ticked, func(s *settings.Settings) { s.MIDI.Channels = set })
	}
	items := []*fyne.MenuItem{
		item("All", chosen == 0, 0), item("All but drums (10)", chosen == settings.NoDrums, settings.NoDrums),
	}
	for i := range settings.MaxChannel {
		items = append(items, item(fmt.Sprint("Channel ", i+1), chosen&(1<<i) != 0, chosen^1<<i))
	}
	return items
}

func mpeName(m settings.MPE) string {
	if m.Zone == settings.AutoZone {
		return "From controller"
	}
	return fmt.Sprintf("%s zone, bend ±%d", look.Capital(settings.ZoneNames[m.Zone]), m.Bend)
}

func (w *window) mpeMenu() []*fyne.MenuItem {
	item := func(m settings.MPE) *fyne.MenuItem {
		return w.settingItem(mpeName(m), mpeName(m) == mpeName(w.machine.MIDI.MPE),
			func(s *settings.Settings) { s.MIDI.MPE = m })
	}
	items := []*fyne.MenuItem{item(settings.Default().MIDI.MPE)}
	for _, zone := range []settings.Zone{settings.LowerZone, settings.UpperZone} {
		for _, bend := range []int{12, 24, settings.DefaultMPEBend, settings.MaxMPEBend} {
			items = append(items, item(settings.MPE{Zone: zone, Bend: bend}))
		}
	}
	return items
}

func (w *window) oscMenu() []*fyne.MenuItem {
	return []*fyne.MenuItem{
		w.settingItem("Off", w.status.OSC == "", func(s *settings.Settings) { s.OSC = "" }),
		{Label: "Listen…", Checked: w.status.OSC != "", Action: w.chooseOSC},
	}
}

func (w *window) chooseOSC() {
	const usualPort = "9000"
	form := w.dialogs.NewForm("Listen for OSC", "With a port alone, only programs on this machine can play. "+
		"With 0.0.0.0:9000, a tablet can, and so can anyone else on the network.")
	address := form.Field("Port", cmp.Or(w.status.OSC, usualPort), "PORT or HOST:PORT")
	form.Show("Listen", func() error {
		_, err := settings.OSCAddress(address.Text)
		if err == nil {
			w.configure(func(s *settings.Settings) { s.OSC = address.Text })
		}
		return err
	})
}
