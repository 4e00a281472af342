package trackview

import (
	"cmp"
	"errors"
	"reflect"
	"slices"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
)

// editState is the panel's record of its edits. The set itself belongs to the backing player.
type editState struct {
	history []setfile.Set    // the set before each edit
	undone  []setfile.Set    // the set before each undo
	sent    []setfile.Set    // the version that the player last reported, and those on their way to it
	pending *backing.Command // the last edit, until the player reports it or refuses it
	saved   setfile.Set      // as opened or last saved
	unsaved bool
}

const maxHistory = 100

// syncSet matches the set that the player reports against those sent to it. A set that the panel
// never sent was edited by a pedal or by OSC, or else has just been opened, which clears the history.
func (p *Panel) syncSet(set setfile.Set) {
	for i, own := range slices.Backward(p.sent) {
		if equalSets(own, set) {
			p.sent = p.sent[i:]
			if len(p.sent) == 1 || p.pending == nil {
				p.setPending(nil)
			}
			return
		}
	}
	if p.sheet.Edited && len(p.sent) > 0 {
		p.record(p.sent[len(p.sent)-1])
		p.sent = []setfile.Set{set}
		p.setPending(nil)
		return
	}
	p.editState = editState{sent: []setfile.Set{set}, saved: set}
}

// latest returns the set with every edit. The player's sheet lags by an edit while a song is
// analysed for it.
func (p *Panel) latest() setfile.Set {
	if p.pending != nil {
		return *p.pending.Set
	}
	return p.sheet.Set
}

// setPending records the edit that the player has yet to report, or with nil that there is none.
func (p *Panel) setPending(edit *backing.Command) {
	p.pending = edit
	p.unsaved = !equalSets(p.latest(), p.saved)
}

// equalSets reports whether two sets are equal but for their checksums, which the player fills in.
func equalSets(a, b setfile.Set) bool {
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
	set := p.latest().Clone()
	change(&set)
	if err := set.Validate(); err != nil {
		return err
	}
	p.record(p.latest())
	p.sendEdit(set, "")
	return nil
}

// record adds the set as it was before an edit to the history.
func (p *Panel) record(before setfile.Set) {
	p.history, p.undone = append(p.history[max(len(p.history)-maxHistory, 0):], before), nil
}

// edit is tryEdit for callers without a form: it shows an error as a notice.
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
	if songs := e.panel.latest().Songs; e.index >= len(songs) || songs[e.index].File != e.file {
		return errors.New("nothing was changed: the song has left its place in the set")
	}
	return e.panel.tryEdit(func(s *setfile.Set) { change(s, &s.Songs[e.index]) })
}

func (e editor) edit(change songEdit) { e.panel.hub.Complain(e.try(change)) }

// CanUndo reports whether there is an edit of the set to take back.
func (p *Panel) CanUndo() bool { return len(p.history) > 0 }

// CanRedo reports whether there is an undone edit.
func (p *Panel) CanRedo() bool { return len(p.undone) > 0 }

// Undo takes back the last edit and names it, or returns "" if there is none.
func (p *Panel) Undo() string { return p.moveInHistory(&p.history, &p.undone) }

// Redo repeats the last edit that was undone and names it, or returns "" if there is none.
func (p *Panel) Redo() string { return p.moveInHistory(&p.undone, &p.history) }

func (p *Panel) moveInHistory(from, to *[]setfile.Set) string {
	last := len(*from) - 1
	if last < 0 {
		return ""
	}
	before, after := p.latest(), (*from)[last]
	*from, *to = (*from)[:last], append(*to, before)
	p.sendEdit(after, "")
	return "the change to " + difference(before, after)
}

// difference names the part in which two sets differ.
func difference(a, b setfile.Set) string {
	if !slices.EqualFunc(a.Songs, b.Songs, func(x, y setfile.Song) bool { return x.File == y.File }) {
		return "the list of songs"
	}
	for i, song := range a.Songs {
		other, title := b.Songs[i], " of “"+song.Title()+"”"
		switch {
		case !reflect.DeepEqual(song.Sections, other.Sections):
			return "the sections" + title
		case !reflect.DeepEqual(song.Gates, other.Gates):
			return "the gates" + title
		case song.BPM != other.BPM || song.Count != other.Count:
			return "the tempo" + title
		case !equalSets(setfile.Set{Songs: a.Songs[i : i+1]}, setfile.Set{Songs: b.Songs[i : i+1]}):
			return "the settings" + title
		}
	}
	switch {
	case len(a.Transitions)+len(b.Transitions) > 0 && !reflect.DeepEqual(a.Transitions, b.Transitions):
		return "the transitions"
	case !reflect.DeepEqual(a.Cues, b.Cues):
		return "the track's keys and pedals"
	default:
		return "the holding loop"
	}
}

// sendEdit gives the player an edited set, with the path where it was saved unless that is empty.
func (p *Panel) sendEdit(set setfile.Set, path string) {
	edit := backing.Command{Op: backing.Edit, Set: &set, Path: path}
	if p.pending != nil {
		edit.Path = cmp.Or(path, p.pending.Path) // this edit takes that one's place
	}
	p.sent, p.dismissed = append(p.sent, set), ""
	p.setPending(&edit)
	p.send(edit)
}

// replace sends a command that ends the present set, and with it any pending edit.
func (p *Panel) replace(command backing.Command) {
	p.dismissed = ""
	p.setPending(nil)
	p.send(command)
}
