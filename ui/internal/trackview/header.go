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
	return control.NewButton(p.hub, control.Face{}, "Start or stop the backing track.", toggle).With(func(f *control.Face) {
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
	songs := control.NewPicker(p.hub, "Choose a song of the list, or open one.", p.title, p.songMenu)
	set := control.NewMenu(p.hub, "Set", "Song settings, the order of the list and its holding loop.", p.setMenu).
		With(p.needsSong)
	const saveHelp = "Save the songs, sections, gates and cues as a set file (Ctrl+S)."
	save := control.NewButton(p.hub, control.Face{Text: "Save"}, saveHelp, p.Save).With(func(f *control.Face) {
		f.Disabled, f.Lit = !p.loaded(), look.Clear.Or(p.hasEdits(), look.Effect)
	})
	level := p.newLevel()
	return look.NewSketch(func(pen *look.Pen, b look.Box) {
		place := func(w fyne.Widget, width float32, cut func(float32) look.Box) {
			pen.Place(w, cut(width))
			cut(gap)
		}
		place(play, 80, b.CutLeft)
		place(restart, 40, b.CutLeft)
		place(songs, min(max(songs.Width(), 180), 340), b.CutLeft)
		place(save, 64, b.CutRight)
		place(set, 64, b.CutRight)
		place(level, 190, b.CutRight)
		pen.Text(b.Inset(gap, 0), p.positionText(), look.Prose())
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
	if !p.loaded() {
		return ""
	}
	text := look.Clock(p.status.Position) + " / " + look.Clock(p.sheet.Length)
	if p.sheet.BPM == 0 {
		return text + "     no steady beat"
	}
	bar, _ := slices.BinarySearch(p.sheet.Bars, p.status.Position+0.001)
	bar = min(max(bar, 1), len(p.sheet.Bars)-1)
	return fmt.Sprintf("%s     bar %d     %.1f BPM, %d beats", text, bar, p.sheet.BPM, p.sheet.Beats)
}
