package ui

import (
	"fmt"
	"math"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"stringphone/internal/live"
	"stringphone/ui/internal/look"
)

// newStatusLine returns the devices and figures, and the help for what is under the pointer.
func (w *window) newStatusLine() fyne.Widget {
	const (
		figurePeriod = 500 * time.Millisecond // each new text costs a texture
		idleLoadStep = 0.03                   // a smaller change does not repaint an idle window
		flash        = 150 * time.Millisecond
		alarm        = 5 * time.Second // for which a dropout shows in red
		strained     = 0.8             // a load above this shows in red
	)
	var load float64
	var messages, dropouts int
	var loadAt, flashUntil, alarmUntil time.Duration
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		status, now := w.status, w.pace.now
		if now-loadAt >= figurePeriod && (w.feed.Moving() || load == 0 || math.Abs(status.Load-load) >= idleLoadStep) {
			load, loadAt = status.Load, now
		}
		if status.MIDICount != messages {
			messages, flashUntil = status.MIDICount, now+flash
		}
		if status.Dropouts != dropouts {
			dropouts, alarmUntil = status.Dropouts, now+alarm
		}
		b = b.Inset(2*gap+cardMargin, 0)
		figure := func(width float32, text string, alarming bool) {
			p.Text(b.CutRight(width), text, look.Font(look.Small, look.Faint.Or(alarming, look.Alarm)).Right())
		}
		// Help that is long takes the place of the figures.
		const figuresWidth = 400
		help := look.Shortcuts(w.hub.Help, fyne.KeyModifierShortcutDefault)
		if font := look.Font(look.Small, look.Bright); font.Width(help) > b.W-figuresWidth {
			p.Text(b, help, font)
			return
		}
		figure(30, "MIDI", false)
		p.Dot(b.CutRight(22).At(0.75, 0.5), 7, look.Hover.Or(now < flashUntil, look.Good))
		figure(88, fmt.Sprintf("Voices %d/%.0f", w.feed.NoteCount, w.doc.Preset().Get("voices")), false)
		figure(84, fmt.Sprintf("Dropouts %d", status.Dropouts), now < alarmUntil)
		figure(66, fmt.Sprintf("Load %.0f%%", 100*load), load > strained)
		if status.State == live.Running {
			figure(100, fmt.Sprintf("Latency %.1f ms", status.Latency.Seconds()*1000), false)
		}
		if help != "" {
			p.Text(b, help, look.Font(look.Small, look.Bright))
		} else if !w.isEditor() {
			p.Text(b, describeDevices(status), look.Font(look.Small, look.Faint))
		}
	})
}

func describeDevices(s live.Status) string {
	if s.State != live.Running {
		return "No audio device is open"
	}
	input := "In: " + s.Input
	if s.Input == "" {
		input = "No microphone"
	}
	return strings.Join([]string{
		apiName(s.API), fmt.Sprintf("%g kHz", float64(s.Rate)/1000), fmt.Sprintf("%d frames", s.Buffer),
		"Out: " + s.Output, input,
	}, "  ·  ")
}
