package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/internal/live"
	"stringphone/internal/settings"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const settingLabelWidth = 80

// newSettings returns the page of the machine's settings.
func (w *window) newSettings() fyne.Widget {
	if w.isEditor() {
		return w.newPluginSettings()
	}
	cards := []fyne.Widget{w.newAudioCard(), w.newMicrophoneCard(), w.newMIDICard(), w.newWindowCard()}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		for i, card := range cards {
			p.Place(card, b.Column(i, len(cards), gap))
		}
	})
}

// newSetting returns a picker of one setting, whose values have names.
func newSetting[T ~string | ~int](
	w *window, help string, field func(*settings.Settings) *T, values func() []T, name func(T) string,
) *control.Button {
	return control.NewPicker(w.hub, help, func() string { return name(*field(&w.machine)) },
		func() []*fyne.MenuItem { return settingItems(w, field, values(), name) })
}

func settingItems[T ~string | ~int](
	w *window, field func(*settings.Settings) *T, values []T, name func(T) string,
) (items []*fyne.MenuItem) {
	for _, value := range values {
		choose := func(s *settings.Settings) {
			api := s.Audio.API
			*field(s) = value
			if s.Audio.API != api { // one system's devices mean nothing to another
				s.Audio.Input, s.Audio.Output = "", ""
			}
		}
		items = append(items, &fyne.MenuItem{
			Label: name(value), Checked: value == *field(&w.machine), Action: func() { w.configure(choose) },
		})
	}
	return items
}

// numbered names 0 in words, and other numbers by a format.
func numbered(zero, format string) func(int) string {
	return func(n int) string {
		if n == 0 {
			return zero
		}
		return fmt.Sprintf(format, n)
	}
}

func upTo(last int) (numbers []int) {
	for n := range last + 1 {
		numbers = append(numbers, n)
	}
	return numbers
}

// newDevicePicker returns a picker of the microphone or of the output, among the
// devices of the audio system in use. Plug-ins, monitors and programs are in a submenu.
func (w *window) newDevicePicker(help string, input bool) *control.Button {
	field := func(s *settings.Settings) *string {
		if input {
			return &s.Audio.Input
		}
		return &s.Audio.Output
	}
	menu := func() []*fyne.MenuItem {
		names, extra := []string{""}, []string(nil)
		api := w.audioAPI()
		for _, d := range w.devices.Audio {
			switch {
			case input && d.Inputs == 0, !input && d.Outputs == 0, api != "" && !strings.EqualFold(d.API, api):
			case d.Extra:
				extra = append(extra, d.Name)
			case !slices.Contains(names, d.Name):
				names = append(names, d.Name)
			}
		}
		if input {
			names = append(names, settings.None)
		}
		return withMore(settingItems(w, field, names, deviceName), settingItems(w, field, extra, deviceName))
	}
	return control.NewPicker(w.hub, help, func() string { return deviceName(*field(&w.machine)) }, menu)
}

// audioAPI returns the audio system whose devices can be chosen, or "" if that is not known yet.
func (w *window) audioAPI() string {
	chosen := w.machine.Audio.API
	if slices.ContainsFunc(w.devices.Audio, func(d live.AudioDevice) bool { return strings.EqualFold(d.API, chosen) }) {
		return chosen
	}
	return w.status.API
}

// withMore puts the items that few players need into a submenu.
func withMore(items, more []*fyne.MenuItem) []*fyne.MenuItem {
	if len(more) == 0 {
		return items
	}
	return append(items, &fyne.MenuItem{Label: "More", ChildMenu: fyne.NewMenu("", more...)})
}

// apiName spells an audio system's name as its makers do.
func apiName(api string) string {
	spelt := map[string]string{"": "Automatic", "pipewire": "PipeWire", "pulseaudio": "PulseAudio",
		"coreaudio": "Core Audio"}
	return cmp.Or(spelt[strings.ToLower(api)], strings.ToUpper(api))
}

func deviceName(name string) string {
	if name == settings.None {
		return "None"
	}
	return cmp.Or(name, "System default")
}

func (w *window) newAudioCard() fyne.Widget {
	systems := func() []string {
		names := []string{""}
		for _, device := range w.devices.Audio {
			if !slices.Contains(names, device.API) {
				names = append(names, device.API)
			}
		}
		return names
	}
	ownUnderJACK := func(picker *control.Button) *control.Button {
		show := picker.Update
		return picker.With(func(f *control.Face) {
			show(f)
			f.Disabled = w.status.State == live.Running && strings.EqualFold(w.status.API, "jack")
			if f.Disabled {
				f.Text = "Set by JACK"
			}
		})
	}
	system := newSetting(w, "The audio system.", func(s *settings.Settings) *string { return &s.Audio.API },
		systems, apiName)
	rate := newSetting(w, "The sample rate. The sound is the same at any.",
		func(s *settings.Settings) *int { return &s.Audio.Rate },
		func() []int { return []int{0, 22050, 32000, 44100, 48000, 88200, 96000, 176400, 192000} },
		numbered("The device's own", "%d Hz"))
	buffer := newSetting(w, "Smaller answers sooner. Raise it if you hear dropouts.",
		func(s *settings.Settings) *int { return &s.Audio.Buffer },
		func() []int { return []int{32, 64, 128, 256, 512, 1024, 2048} }, numbered("", "%d frames"))
	rows := []control.Line{
		control.Labelled("System", system),
		control.Labelled("Output", w.newDevicePicker("Where the sound goes.", false)),
		control.Labelled("Rate", ownUnderJACK(rate)),
		control.Labelled("Buffer", ownUnderJACK(buffer)),
	}
	tone := w.button("Play a test tone", "A beep on the left, then a higher one on the right, at the master volume.",
		w.sound.TestTone).With(enabled(func() bool { return w.status.State == live.Running }))
	rescan := w.button("Look for devices", "Look again for audio devices and MIDI ports.", w.sound.ListDevices)
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Audio")
		control.PlaceLines(p, &b, settingLabelWidth, rows)
		placeButtons(p, &b, 1, []fyne.Widget{tone, rescan})
		b.CutTop(gap)
		if w.status.State == live.Running {
			p.Paragraph(&b, "In use: "+describeDevices(w.status), look.Font(look.Small, look.Faint))
		} else {
			p.Paragraph(&b, look.Sentence(w.status.Reason), look.Font(look.Small, look.Alarm))
		}
	})
}

// newSwitch returns off and on tabs for one of the machine's settings.
func (w *window) newSwitch(help string, field func(*settings.Settings) *bool) *control.Tabs {
	return control.NewSwitch(w.hub, help, "Off", "On", func() bool { return *field(&w.machine) },
		func(on bool) { w.configure(func(s *settings.Settings) { *field(s) = on }) })
}
