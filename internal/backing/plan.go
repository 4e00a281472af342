package backing

const (
	horizon      = 30.0 // s that the plan reaches ahead, so that playback outlasts a stalled planner
	handoverTime = 0.02 // s for a new plan to reach the audio thread
	maxSegments  = 512  // bounds the plan, whatever a jump table or a set holds
)

func (p *planner) frames(seconds float64) float64 { return seconds * float64(p.rate) }

func (p *planner) clock() float64 { return float64(p.mixer.clock.Load()) }

// dropPlayed drops the segments that have been played.
func (p *planner) dropPlayed() {
	for now := p.clock(); len(p.segments) > 1 && p.segments[1].at <= now; {
		if p.held && p.segments[1].songCount != p.segments[0].songCount { // Hold lasts for one song
			p.held, p.stale = false, true
		}
		p.segments = p.segments[1:]
	}
}

// segmentAt returns the index of the segment that sounds at a clock.
func (p *planner) segmentAt(clock float64) int {
	i := 0
	for i+1 < len(p.segments) && p.segments[i+1].at <= clock {
		i++
	}
	return i
}

// current returns the state of playback now.
func (p *planner) current() segment { return p.segments[p.segmentAt(p.clock())].playUntil(p.clock()) }

// requested returns the state of playback once the latest cue or command has taken effect.
func (p *planner) requested() segment {
	at := max(p.clock(), p.changedAt)
	return p.segments[p.segmentAt(at)].playUntil(at)
}

// earliestChange returns the first clock for which a new jump still leaves time for its cross-fade.
func (p *planner) earliestChange() float64 {
	return max(p.clock()+p.frames(fadeTime+handoverTime), p.changedAt)
}

// replanFrom applies a change to the state of playback at a clock, and replaces the plan after it.
func (p *planner) replanFrom(at float64, change func(segment) segment) {
	p.stale = false
	i := p.segmentAt(at)
	if p.segments[i].mode == ended {
		return
	}
	seg := change(p.segments[i].playUntil(at))
	p.segments = append(p.segments[:i+1], seg)
	p.changedAt = seg.at
	p.plan()
}

// startAt replaces the whole plan by one that starts at a frame of the segment's song.
func (p *planner) startAt(seg segment, frame int64) {
	seg.at, seg.clip = p.clock(), nil
	if p.mixer.playing.Load() {
		seg.at += float64(seg.arrangement.fadeFrames(frame))
	}
	p.replaceAll(seg.toSong(frame))
}

func (p *planner) replaceAll(first segment) {
	p.segments, p.changedAt, p.stale = []segment{first}, first.at, false
	p.plan()
}

// planTooShort reports whether the plan has yet to reach the horizon, or the destination of a cue.
func (p *planner) planTooShort() bool {
	last := p.segments[len(p.segments)-1]
	hasDestination := last.goal != "" || last.toNextSong
	withinHorizon := last.at < p.clock()+p.frames(horizon)
	return last.mode != ended && len(p.segments) < maxSegments && (hasDestination || withinHorizon)
}

// plan adds segments up to the horizon, and gives their clips to the mixer.
func (p *planner) plan() {
	for p.planTooShort() {
		p.segments = append(p.segments, p.nextSegment(p.segments[len(p.segments)-1]))
	}
	var clips []*clip
	for _, seg := range p.segments {
		last := len(clips) - 1
		if last >= 0 && clips[last].at == seg.clip.at {
			clips = clips[:last] // it is the same clip, or one of no length
		}
		clips = append(clips, seg.clip)
	}
	p.mixer.plan.Store(&clips)
}
