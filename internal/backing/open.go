package backing

import (
	"cmp"
	"os"
	"slices"
	"sync/atomic"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/textfile"
)

// pendingSet is a set that is being opened. It replaces the current set once one of its songs has
// loaded. Until then, and if none loads, the old music plays on.
type pendingSet struct {
	Command              // where and how to start, as for Restore
	file     string      // the path that Open was given, if any
	edit     bool        // keep the current position, and keep playing or stopped
	failures int         // how many songs have failed to load
	entry    *cacheEntry // the song being waited for

	read     atomic.Bool // the fields below may be read
	loaded   setfile.Set
	warnings []string
	err      error
}

// openFile starts to read a song or set file.
func (p *planner) openFile(path string) {
	pending := &pendingSet{Command: Command{On: true}, file: path}
	p.pending = pending
	p.problems = nil
	read := func() {
		set, warnings, err := setfile.Load(path)
		for _, song := range set.Songs {
			if _, err := os.Stat(song.File); err != nil {
				warnings = append(warnings, textfile.PathError(song.File, err).Error())
			}
		}
		pending.loaded, pending.warnings, pending.err = set, warnings, err
		pending.read.Store(true)
	}
	if setfile.IsSet(path) {
		pending.Path = path
	}
	if p.cache.offline {
		read()
	} else {
		go read()
	}
}

// openSet starts to open a set that is already in memory.
func (p *planner) openSet(cmd Command, edit bool) {
	if len(cmd.Set.Songs) == 0 {
		p.eject()
		return
	}
	cmd.Song = min(max(cmd.Song, 0), len(cmd.Set.Songs)-1)
	p.pending = &pendingSet{Command: cmd, edit: edit, loaded: *cmd.Set}
	p.pending.read.Store(true)
	p.cache.drop((*cacheEntry).failed)
}

// selectSong goes to the start of a song. It replaces any pending set, so it takes over that set's
// edits.
func (p *planner) selectSong(index int) {
	set, path := p.set, p.path
	if pending := p.pending; pending != nil && pending.Set != nil {
		set, path = *pending.Set, pending.Path
	}
	p.openSet(Command{Set: &set, Path: path, Song: index, On: p.mixer.playing.Load()}, false)
}

// edit opens an edited set, at the current position if it still has the current song.
func (p *planner) edit(cmd Command) {
	p.problems = nil
	cmd.Path, cmd.On = cmp.Or(cmd.Path, p.path), true
	stays := false
	if len(p.segments) > 0 {
		now := p.segments[0].arrangement
		same := func(s setfile.Song) bool { return s.File == now.song.File }
		cmd.Song = now.index
		if now.index >= len(cmd.Set.Songs) || !same(cmd.Set.Songs[now.index]) {
			cmd.Song = slices.IndexFunc(cmd.Set.Songs, same)
		}
		stays, cmd.On = cmd.Song >= 0, p.mixer.playing.Load()
	}
	p.openSet(cmd, stays)
}

// finishOpening adopts the pending set, once the first of its songs that does not fail has loaded.
func (p *planner) finishOpening() {
	pending := p.pending
	if pending == nil || !pending.read.Load() {
		return
	}
	p.addProblems(pending.warnings...)
	if pending.err != nil {
		p.addProblems(pending.err.Error())
	}
	if pending.file != "" && pending.entry == nil {
		p.cache.invalidate(pending.loaded)
	}
	for songs := pending.loaded.Songs; pending.failures < len(songs); pending.failures++ {
		index := (pending.Song + pending.failures) % len(songs)
		pending.entry = p.cache.need(songKey(songs[index]))
		if !pending.entry.done.Load() {
			return
		}
		if pending.entry.err == nil {
			p.adopt(pending, index)
			break
		}
		p.addProblems(pending.entry.err.Error())
	}
	p.pending = nil
}

// adopt makes the pending set the current one, and plays its song with that index.
func (p *planner) adopt(pending *pendingSet, index int) {
	p.set, p.path = pending.loaded, pending.Path
	p.arrangements, p.overviewOf = map[int]*arrangement{}, nil
	p.monitor.bindings.Store(newBindings(p.set.Cues))
	song := p.arrangementOf(index)
	if pending.failures > 0 { // it is not the song that was asked for
		pending.Seconds, pending.Section, pending.edit = 0, "", false
	}
	if pending.edit {
		p.continueEdited(song)
		return
	}
	p.held = pending.Held
	p.startAt(segment{arrangement: song, goal: pending.Section}, song.frame(pending.Seconds))
	p.mixer.playing.Store(pending.On)
}

// continueEdited plays on from the current position in an edited song. Cues that are under way
// survive, unless the song had to be analysed again.
func (p *planner) continueEdited(song *arrangement) {
	at := p.earliestChange()
	last := p.segmentAt(at)
	obsolete := func(seg segment) bool { return seg.arrangement.recording != song.recording || seg.mode == ended }
	if slices.ContainsFunc(p.segments[:last+1], obsolete) {
		p.startAt(segment{arrangement: song}, song.frame(p.current().position()))
		return
	}
	for i := range p.segments[:last+1] {
		p.segments[i].arrangement = song
	}
	p.replanFrom(at, func(seg segment) segment {
		if seg.mode == inSong {
			return seg.toSong(seg.frame) // at its new gain
		}
		return seg
	})
}

func (p *planner) eject() {
	p.mixer.playing.Store(false)
	p.mixer.plan.Store(nil)
	p.monitor.bindings.Store(&bindings{})
	p.cache.drop(func(*cacheEntry) bool { return true })
	p.set, p.path = setfile.Set{}, ""
	p.arrangements, p.pending = nil, nil
	p.segments, p.held = nil, false
	p.sheet, p.overviewOf, p.problems = nil, nil, nil
}
