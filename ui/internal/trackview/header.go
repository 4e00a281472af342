package trackview

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// The colours of the music that is playing, and of where it is going.
const (
	playingColor = look.Hands
	routeColor   = look.Voice
)

func (p *Panel) needsSong(f *control.Face) { f.Disabled = !p.loaded() }

func (p *Panel) newPlayButton() *control.Button {
	toggle := func() { p.cue(setfile.Toggle, "") }
	return control.NewButton(p.hub, control.Face{}, "Start or stop the backing track.", toggle).
		With(func(f *control.Face) {
			f.Text, f.Icon, f.Lit, f.Disabled = "Play", theme.MediaPlayIcon(), look.Clear, !p.loaded()
			if p.status.Playing {
				f.Text, f.Icon, f.Lit = "Stop", theme.MediaPauseIcon(), playingColor
			}
		})
}

// newHeader returns the row with the transport, the song and the level.
func (p *Panel) newHeader() fyne.Widget {
	play := p.newPlayButton()
	restart := control.NewButton(p.hub, control.Face{Icon: theme.MediaSkipPreviousIcon()},
		"Go back to the start of the song.", func() { p.cue(setfile.Restart, "") }).With(p.needsSong)
	songs := control.NewPicker(p.hub, "Choose the song that comes next, or open one.", p.title, p.songMenu)
	const setHelp = "Song settings, the order of the list, its holding loop and its transitions."
	set := control.NewMenu(p.hub, "Set", setHelp, p.setMenu).With(p.needsSong)
	const saveHelp = "Save the songs, sections, gates and cues as a set file (Ctrl+S)."
	save := control.NewButton(p.hub, control.Face{Text: "Save"}, saveHelp, p.Save).With(func(f *control.Face) {
		f.Disabled, f.Lit = !p.loaded(), look.Clear.Or(p.hasEdits(), look.Effect)
	})
	level := p.newLevel()
	halve := p.newRecountButton(setfile.Halve, "÷2", "Count this song at half the tempo. It plays no slower.")
	double := p.newRecountButton(setfile.Double, "×2", "Count this song at twice the tempo. It plays no faster.")
	return look.NewSketch(func(pen *look.Pen, b look.Box) {
		place := func(w fyne.Widget, width float32, cut func(float32) look.Box) {
			pen.Place(w, cut(width))
			cut(gap)
		}
		place(play, 80, b.CutLeft)
		place(restart, 40, b.CutLeft)
		place(songs, min(max(songs.Width(), 180), b.W/4), b.CutLeft)
		place(save, 64, b.CutRight)
		place(set, 64, b.CutRight)
		place(level, 190, b.CutRight)
		if p.loaded() {
			b.CutRight(gap)
			place(double, 34, b.CutRight)
			place(halve, 34, b.CutRight)
			b.CutRight(pen.Text(b, p.tempoText(), look.Prose().Right()))
			pen.Text(b.Inset(gap, 0), p.positionText(), look.Prose())
		}
	})
}

// newRecountButton returns a button that halves or doubles the tempo at which the song is counted.
func (p *Panel) newRecountButton(action setfile.Action, label, help string) *control.Button {
	recount := func() { p.editor().edit(func(_ *setfile.Set, s *setfile.Song) { s.Recount(action) }) }
	return control.NewButton(p.hub, control.Face{Text: label}, help, recount).With(func(f *control.Face) {
		f.Disabled = true
		if p.loaded() {
			song := p.song()
			hasTempo := p.sheet.BPM != 0 || song.Count != ""
			f.Disabled = !hasTempo || !song.Recount(action)
		}
	})
}

func (p *Panel) newLevel() fyne.Widget {
	param := presets.Param{
		Label: "Track level", Help: "how loud the backing track is beside the instrument.", Unit: "dB",
		Min: backing.MinLevel, Max: backing.MaxLevel, Default: backing.DefaultLevel, Taper: presets.Linear,
	}
	// The player's status lags a drag, so the slider shows its own value until the status matches.
	value, waiting := backing.DefaultLevel, false
	return control.NewSlider(p.hub, param, playingColor, control.Binding{
		Get: func() float64 {
			if echo := p.status.Level; !waiting || echo == value {
				value, waiting = echo, false
			}
			return value
		},
		Set: func(dB float64) {
			value, waiting = dB, true
			p.send(backing.Command{Op: backing.Level, Level: dB})
		},
	})
}

func (p *Panel) title() string {
	switch songs := p.sheet.Set.Songs; len(songs) {
	case 0:
		return "Open a song…"
	case 1:
		return songs[0].Title()
	default:
		return fmt.Sprintf("%d/%d  %s", p.sheet.Song+1, len(songs), p.song().Title())
	}
}

func (p *Panel) positionText() string {
	text := look.Clock(p.status.Position) + " / " + look.Clock(p.sheet.Length)
	if p.sheet.BPM == 0 {
		return text
	}
	bar, _ := slices.BinarySearch(p.sheet.Bars, p.status.Position+0.001)
	return fmt.Sprintf("%s    bar %d", text, min(max(bar, 1), len(p.sheet.Bars)-1))
}

func (p *Panel) tempoText() string {
	if p.sheet.BPM == 0 {
		return "no steady beat"
	}
	return fmt.Sprintf("%.1f BPM, %d beats", p.sheet.BPM, p.sheet.Beats)
}
