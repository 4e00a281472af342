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
	edit     bool        // keep the current position, and keep playing or stopped
	failures int         // how many songs have failed to load
	entry    *cacheEntry // the song being waited for

	read     atomic.Bool // the fields below may be read
	loaded   setfile.Set
	warnings []string
	err      error
}

// openFile starts to read a song or set file.
func (p *planner) openFile(cmd Command) {
	pending, path := &pendingSet{Command: cmd}, cmd.Path
	p.pending, p.problems = pending, nil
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
	p.pending = &pendingSet{Command: cmd, edit: edit, loaded: *cmd.Set}
	p.pending.read.Store(true)
	p.cache.drop((*cacheEntry).failed)
}

// latest returns the set and its path, with the edit that is still pending if there is one.
func (p *planner) latest() (set setfile.Set, path string) {
	if p.pending != nil && p.pending.Set != nil {
		return *p.pending.Set, p.pending.Path
	}
	return p.set, p.path
}

// indexIn returns the index that a song of the current set has in an edited one, or -1.
func (p *planner) indexIn(set setfile.Set, index int) int {
	if file := p.set.Songs[index].File; index >= len(set.Songs) || set.Songs[index].File != file {
		return set.Find(file)
	}
	return index
}

// recount halves or doubles the current song's tempo.
func (p *planner) recount(action setfile.Action) {
	set, path := p.latest()
	set = set.Clone()
	if i := p.indexIn(set, p.segments[0].arrangement.index); i >= 0 && set.Songs[i].Recount(action) {
		p.edit(Command{Set: &set, Path: path})
	}
}

// edit opens an edited set, at the current position if it still has the current song.
func (p *planner) edit(cmd Command) {
	p.problems = nil
	cmd.Path, cmd.On = cmp.Or(cmd.Path, p.path), len(p.segments) == 0 || p.mixer.playing.Load()
	p.openSet(cmd, len(p.segments) > 0)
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
	if pending.Set == nil && pending.entry == nil && pending.err == nil {
		// Its files may have changed since they were read. Only the songs that it replaces are kept, to play meanwhile.
		p.cache.drop(func(entry *cacheEntry) bool {
			return entry.failed() || pending.loaded.Find(entry.File) >= 0 || p.set.Find(entry.File) < 0
		})
	}
	if pending.edit { // the music may have moved on to another song meanwhile
		pending.Song = p.indexIn(pending.loaded, p.current().arrangement.index)
		pending.edit = pending.Song >= 0
	}
	pending.Song = max(min(pending.Song, len(pending.loaded.Songs)-1), 0)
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
	for i, seg := range p.segments {
		if seg.chosen != 0 && pending.edit {
			p.segments[i].chosen = p.indexIn(pending.loaded, seg.chosen-1) + 1
		}
	}
	p.set, p.path, p.edited = pending.loaded, "", pending.edit
	if setfile.IsSet(pending.Path) || pending.Set != nil {
		p.path = pending.Path
	}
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
	seg := segment{arrangement: song, goal: pending.Section}
	if pending.Queued > 0 && pending.Queued <= len(p.set.Songs) {
		seg = seg.withChoice(pending.Queued - 1)
	}
	p.startAt(seg, song.frame(pending.Seconds))
	p.mixer.playing.Store(pending.On)
}

// continueEdited plays on from the current position in an edited song. Cues that are under way
// survive. If the song had to be analysed again, only a cued section and a queued song do.
func (p *planner) continueEdited(song *arrangement) {
	at := p.earliestChange()
	last := p.segmentAt(at)
	obsolete := func(seg segment) bool { return seg.arrangement.recording != song.recording || seg.mode == ended }
	if slices.ContainsFunc(p.segments[:last+1], obsolete) {
		now, wanted := p.current(), p.requested()
		seg := segment{at: now.at, arrangement: song, goal: wanted.goal, chosen: wanted.chosen}
		seg.toNextSong = seg.chosen != 0
		p.replaceAll(seg.toSong(song.frame(now.position())))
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
