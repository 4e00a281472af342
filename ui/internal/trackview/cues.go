package trackview

import (
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/internal/backing/setfile"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// newCues returns the row of buttons that steer the music.
func (p *Panel) newCues() fyne.Widget {
	action := func(action setfile.Action, help string, state func() (enabled, lit bool)) *control.Button {
		return control.NewButton(p.hub, control.Face{}, help, func() { p.cue(action, "") }).With(func(f *control.Face) {
			enabled, lit := state()
			f.Text = p.cueLabel(setfile.Cue{Action: action})
			f.Disabled, f.Lit = !enabled || !p.loaded(), look.Clear.Or(lit, routeColor)
		})
	}
	listed := func() bool { return len(p.sheet.Set.Songs) > 1 }
	const bindHelp = "Bind a key, pedal or controller to a section or an action."
	fixed := []*control.Button{
		control.NewMenu(p.hub, "Bind", bindHelp, p.bindMenu).With(p.needsSong),
		action(setfile.Next, "Go on to the next song, through the holding loop.",
			func() (bool, bool) { return listed(), false }),
		action(setfile.Stay, "Stay in the holding loop between songs until you leave it.",
			func() (bool, bool) { return listed(), p.status.Held }),
		action(setfile.Leave, "Leave the present loop, and play on.", func() (bool, bool) { return true, false }),
		action(setfile.Hurry, "Do not wait for a smooth route: cut on the next bar line.",
			func() (bool, bool) { return p.status.Cued != "" || p.status.Queued != 0 || p.status.Holding, false }),
	}
	var sections []*control.Button
	return look.NewSketch(func(pen *look.Pen, b look.Box) {
		for _, button := range fixed {
			pen.Place(button, b.CutRight(max(button.Width(), 70)))
			b.CutRight(gap)
		}
		b.CutRight(2 * gap)
		count := len(p.sheet.Sections)
		if count == 0 && p.loaded() {
			const invitation = "Drag across the waveform to mark a section. It loops until you cue another."
			pen.Text(b.Inset(gap, 0), invitation, look.Font(look.Body, look.Faint))
		}
		b.W = min(b.W, 170*float32(count))
		for i := range count {
			if i == len(sections) {
				sections = append(sections, p.newSectionButton(i))
			}
			pen.Place(sections[i], b.Column(i, count, gap))
		}
	})
}

// sectionColor returns the colour of a section that is cued or playing, and idle for any other.
func (p *Panel) sectionColor(name string, idle look.Color) look.Color {
	return idle.Or(name == p.status.Section, playingColor).Or(strings.EqualFold(name, p.status.Cued), routeColor)
}

func (p *Panel) newSectionButton(i int) *control.Button {
	name := func() string {
		if i < len(p.sheet.Sections) {
			return p.sheet.Sections[i].Name
		}
		return ""
	}
	const help = "Take the quickest good route to this section."
	goTo := func() { p.cue(setfile.GoTo, name()) }
	return control.NewButton(p.hub, control.Face{}, help, goTo).With(func(f *control.Face) {
		f.Text = p.cueLabel(setfile.Cue{Action: setfile.GoTo, Section: name()})
		f.Lit = p.sectionColor(name(), look.Clear)
	})
}
