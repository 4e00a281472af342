package backing

import (
	"cmp"
	"os"
	"slices"
	"sync/atomic"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/textfile"
)

// opening is a set, or a song of it, that takes over once it is ready. Until
// then, and if it fails, the old music plays on.
type opening struct {
	Command        // as for Restore
	file    string // what Open was given, if it was
	edit    bool   // stay at the present place, and keep playing or stopped
	tried   int    // songs that have failed
	loan    *loan  // the song being waited for

	read     atomic.Bool // the fields below may be read
	loaded   setfile.Set
	warnings []string
	err      error
}

// openFile starts to read a song or set file.
func (c *conductor) openFile(path string) {
	o := &opening{Command: Command{On: true}, file: path}
	c.opening = o
	c.problems = nil
	read := func() {
		set, warnings, err := setfile.Load(path)
		for _, song := range set.Songs {
			if _, err := os.Stat(song.File); err != nil {
				warnings = append(warnings, textfile.PathError(song.File, err).Error())
			}
		}
		o.loaded, o.warnings, o.err = set, warnings, err
		o.read.Store(true)
	}
	if setfile.IsSet(path) {
		o.Path = path
	}
	if c.library.offline {
		read()
	} else {
		go read()
	}
}

// openSet starts to take up a set that is already in memory.
func (c *conductor) openSet(cmd Command, edit bool) {
	if len(cmd.Set.Songs) == 0 {
		c.eject()
		return
	}
	cmd.Song = min(max(cmd.Song, 0), len(cmd.Set.Songs)-1)
	c.opening = &opening{Command: cmd, edit: edit, loaded: *cmd.Set}
	c.opening.read.Store(true)
	c.library.drop((*loan).failed)
}

// selectSong goes to the start of a song. An edit that is still waiting for its
// analysis goes along, since this opening replaces it.
func (c *conductor) selectSong(index int) {
	set, path := c.set, c.path
	if o := c.opening; o != nil && o.Set != nil {
		set, path = *o.Set, o.Path
	}
	c.openSet(Command{Set: &set, Path: path, Song: index, On: c.deck.playing.Load()}, false)
}

// edit finds the present song in an edited set.
func (c *conductor) edit(cmd Command) {
	c.problems = nil
	cmd.Path, cmd.On = cmp.Or(cmd.Path, c.path), true
	stays := false
	if len(c.legs) > 0 {
		now := c.legs[0].chart
		same := func(s setfile.Song) bool { return s.File == now.song.File }
		cmd.Song = now.index
		if now.index >= len(cmd.Set.Songs) || !same(cmd.Set.Songs[now.index]) {
			cmd.Song = slices.IndexFunc(cmd.Set.Songs, same)
		}
		stays, cmd.On = cmd.Song >= 0, c.deck.playing.Load()
	}
	c.openSet(cmd, stays)
}

// open lets the opening take over, with the first of its songs that loads.
func (c *conductor) open() {
	o := c.opening
	if o == nil || !o.read.Load() {
		return
	}
	c.complain(o.warnings...)
	if o.err != nil {
		c.complain(o.err.Error())
	}
	if o.file != "" && o.loan == nil {
		c.library.refresh(o.loaded)
	}
	for songs := o.loaded.Songs; o.tried < len(songs); o.tried++ {
		index := (o.Song + o.tried) % len(songs)
		o.loan = c.library.need(songSource(songs[index]))
		if !o.loan.done.Load() {
			return
		}
		if o.loan.err == nil {
			c.adopt(o, index)
			break
		}
		c.complain(o.loan.err.Error())
	}
	c.opening = nil
}

// adopt makes an opening's set the present one, and plays a song of it.
func (c *conductor) adopt(o *opening, index int) {
	c.set, c.path = o.loaded, o.Path
	c.charts, c.sheetOf = map[int]*chart{}, nil
	c.senses.bindings.Store(newBindings(c.set.Cues))
	song := c.chart(index)
	if o.tried > 0 { // it is not the song that was asked for
		o.Seconds, o.Section, o.edit = 0, "", false
	}
	if o.edit {
		c.playOn(song)
		return
	}
	c.held = o.Held
	c.begin(leg{chart: song, goal: o.Section}, song.frame(o.Seconds))
	c.deck.playing.Store(o.On)
}

// playOn carries on from the present place in an edited song. The plan keeps
// its wishes unless the song had to be analysed again.
func (c *conductor) playOn(song *chart) {
	at := c.soonest()
	last := c.legAt(at)
	if slices.ContainsFunc(c.legs[:last+1], func(l leg) bool { return l.chart.recording != song.recording || l.mode == ended }) {
		c.begin(leg{chart: song}, song.frame(c.present().position()))
		return
	}
	for i := range c.legs[:last+1] {
		c.legs[i].chart = song
	}
	c.amend(at, func(l leg) leg {
		if l.mode == inSong {
			return l.toSong(l.frame) // at its new gain
		}
		return l
	})
}

func (c *conductor) eject() {
	c.deck.playing.Store(false)
	c.deck.plan.Store(nil)
	c.senses.bindings.Store(&bindings{})
	c.library.drop(func(*loan) bool { return true })
	c.set, c.path = setfile.Set{}, ""
	c.charts, c.opening = nil, nil
	c.legs, c.held = nil, false
	c.sheet, c.sheetOf, c.problems = nil, nil, nil
}
