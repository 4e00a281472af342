package backing

import (
	"maps"
	"slices"

	"stringphone/internal/backing/pcm"
)

// readAhead is how many seconds are read in advance from a song that is too long for memory.
const readAhead = 8.0

// requestRecordings has the cache load all that the current song and the next may play, and drop the rest.
func (p *planner) requestRecordings() {
	var sounding *recording
	if len(p.segments) > 0 {
		now, seg, next := p.segments[0], p.requested(), -1
		sounding = now.rec
		for next != p.nextSong(seg) { // offline, a load can fail at once and change the next song
			next = p.nextSong(seg)
			p.cache.need(songKey(p.set.Songs[next]))
		}
		p.cache.needOptional(p.set.Hold.Recording, true)
		p.cache.needOptional(p.transition(seg, next), true)
		inUse := []int{now.arrangement.index, seg.arrangement.index, next}
		for _, index := range inUse {
			p.cache.need(songKey(p.set.Songs[index]))
			for _, g := range p.set.Songs[index].Gates {
				p.cache.needOptional(g.Other, false)
			}
		}
		maps.DeleteFunc(p.arrangements, func(index int, _ *arrangement) bool { return !slices.Contains(inUse, index) })
	}
	p.cache.sweep(sounding)
	p.collectLoads()
}

// collectLoads marks the plan as stale if a load has finished, and reports failed loads and
// underruns.
func (p *planner) collectLoads() {
	var problems []string
	for _, entry := range p.cache.entries {
		if !entry.noticed && entry.done.Load() {
			entry.noticed = true
			p.stale, p.overviewOf = true, nil
			if entry.err != nil {
				problems = append(problems, entry.err.Error())
			} else if entry.rec.Damage != "" {
				problems = append(problems, entry.rec.Damage)
			}
		}
		readErr := entry.readErr.Swap(nil)
		if readErr != nil {
			problems = append(problems, (*readErr).Error())
		}
	}
	slices.Sort(problems)
	p.addProblems(problems...)
	const grace = 1.0 // s that any disk may take to follow a seek or a cue
	underrun := p.mixer.underrun.Swap(false)
	if underrun && len(p.segments) > 0 && p.clock() > p.changedAt+p.frames(grace) {
		file := p.segments[0].arrangement.song.File
		p.addProblems("the disk is too slow for " + file + ", so the track dropped out; copy it to a faster one")
	}
}

// arrangementOf returns the set's song with that index, or nil if it has not been loaded.
func (p *planner) arrangementOf(index int) *arrangement {
	if p.arrangements[index] == nil {
		rec, _ := p.cache.peek(songKey(p.set.Songs[index]))
		if rec == nil {
			return nil
		}
		a, warnings := newArrangement(p.set.Songs[index], index, rec)
		p.addProblems(warnings...)
		p.arrangements[index] = a
		p.updateGates()
	}
	return p.arrangements[index]
}

// upcomingSpans returns the parts of a recording that the plan is about to play.
func (p *planner) upcomingSpans(rec *recording) (spans []pcm.Span) {
	const slack = 0.25 // s either side, for the fades
	now, around := p.clock(), int64(slack*float64(rec.Rate))
	until := now + p.frames(readAhead)
	for i, seg := range p.segments {
		end := until
		if i+1 < len(p.segments) {
			end = min(end, p.segments[i+1].at)
		}
		if seg.rec == rec && seg.mode != ended && seg.at < until {
			first, last := seg.playUntil(now).frame, seg.playUntil(end).frame
			spans = append(spans, pcm.Span{Start: first - around, End: last + around})
		}
	}
	return spans
}
