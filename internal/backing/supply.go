package backing

import (
	"slices"

	"stringphone/internal/backing/tape"
)

// readAhead is how many seconds of a song too long for memory are held.
const readAhead = 8.0

// provide loads what the present song and the next may call for.
func (c *conductor) provide() {
	if len(c.legs) > 0 {
		song := c.legs[0].chart
		c.library.need(songSource(song.song))
		if c.set.Hold.File != "" {
			c.library.need(holdSource(c.set.Hold))
		}
		next := -1
		for next != c.nextSong(song.index) { // offline, a failure shows at once
			next = c.nextSong(song.index)
			c.library.need(songSource(c.set.Songs[next]))
		}
		c.library.needGates(song.song)
		c.library.needGates(c.set.Songs[next])
		for index := range c.charts {
			if index != song.index && index != next {
				delete(c.charts, index)
			}
		}
	}
	c.library.sweep()
	c.collect()
}

// collect takes note of what the library has finished or failed at.
func (c *conductor) collect() {
	var news []string
	for _, n := range c.library.loans {
		if !n.known && n.done.Load() {
			n.known = true
			c.stale, c.sheetOf = true, nil
			if n.err != nil {
				news = append(news, n.err.Error())
			}
		}
		if fault := n.fault.Swap(nil); fault != nil {
			news = append(news, (*fault).Error())
		}
	}
	slices.Sort(news)
	c.complain(news...)
	const grace = 1.0 // s that any disk may take to follow a seek or a cue
	if c.deck.starved.Swap(false) && len(c.legs) > 0 && c.clock() > c.forked+c.frames(grace) {
		c.complain("the disk is too slow for " + c.legs[0].chart.song.File + ", so the track dropped out; copy it to a faster one")
	}
}

// chart returns a song of the set, or nil if it is not ready.
func (c *conductor) chart(index int) *chart {
	if c.charts[index] == nil {
		rec, _ := c.library.peek(songSource(c.set.Songs[index]))
		if rec == nil {
			return nil
		}
		ch, warnings := newChart(c.set.Songs[index], index, rec)
		c.complain(warnings...)
		c.charts[index] = ch
		c.watchGates()
	}
	return c.charts[index]
}

// soon returns the parts of a recording that the plan is about to play.
func (c *conductor) soon(rec *recording) (spans []tape.Span) {
	const slack = 0.25 // s either side, for the fades
	now, around := c.clock(), int64(slack*float64(rec.Rate))
	until := now + c.frames(readAhead)
	for i, l := range c.legs {
		end := until
		if i+1 < len(c.legs) {
			end = min(end, c.legs[i+1].at)
		}
		if l.rec == rec && l.mode != ended && l.at < until {
			spans = append(spans, tape.Span{Start: l.playUntil(now).frame - around, End: l.playUntil(end).frame + around})
		}
	}
	return spans
}
