package trackview

import (
	"fyne.io/fyne/v2/theme"

	"stringphone/internal/backing/setfile"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// Transport is the backing track in brief: play and stop, what is playing and what comes next, the
// choice of the next song, and a button for each section.
type Transport struct {
	look.Sketch
	panel *Panel
}

// Rows returns how many rows of buttons the transport has at present.
func (t *Transport) Rows() int { return 1 + min(len(t.panel.sheet.Sections), 1) }

// NewTransport returns a transport of the panel's track.
func (p *Panel) NewTransport() *Transport {
	open := control.NewButton(p.hub, control.Face{Text: "Open a backing track…", Icon: theme.MediaMusicIcon()},
		"Choose a song or a set to play along with. The Track page loops and arranges it.", p.ChooseAndOpen)
	play, narrow := p.newPlayButton(), false
	update := play.Update
	play.With(func(f *control.Face) {
		update(f)
		if narrow { // the icon alone leaves room to read what comes next
			f.Text = ""
		}
	})
	next := control.NewButton(p.hub, control.Face{Icon: theme.MediaSkipNextIcon()},
		"Go on to the next song, through the holding loop.", func() { p.cue(setfile.Next, "") })
	songs := control.NewMenu(p.hub, "", "Choose the song that comes next.", p.songChoices)
	var sections []*control.Button
	t := &Transport{panel: p}
	t.Init(t, func(pen *look.Pen, whole look.Box) {
		b := whole.Row(0, t.Rows(), gap)
		size := look.TextSize(b.H/2.8, look.Body, 22)
		open.TextSize, play.TextSize, next.TextSize = size, size, size
		title := p.title()
		state, ink := p.mainMessage()
		switch {
		case p.loaded():
			width := 5.5 * size
			narrow = b.W < 4*width
			if narrow {
				width = b.H
			}
			pen.Place(play, b.CutLeft(width))
			b.CutLeft(gap)
			title = look.Clock(p.status.Position) + "  " + title
		case p.status.Loading != "":
			title, state = p.status.Loading, "Getting it ready…"
		default:
			pen.Place(open, b)
			return
		}
		if len(p.sheet.Set.Songs) > 1 {
			pen.Place(songs, b.CutRight(2*size))
			b.CutRight(gap / 2)
			pen.Place(next, b.CutRight(b.H))
			b.CutRight(gap)
		}
		if p.status.Problem != "" && p.status.Problem != p.dismissed {
			title, ink = "See the Track page: "+p.status.Problem, look.Alarm
		}
		pen.Text(b.CutTop(0.55*b.H), state, look.Font(size, ink).Strong().Shrunk(state, b.W, look.Small))
		pen.Text(b, title, look.Font(look.TextSize(0.75*size, look.Small, 16), look.Plain))
		for i := range p.sheet.Sections {
			if i == len(sections) {
				sections = append(sections, p.newSectionButton(i))
			}
			sections[i].TextSize = look.TextSize(0.85*size, look.Small, 18)
			pen.Place(sections[i], whole.Row(1, 2, gap).Column(i, len(p.sheet.Sections), gap/2))
		}
	})
	return t
}
