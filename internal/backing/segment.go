package backing

import (
	"math"

	"stringphone/internal/backing/jumps"
	"stringphone/internal/backing/route"
	"stringphone/internal/dsp"
)

// mode is what kind of music a segment plays.
type mode int

const (
	inSong       mode = iota
	inSwap            // the alternative of a gate
	inHold            // the holding loop
	inTransition      // the recording that leads into the song
	ended             // silence after a single song
)

// segment is one entry of the plan: the state of playback at a clock, which is all that is needed
// to plan what follows. It lasts until the next segment. Segments with no jump between them share a
// clip.
type segment struct {
	at          float64 // the clock at which it starts
	frame       int64   // the frame of rec that sounds then
	rec         *recording
	clip        *clip
	arrangement *arrangement
	songCount   int // counts the songs played, as a list may come round again
	mode        mode

	section    string // the name of the section that is looping
	goal       string // the section that a cue asked for
	hurry      bool   // reach the goal by a cut on the next bar line
	cut        bool   // the segment began with a plain cut on the way to a goal
	leaving    bool   // leave the section or holding loop instead of repeating it
	playToEnd  bool   // play to the end of the song instead of looping it
	toNextSong bool   // go on to the next song
	chosen     int    // the number, from 1, of the song that comes next in place of the list's; or 0
	returning  bool   // go back from the holding loop to the song

	// In mode inSwap, the alternative named swapped plays from frame entry to frame exit of rec.
	swapped     string
	entry, exit int64
	// In mode inHold, loop repeats until the clock reaches releaseAt.
	loop      *route.Loop
	releaseAt float64
	// songPosition is the time in the song, in seconds, at which another recording replaced it.
	songPosition float64
}

// playTo returns the segment as it will be at a frame, if it gets there without a jump.
func (seg segment) playTo(frame int64) segment {
	seg.at = seg.clip.at + float64(frame-seg.clip.frame)/seg.rec.reader.Ratio
	seg.frame, seg.cut = frame, false
	return seg
}

// playUntil returns the segment as it will be at the first whole frame from a clock on.
func (seg segment) playUntil(clock float64) segment {
	return seg.playTo(seg.frame + int64(math.Ceil(max(clock-seg.at, 0)*seg.rec.reader.Ratio)))
}

// jump returns the segment after an immediate jump to another frame of its recording.
func (seg segment) jump(frame int64) segment { return seg.switchTo(seg.rec, seg.clip.gain, frame) }

// toSong returns the segment after an immediate jump to a frame of its song.
func (seg segment) toSong(frame int64) segment {
	seg.mode, seg.swapped = inSong, ""
	return seg.switchTo(seg.arrangement.recording, dsp.Gain(seg.arrangement.song.Gain), frame)
}

// switchTo returns the segment after an immediate jump to a frame of any recording, at a linear
// gain.
func (seg segment) switchTo(rec *recording, gain float64, frame int64) segment {
	if seg.clip != nil && rec == seg.rec && frame == seg.frame && gain == seg.clip.gain {
		return seg
	}
	fade := rec.fadeFrames(frame)
	seg.rec, seg.frame = rec, frame
	seg.clip = &clip{
		rec: rec, at: seg.at, frame: frame, gain: gain,
		fadeStart: int64(math.Round(seg.at)) - int64(fade), fadeFrames: fade,
	}
	return seg
}

// takeJump returns the segment just after a jump that lies ahead of it.
func (seg segment) takeJump(j jumps.Jump) segment { return seg.playTo(j.From).jump(j.To) }

// arrivedAt returns the segment with its goal reached, looping in the named section.
func (seg segment) arrivedAt(section string) segment {
	seg.section, seg.goal, seg.hurry = section, "", false
	return seg
}

// fadeFrames is the length, in output frames, of a cross-fade into a frame.
func (r *recording) fadeFrames(frame int64) int {
	return int(min(fadeTime, max(r.Seconds(frame), edgeFade)) * float64(r.Rate) / r.reader.Ratio)
}

// routeStart returns the segment's frame and that of its last jump, for package route.
func (seg segment) routeStart() route.Start {
	return route.Start{Frame: seg.frame, Landed: seg.clip.frame}
}

// position returns the segment's time in its song, in seconds.
func (seg segment) position() float64 {
	switch {
	case seg.rec == seg.arrangement.recording:
		return seg.rec.Seconds(min(seg.frame, seg.rec.Frames))
	case seg.mode == inSwap:
		return seg.songPosition + seg.rec.Seconds(seg.frame-seg.entry)
	default:
		return seg.songPosition
	}
}

// sectionName returns the name of the section that the segment plays or replaces, or "".
func (seg segment) sectionName() string {
	if seg.mode == inSwap {
		return seg.section
	}
	if s := seg.arrangement.sectionAt(seg.frame, seg.section); s != nil && seg.rec == seg.arrangement.recording {
		return s.Name
	}
	return ""
}
