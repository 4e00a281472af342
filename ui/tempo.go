package ui

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// newTempoTile returns the tempo's slider and its tap button. While something else keeps the time, they
// would have no effect, so the tile says what that is instead.
func (w *window) newTempoTile() fyne.Widget {
	leaders := map[telemetry.TempoSource]string{
		telemetry.FromHost: "the host", telemetry.FromClock: "MIDI clock", telemetry.FromTrack: "the track",
	}
	slider, readout := w.newTempoSlider(), w.newTempoReadout(func() string { return leaders[w.feed.TempoFrom] })
	tap := w.button("Tap", "Click on each beat to set the tempo.", func() { w.do(command.Do(command.TapTempo)) })
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		p.Fill(b, cardRadius, look.Panel)
		b = b.Inset(gap, b.H/9)
		if leaders[w.feed.TempoFrom] != "" {
			p.Place(readout, b)
			return
		}
		tap.TextSize = look.TextSize(b.H/3, look.Body, 24)
		p.Place(tap, b.CutRight(tap.Width()))
		p.Place(slider, b)
	})
}

// newTempoSlider returns a slider that stands at the tapped tempo while there is one.
func (w *window) newTempoSlider() fyne.Widget {
	param := parameter("tempo")
	binding := w.bind(param)
	get, set := binding.Get, binding.Set
	binding.Get = func() float64 {
		if w.feed.TempoFrom == telemetry.FromTaps {
			return math.Round(float64(w.feed.Tempo))
		}
		return get()
	}
	binding.Set = func(bpm float64) {
		if bpm != get() {
			w.feed.TempoFrom = telemetry.FromPreset // as the engine will report, but a drag cannot wait for that
		}
		set(bpm)
	}
	binding.Name = func() string {
		if w.feed.TempoFrom == telemetry.FromTaps {
			return "Tapped"
		}
		return param.Label
	}
	return control.NewSlider(w.hub, param, look.Hands, binding)
}

func (w *window) newTempoReadout(leader func() string) fyne.Widget {
	readout := &control.HelpArea{Hub: w.hub, Help: "The arpeggio, the LFOs and the delay follow this tempo. " +
		"The preset's own comes back when its source stops."}
	var shown float32
	readout.Init(readout, func(p *look.Pen, b look.Box) {
		const hysteresis = 0.7 // BPM, so that a clock's jitter does not make the figure flicker
		if math.Abs(float64(w.feed.Tempo-shown)) > hysteresis {
			shown = float32(math.Round(float64(w.feed.Tempo)))
		}
		label := look.Font(look.TextSize(b.H/3.3, look.Small, 20), look.Plain).Centre()
		p.Text(b.CutTop(0.4*b.H), "Tempo from "+leader(), label)
		figure := look.Font(look.TextSize(0.75*b.H, look.Body, 32), look.Hands).Strong().Centre()
		p.Text(b, fmt.Sprintf("%.0f BPM", shown), figure)
	})
	return readout
}
