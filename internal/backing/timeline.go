package backing

const (
	horizon = 30.0 // s that the plan reaches ahead, so that a stalled conductor goes unheard
	margin  = 0.02 // s for a new plan to reach the audio thread
	maxLegs = 512  // whatever a table or a set holds
)

func (c *conductor) frames(seconds float64) float64 { return seconds * float64(c.rate) }

func (c *conductor) clock() float64 { return float64(c.deck.clock.Load()) }

// forget drops the legs that have been played.
func (c *conductor) forget() {
	for now := c.clock(); len(c.legs) > 1 && c.legs[1].at <= now; {
		if c.held && c.legs[1].turn != c.legs[0].turn { // Hold lasts for one song
			c.held, c.stale = false, true
		}
		c.legs = c.legs[1:]
	}
}

// legAt returns the index of the leg that sounds at a clock.
func (c *conductor) legAt(clock float64) int {
	i := 0
	for i+1 < len(c.legs) && c.legs[i+1].at <= clock {
		i++
	}
	return i
}

// present is the leg as it sounds now.
func (c *conductor) present() leg { return c.legs[c.legAt(c.clock())].playUntil(c.clock()) }

// wish is the leg as it will be once the latest wish holds.
func (c *conductor) wish() leg {
	at := max(c.clock(), c.forked)
	return c.legs[c.legAt(at)].playUntil(at)
}

// soonest is the first clock at which a jump can still be faded into.
func (c *conductor) soonest() float64 {
	return max(c.clock()+c.frames(fadeTime+margin), c.forked)
}

// amend changes the state of the music from a clock on, and plans anew.
func (c *conductor) amend(at float64, change func(leg) leg) {
	c.stale = false
	i := c.legAt(at)
	if c.legs[i].mode == ended {
		return
	}
	l := change(c.legs[i].playUntil(at))
	c.legs = append(c.legs[:i+1], l)
	c.forked = l.at
	c.plan()
}

// begin drops the plan and starts from a frame of a leg's song.
func (c *conductor) begin(l leg, frame int64) {
	l.at, l.take = c.clock(), nil
	if c.deck.playing.Load() {
		l.at += float64(l.chart.fade(frame))
	}
	c.legs = []leg{l.toSong(frame)}
	c.forked, c.stale = l.at, false
	c.plan()
}

// unfinished reports whether the plan must go further.
func (c *conductor) unfinished() bool {
	last := c.legs[len(c.legs)-1]
	errand := last.goal != "" || last.onward
	return last.mode != ended && len(c.legs) < maxLegs && (errand || last.at < c.clock()+c.frames(horizon))
}

// plan adds legs up to the horizon, and gives their takes to the deck.
func (c *conductor) plan() {
	for c.unfinished() {
		c.legs = append(c.legs, c.after(c.legs[len(c.legs)-1]))
	}
	var takes []*take
	for _, l := range c.legs {
		last := len(takes) - 1
		if last >= 0 && takes[last].at == l.take.at {
			takes = takes[:last] // the same take, or one that was left as it began
		}
		takes = append(takes, l.take)
	}
	c.deck.plan.Store(&takes)
}
