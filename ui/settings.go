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

const settingLabelWidth = 92

// newSettings returns the page of the machine's settings.
func (w *window) newSettings() fyne.Widget {
	cards := []fyne.Widget{w.newAudioCard(), w.newMicrophoneCard(), w.newMIDICard(), w.newShortcutCard()}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		for i, card := range cards {
			p.Place(card, b.Column(i, len(cards), gap))
		}
	})
}

// newSetting returns a picker of one setting, whose values have names.
func newSetting[T string | int](w *window, help string, field func(*settings.Settings) *T, values func() []T, name func(T) string) *control.Button {
	return control.NewPicker(w.hub, help, func() string { return name(*field(&w.machine)) }, func() (items []*fyne.MenuItem) {
		for _, value := range values() {
			items = append(items, &fyne.MenuItem{Label: name(value), Checked: value == *field(&w.machine), Action: func() {
				w.configure(func(s *settings.Settings) {
					api := s.Audio.API
					if *field(s) = value; s.Audio.API != api { // one system's devices mean nothing to another
						s.Audio.Input, s.Audio.Output = "", ""
					}
				})
			}})
		}
		return items
	})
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

// deviceNames lists the default, and the devices of the audio system in use that have channels.
func (w *window) deviceNames(channels func(live.AudioDevice) int) []string {
	names, api := []string{""}, cmp.Or(w.machine.Audio.API, w.status.API)
	for _, device := range w.devices.Audio {
		if channels(device) > 0 && (api == "" || strings.EqualFold(device.API, api)) {
			names = append(names, device.Name)
		}
	}
	return names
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
			if f.Disabled = w.status.State == live.Running && strings.EqualFold(w.status.API, "jack"); f.Disabled {
				f.Text = "Set by the JACK server"
			}
		})
	}
	rows := []control.Line{
		control.Labelled("System", newSetting(w, "The audio system.", func(s *settings.Settings) *string { return &s.Audio.API },
			systems, func(api string) string { return cmp.Or(strings.ToUpper(api), "Automatic") })),
		control.Labelled("Output", newSetting(w, "Where the sound goes.", func(s *settings.Settings) *string { return &s.Audio.Output },
			func() []string { return w.deviceNames(func(d live.AudioDevice) int { return d.Outputs }) }, deviceName)),
		control.Labelled("Rate", ownUnderJACK(newSetting(w, "The sample rate. The sound is the same at any.", func(s *settings.Settings) *int { return &s.Audio.Rate },
			func() []int { return []int{0, 22050, 32000, 44100, 48000, 88200, 96000, 176400, 192000} }, numbered("The device's own", "%d Hz")))),
		control.Labelled("Buffer", ownUnderJACK(newSetting(w, "Smaller answers sooner. Raise it if you hear dropouts.", func(s *settings.Settings) *int { return &s.Audio.Buffer },
			func() []int { return []int{32, 64, 128, 256, 512, 1024, 2048} }, numbered("", "%d frames")))),
		control.Labelled("Recordings", control.NewPicker(w.hub, "The folder that Record writes to.", w.recordings, func() []*fyne.MenuItem {
			return []*fyne.MenuItem{fyne.NewMenuItem("Choose a folder…", func() {
				w.dialogs.ChooseFolder("Keep recordings in", func(folder string) { w.view.Recordings = folder })
			})}
		})),
	}
	rescan := w.button("Look for devices", "Look again for audio devices and MIDI ports.", w.sound.ListDevices)
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Audio")
		control.PlaceLines(p, &b, settingLabelWidth, rows)
		placeButtons(p, &b, 1, []fyne.Widget{rescan})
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
