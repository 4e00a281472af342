package backing

import (
	"math"

	"stringphone/internal/backing/jumps"
	"stringphone/internal/backing/route"
	"stringphone/internal/dsp"
)

// mode is what kind of music a leg plays.
type mode int

const (
	inSong mode = iota
	inSwap      // the alternative of a gate
	inHold      // the holding loop
	ended       // silence after a single song
)

// leg is a moment of the plan, with all that is needed to plan on from it. It
// lasts until the next. Legs with no jump between them share a take.
type leg struct {
	at    float64 // the clock
	frame int64   // of rec
	rec   *recording
	take  *take
	chart *chart
	turn  int // counts the songs played, as a list may come round again
	mode  mode

	section string // the one being stayed in
	goal    string // the section that a cue asked for
	hurry   bool   // go there on the next bar line
	cut     bool   // the leg began with a plain cut on the way to a goal
	leaving bool   // leave the section or holding loop
	through bool   // play the song out
	onward  bool   // go on to the next song

	// inSwap plays from entry to exit in place of section.
	swapped     string
	entry, exit int64
	// inHold follows loop until the clock reaches release.
	loop    *route.Loop
	release float64
	// anchor is the place in the song, in seconds, that another recording stands in for.
	anchor float64
}

// playTo returns the leg as it will be at a frame, if it gets there without a jump.
func (l leg) playTo(frame int64) leg {
	l.at, l.frame, l.cut = l.take.at+float64(frame-l.take.frame)/l.rec.head.Ratio, frame, false
	return l
}

// playUntil returns the leg as it will be at the first whole frame from a clock on.
func (l leg) playUntil(clock float64) leg {
	return l.playTo(l.frame + int64(math.Ceil(max(clock-l.at, 0)*l.rec.head.Ratio)))
}

// jump returns the leg carrying on at once from another frame of its recording.
func (l leg) jump(frame int64) leg { return l.switchTo(l.rec, l.take.gain, frame) }

// toSong returns the leg carrying on at once from a frame of its song.
func (l leg) toSong(frame int64) leg {
	l.mode, l.swapped = inSong, ""
	return l.switchTo(l.chart.recording, dsp.Gain(l.chart.song.Gain), frame)
}

// switchTo returns the leg carrying on at once from a frame of any recording,
// at gain, an amplitude.
func (l leg) switchTo(rec *recording, gain float64, frame int64) leg {
	if l.take != nil && rec == l.rec && frame == l.frame && gain == l.take.gain {
		return l
	}
	fade := rec.fade(frame)
	l.rec, l.frame = rec, frame
	l.take = &take{head: rec.head, at: l.at, frame: frame, gain: gain, begins: int64(math.Round(l.at)) - int64(fade), fade: fade}
	return l
}

// follow returns the leg just after a jump that lies ahead of it.
func (l leg) follow(j jumps.Jump) leg { return l.playTo(j.From).jump(j.To) }

// arrived returns the leg at the end of its journey, staying in a section.
func (l leg) arrived(section string) leg {
	l.section, l.goal, l.hurry = section, "", false
	return l
}

// fade is the length, in output frames, of a cross-fade into a frame.
func (r *recording) fade(frame int64) int {
	return int(min(fadeTime, max(r.Seconds(frame), edgeFade)) * float64(r.Rate) / r.head.Ratio)
}

// start is the leg's place, for the route planner.
func (l leg) start() route.Start { return route.Start{Frame: l.frame, Landed: l.take.frame} }

// position is the leg's place in its song, in seconds.
func (l leg) position() float64 {
	switch {
	case l.rec == l.chart.recording:
		return l.rec.Seconds(min(l.frame, l.rec.Frames))
	case l.mode == inSwap:
		return l.anchor + l.rec.Seconds(l.frame-l.entry)
	default:
		return l.anchor
	}
}

// place is the name of the section that the leg is in, or stands in for.
func (l leg) place() string {
	if l.mode == inSwap {
		return l.section
	}
	if s := l.chart.sectionAt(l.frame, l.section); s != nil && l.rec == l.chart.recording {
		return s.Name
	}
	return ""
}
