package trackview

import (
	"fmt"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/ui/internal/session"
)

// Reopen opens the track of the last run. It waits at the start of its song until it is told to play.
func (p *Panel) Reopen(last session.Track) {
	if len(last.Files) == 0 {
		return
	}
	p.bookmark, p.reopening = last, true
	command := backing.Command{Op: backing.Restore, Song: last.Song - 1, Level: last.Level}
	if len(last.Files) == 1 {
		command.Path = last.Files[0]
	} else {
		list := setfile.Of(last.Files[:min(len(last.Files), setfile.MaxSongs)]...)
		command.Set = &list
	}
	p.send(command)
}

// Bookmark returns what Reopen needs to bring the present track back.
func (p *Panel) Bookmark() session.Track { return p.bookmark }

// updateBookmark follows the player. The last run's track stands until the player has opened it or given it up.
func (p *Panel) updateBookmark() {
	if p.reopening && !p.loaded() {
		if p.status.Loading != "" || p.status.Problem == "" {
			return
		}
		p.hub.Complain(fmt.Errorf("the last backing track cannot be opened again: %s", p.status.Problem))
	}
	p.bookmark, p.reopening = session.Track{}, false
	if len(p.sheet.Set.Songs) == 0 {
		return
	}
	p.bookmark.Song, p.bookmark.Level = p.sheet.Song+1, p.status.Level
	if p.sheet.Path != "" {
		p.bookmark.Files = []string{p.sheet.Path}
		return
	}
	for _, song := range p.sheet.Set.Songs {
		p.bookmark.Files = append(p.bookmark.Files, song.File)
	}
}
