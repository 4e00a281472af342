package ui

import (
	"fyne.io/fyne/v2"

	"stringphone/internal/command"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

const adviceHeight = 38

// advice returns what the advice line says now.
func (w *window) advice() session.Advice {
	if w.status.Learning != "" {
		text := learningAdvice(w.status.Learning)
		return session.Advice{Text: text, Severity: session.Waiting}
	}
	sounding := w.feed.OutputAudible()
	if w.backing != nil && w.backing.Playing { // the output meters include the backing track
		sounding = sounding && w.feed.NoteAudible()
	}
	return session.Situation{
		Status: w.status, Telemetry: &w.feed.Telemetry, Preset: w.doc.Preset(),
		Master: w.machine.Master, Sounding: sounding, InPlugin: w.isEditor(),
	}.Advise()
}

// newAdviceLine returns the line that explains any silence, with buttons for the remedy. It shares
// its room with the notices.
func (w *window) newAdviceLine() fyne.Widget {
	unmute := func() { w.do(command.Do(command.Unmute)) }
	remedies := []struct {
		session.Remedy
		button *control.Button
	}{
		{session.TryDemo, w.button("Try the demo", "A synthetic voice and chords play this sound.", w.toggleDemo)},
		{session.OpenSettings, w.button("Choose devices", "Open the settings.", func() { w.showPage(settingsPage) })},
		{session.Calibrate, w.button("Calibrate", calibrateHelp, w.calibrate)},
		{session.Unmute, w.button("Unmute", "Let the dry voice through again.", unmute)},
	}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		advice := w.advice()
		if w.page == performPage && !w.dock.enlarged && advice.Text == w.doc.Preset().Description {
			advice.Text = "Playing." // the page says it already
		}
		var buttons []*control.Button
		var room float32
		for _, remedy := range remedies {
			if advice.Remedy&remedy.Remedy != 0 && (remedy.Remedy != session.TryDemo || !w.status.Demo) {
				buttons, room = append(buttons, remedy.button), room+remedy.button.Width()+gap
			}
		}
		if width := w.notices.width(); width > 0 {
			const least = 0.55 // of the line, that a long notice takes
			left := b.W - room - look.Prose().Width(advice.Text) - 10*gap
			p.Place(w.notices, b.CutRight(min(width, max(left, least*b.W))).Inset(0, 3))
		}
		b = b.Inset(cardMargin+gap, 6)
		p.Dot(b.CutLeft(16).At(0.3, 0.5), 9, [...]look.Color{look.Good, look.Voice, look.Alarm}[advice.Severity])
		text := look.Box{X: b.X, Y: b.Y, W: b.W - room - gap, H: b.H}
		b.CutLeft(drawOneOrTwoLines(p, text, advice.Text,
			look.Bright.Or(advice.Severity == session.Playing, look.Plain)) + gap)
		for _, button := range buttons {
			b.CutLeft(gap)
			p.Place(button, b.CutLeft(button.Width()))
		}
	})
}
