// Package trackview is the window's panel for the backing track. It reaches
// the player only through backing.Command and backing.Status.
package trackview

import (
	"fyne.io/fyne/v2"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/dialogs"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

const (
	minWidth, minHeight = 900, 200
	gap                 = look.Gap
	rowHeight           = 30
	tallHeight          = 300 // a panel this high has larger cue buttons
)

// Panel shows the current song and its route, and edits the set. All its
// methods belong to Fyne's thread.
type Panel struct {
	look.Sketch
	dialogs *dialogs.Host
	hub     *control.Hub
	send    func(backing.Command)

	status backing.Status
	sheet  *backing.Overview // never nil; empty while nothing is open
	editState
	learning  *setfile.Cue // the cue that waits for a key or controller to be bound to it
	dismissed string       // the last problem that was dismissed
	bookmark  session.Track
	reopening bool // the player has yet to answer Reopen

	header, cues, messages fyne.Widget
	timeline               *timeline
}

// New returns a panel in the window of host. It passes the player's commands to
// send, which must not block.
func New(host *dialogs.Host, send func(backing.Command)) *Panel {
	p := &Panel{dialogs: host, hub: host.Hub, send: send, sheet: &backing.Overview{}}
	p.status.Level = backing.DefaultLevel
	p.header, p.cues, p.messages, p.timeline = p.newHeader(), p.newCues(), p.newMessageLine(), newTimeline(p)
	p.Minimum = fyne.NewSize(minWidth, minHeight)
	// The panel draws nothing itself: Fyne would upload the waveform again with every change.
	p.Init(p, func(pen *look.Pen, b look.Box) {
		height := float32(rowHeight)
		pen.Place(p.header, b.CutTop(height))
		if b.H >= tallHeight {
			height *= 1.4
		}
		pen.Place(p.cues, b.CutBottom(height))
		pen.Place(p.messages, b.CutBottom(height))
		b.CutTop(gap)
		pen.Place(p.timeline, b)
	})
	return p
}

// Update shows the player's latest status, which must have its sheet. It
// repaints only what changed, so call it on every tick.
func (p *Panel) Update(status backing.Status) {
	before := p.status
	p.status = status
	if status.Overview == nil {
		p.sheet = &backing.Overview{}
	} else if status.Revision != before.Revision || before.Overview == nil {
		p.sheet = status.Overview
		p.syncSet(p.sheet.Set)
	}
	if status.Loading == "" && status.Problem != "" && status.Problem != before.Problem {
		p.setPending(nil) // the player has given the edit up
	}
	if cue := p.learning; cue != nil && status.HeardCount > before.HeardCount {
		p.learning, cue.Trigger = nil, status.Heard
		p.edit(func(s *setfile.Set) { s.Bind(*cue) })
	} else if before.Learning && !status.Learning {
		p.learning = nil
	}
	p.updateBookmark()
	p.Refresh()
}

// loaded reports whether there is a song to show.
func (p *Panel) loaded() bool { return p.sheet.Length > 0 }

// song returns the current song's entry in the set. A song must be loaded.
func (p *Panel) song() setfile.Song { return p.sheet.Set.Songs[p.sheet.Song] }

func (p *Panel) cue(action setfile.Action, section string) {
	p.send(backing.Command{Op: backing.Cue, Action: action, Section: section})
}

// learn waits for the key or controller that will trigger a cue, or with nil gives up.
func (p *Panel) learn(cue *setfile.Cue) {
	p.learning = cue
	p.send(backing.Command{Op: backing.Learn, On: cue != nil})
}
