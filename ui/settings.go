package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/internal/live"
	"stringphone/internal/settings"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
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
	rows := []row{
		{"System", newSetting(w, "The audio system.", func(s *settings.Settings) *string { return &s.Audio.API },
			systems, func(api string) string { return cmp.Or(strings.ToUpper(api), "Automatic") })},
		{"Output", newSetting(w, "Where the sound goes.", func(s *settings.Settings) *string { return &s.Audio.Output },
			func() []string { return w.deviceNames(func(d live.AudioDevice) int { return d.Outputs }) }, deviceName)},
		{"Rate", ownUnderJACK(newSetting(w, "The sample rate. The sound is the same at any.", func(s *settings.Settings) *int { return &s.Audio.Rate },
			func() []int { return []int{0, 22050, 32000, 44100, 48000, 88200, 96000, 176400, 192000} }, numbered("The device's own", "%d Hz")))},
		{"Buffer", ownUnderJACK(newSetting(w, "Smaller answers sooner. Raise it if you hear dropouts.", func(s *settings.Settings) *int { return &s.Audio.Buffer },
			func() []int { return []int{32, 64, 128, 256, 512, 1024, 2048} }, numbered("", "%d frames")))},
		{"Recordings", control.NewPicker(w.hub, "The folder that Record writes to.", w.recordings, func() []*fyne.MenuItem {
			return []*fyne.MenuItem{fyne.NewMenuItem("Choose a folder…", func() {
				w.chooseFolder("Keep recordings in", func(folder string) { w.view.Recordings = folder })
			})}
		})},
	}
	rescan := w.button("Look for devices", "Look again for audio devices and MIDI ports.", w.sound.ListDevices)
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Audio")
		placeRows(p, &b, settingLabelWidth, rows)
		placeButtons(p, &b, 1, []fyne.Widget{rescan})
		b.CutTop(gap)
		if w.status.State == live.Running {
			p.Paragraph(&b, "In use: "+describeDevices(w.status), look.Font(look.Small, look.Faint))
		} else {
			p.Paragraph(&b, session.Sentence(w.status.Reason), look.Font(look.Small, look.Alarm))
		}
	})
}

func (w *window) newMicrophoneCard() fyne.Widget {
	inputs := func(d live.AudioDevice) int { return d.Inputs }
	channels := func() []int {
		most := 2
		for _, device := range w.devices.Audio {
			if device.Name == w.status.Input {
				most = device.Inputs
			}
		}
		return upTo(min(most, settings.MaxMicChannel))
	}
	rows := []row{
		{"Device", newSetting(w, "The microphone. With none, the keys play every preset alone.", func(s *settings.Settings) *string { return &s.Audio.Input },
			func() []string { return append(w.deviceNames(inputs), settings.None) }, deviceName)},
		{"Channel", newSetting(w, "The input of the interface that the microphone is on.", func(s *settings.Settings) *int { return &s.Audio.MicChannel },
			channels, numbered("Automatic (1 or 2)", "Input %d"))},
		{"Howl guard", w.newSwitch("Holds back feedback from loudspeakers. With headphones you can switch it off.", func(s *settings.Settings) *bool { return &s.HowlGuard })},
	}
	offset := func(label, help string, limit float64, field func(*settings.Calibration) *float64) fyne.Widget {
		param := presets.Param{Label: label, Help: help, Unit: "dB", Min: -limit, Max: limit, Taper: presets.Linear}
		return control.NewSlider(w.hub, param, look.Voice, control.Binding{
			Get: func() float64 { return *field(&w.machine.Calibration) },
			Set: func(value float64) { w.configure(func(s *settings.Settings) { *field(&s.Calibration) = value }) },
		})
	}
	trim := offset("Trim", "Added to the input gain of every preset.", settings.MaxTrim, func(c *settings.Calibration) *float64 { return &c.Trim })
	gate := offset("Gate offset", "Added to the gate of every preset.", settings.MaxGateOffset, func(c *settings.Calibration) *float64 { return &c.GateOffset })
	meter, calibrate := w.newFigure(w.figures()["Input"]), w.button("Calibrate…", calibrateHelp, w.calibrate)
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Microphone")
		placeRows(p, &b, settingLabelWidth, rows)
		placeButtons(p, &b, 1, []fyne.Widget{calibrate})
		p.Place(meter, b.CutTop(64+2*gap).Inset(0, gap))
		p.Place(trim, b.CutTop(36).Inset(-gap, 0))
		p.Place(gate, b.CutTop(36).Inset(-gap, 0))
		p.Paragraph(&b, session.Sentence(w.status.NoMic), look.Font(look.Small, look.Voice))
	})
}
