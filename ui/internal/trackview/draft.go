package trackview

import (
	"errors"
	"slices"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
)

// draft is the panel's memory of its edits. The set itself lives in the player.
type draft struct {
	history []setfile.Set // the set before each edit
	sent    []setfile.Set // the version that the player last reported, and those on their way to it
	saved   setfile.Set   // as opened or last saved
	unsaved bool
}

const maxHistory = 100

// follow takes note of the player's set. One that the panel never sent has been opened.
func (d *draft) follow(set setfile.Set) {
	for i, own := range slices.Backward(d.sent) {
		if alike(own, set) {
			d.sent, d.unsaved = d.sent[i:], !alike(set, d.saved)
			return
		}
	}
	*d = draft{sent: []setfile.Set{set}, saved: set}
}

// alike ignores the checksums, which the player fills in.
func alike(a, b setfile.Set) bool {
	a, b = a.Clone(), b.Clone()
	for _, songs := range [][]setfile.Song{a.Songs, b.Songs} {
		for i := range songs {
			songs[i].Checksum = ""
		}
	}
	return a.Text("") == b.Text("")
}

// hasEdits reports whether the set has edits that closing would lose.
func (p *Panel) hasEdits() bool { return len(p.sheet.Set.Songs) > 0 && p.unsaved }

// tryEdit changes a copy of the set and, if it is still valid, gives it to the player.
func (p *Panel) tryEdit(change func(*setfile.Set)) error {
	if len(p.sheet.Set.Songs) == 0 {
		return errors.New("nothing was changed: the set has been closed")
	}
	set := p.sheet.Set.Clone()
	change(&set)
	if err := set.Validate(); err != nil {
		return err
	}
	p.history = append(p.history[max(len(p.history)-maxHistory, 0):], p.sheet.Set)
	p.give(set, "")
	return nil
}

// edit is tryEdit where there is no form to show a refusal in.
func (p *Panel) edit(change func(*setfile.Set)) { p.hub.Complain(p.tryEdit(change)) }

// songEdit changes one song of a set.
type songEdit func(*setfile.Set, *setfile.Song)

// editor edits the song that was current when it was made, even if the music has
// moved on by the time a menu, a form or a drag ends.
type editor struct {
	panel *Panel
	index int
	file  string
}

func (p *Panel) editor() editor { return editor{p, p.sheet.Song, p.song().File} }

func (e editor) try(change songEdit) error {
	if songs := e.panel.sheet.Set.Songs; e.index >= len(songs) || songs[e.index].File != e.file {
		return errors.New("nothing was changed: the song has left its place in the set")
	}
	return e.panel.tryEdit(func(s *setfile.Set) { change(s, &s.Songs[e.index]) })
}

func (e editor) edit(change songEdit) { e.panel.hub.Complain(e.try(change)) }

func (p *Panel) undo() {
	if last := len(p.history) - 1; last >= 0 {
		p.give(p.history[last], "")
		p.history = p.history[:last]
	}
}

func (p *Panel) give(set setfile.Set, path string) {
	p.sent, p.dismissed = append(p.sent, set), ""
	p.send(backing.Command{Op: backing.Edit, Set: &set, Path: path})
}
