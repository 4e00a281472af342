package ui

import (
	"fyne.io/fyne/v2"

	"stringphone/internal/settings"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

func (w *window) newMicrophoneCard() fyne.Widget {
	channels := func() []int {
		most := 2
		for _, device := range w.devices.Audio {
			if device.API == w.status.API && device.Name == w.status.Input {
				most = device.Inputs
			}
		}
		return upTo(min(most, settings.MaxMicChannel))
	}
	device := w.newDevicePicker("The microphone. With none, the keys play every preset alone.", true)
	channel := newSetting(w, "The input of the interface that the microphone is on.",
		func(s *settings.Settings) *int { return &s.Audio.MicChannel }, channels,
		numbered("Automatic (1 or 2)", "Input %d"))
	guard := w.newSwitch("Holds back feedback from loudspeakers. With headphones you can switch it off.",
		func(s *settings.Settings) *bool { return &s.HowlGuard })
	rows := []control.Line{
		control.Labelled("Device", device), control.Labelled("Channel", channel), control.Labelled("Howl guard", guard),
	}
	offset := func(label, help string, limit float64, field func(*settings.Calibration) *float64) fyne.Widget {
		param := presets.Param{Label: label, Help: help, Unit: "dB", Min: -limit, Max: limit, Taper: presets.Linear}
		return control.NewSlider(w.hub, param, look.Voice, control.Binding{
			Get: func() float64 { return *field(&w.machine.Calibration) },
			Set: func(value float64) { w.configure(func(s *settings.Settings) { *field(&s.Calibration) = value }) },
		})
	}
	trim := offset("Trim", "Added to the input gain of every preset.", settings.MaxTrim,
		func(c *settings.Calibration) *float64 { return &c.Trim })
	gate := offset("Gate offset", "Added to the gate of every preset.", settings.MaxGateOffset,
		func(c *settings.Calibration) *float64 { return &c.GateOffset })
	meter, calibrate := w.newFigure(w.figures()["Input"]), w.button("Calibrate…", calibrateHelp, w.calibrate)
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		b = drawPlainCard(p, b, "Microphone")
		control.PlaceLines(p, &b, settingLabelWidth, rows)
		placeButtons(p, &b, 1, []fyne.Widget{calibrate})
		p.Place(meter, b.CutTop(64+2*gap).Inset(0, gap))
		p.Place(trim, b.CutTop(36).Inset(-gap, 0))
		p.Place(gate, b.CutTop(36).Inset(-gap, 0))
		p.Paragraph(&b, look.Sentence(w.status.NoMic), look.Font(look.Small, look.Voice))
	})
}
