package trackview

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// newMessageLine returns the line that says what the music will do, and what is wrong.
func (p *Panel) newMessageLine() fyne.Widget {
	dismiss := control.NewButton(p.hub, control.Face{Icon: theme.CancelIcon(), Flat: true}, "Dismiss this.", func() {
		if p.learning != nil {
			p.learn(nil)
		} else {
			p.dismissed = p.status.Problem
		}
	})
	return look.NewSketch(func(pen *look.Pen, b look.Box) {
		b = b.Inset(gap, 0)
		text, ink := p.mainMessage()
		const reserved = 280 // so that a countdown does not jog what follows it
		if width := pen.Text(b, text, look.Font(look.Heading, ink).Strong()); width > 0 {
			b.CutLeft(max(width+gap, reserved))
		}
		text, ink = p.sideMessage()
		if ink != look.Faint {
			pen.Place(dismiss, b.CutRight(rowHeight).Centred(24, 24))
		}
		font := look.Font(look.Body, ink).Right()
		if font.Width(text) <= b.W {
			pen.Text(b, text, font)
			return
		}
		font = look.Font(look.Small, ink)
		if b.H < 2*font.Leading() {
			font.Size = look.Tiny
		}
		b = b.Centred(b.W, max(b.H-6, 2*font.Leading()))
		pen.Paragraph(&b, text, font)
	})
}

// mainMessage returns the text and colour that say where the music is going, or else what it is
// doing.
func (p *Panel) mainMessage() (string, look.Color) {
	switch s := p.status; {
	case !p.loaded():
		return "", look.Plain
	case !s.Playing && s.Cued == "" && s.Queued == 0:
		return "Stopped", look.Plain
	case s.Goal != "" && s.Cut:
		return fmt.Sprintf("%s in %.1f s, by a cut", look.Capital(s.Goal), s.Arrival), routeColor
	case s.Goal != "":
		return fmt.Sprintf("%s in %.1f s", look.Capital(s.Goal), s.Arrival), routeColor
	case s.Queued != 0:
		return look.Capital(s.QueuedTitle()) + " is queued", routeColor
	case s.Holding:
		return "Holding loop", playingColor
	case s.Swapped != "":
		return s.Swapped + " in place of " + s.Section, look.Routed
	case s.Section != "":
		return s.Section, playingColor
	default:
		return "Playing", playingColor
	}
}

// sideMessage returns the most urgent of a prompt, a problem and the gates' readings. It can be
// dismissed unless its colour is Faint.
func (p *Panel) sideMessage() (string, look.Color) {
	switch s := p.status; {
	case p.learning != nil:
		return fmt.Sprintf("Press the key, pedal or button for “%s”", cueName(*p.learning)), look.Routed
	case s.Problem != "" && s.Problem != p.dismissed:
		return s.Problem, look.Alarm
	case p.loaded() && len(p.song().Gates) > 0:
		loudness := max(s.Loudness, minLoudness)
		return fmt.Sprintf("Gates hear %.0f dBFS and %.0f notes a second", loudness, s.Activity), look.Faint
	default:
		return "", look.Faint
	}
}
