package backing

import (
	"math"
	"slices"
	"sync/atomic"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/dsp"
)

// planner turns commands, cues and gates into the list of clips that the mixer plays. It never
// waits for a disk unless it is offline, and its caller holds the Player's lock.
type planner struct {
	rate    int
	mixer   *mixer
	monitor *inputMonitor
	cache   cache

	stopRequested atomic.Bool // by the audio thread

	set          setfile.Set
	path         string               // of the set file, if there is one
	edited       bool                 // the set came from an edit of the one before
	arrangements map[int]*arrangement // by index in the set
	pending      *pendingSet

	segments  []segment // the plan; the first is sounding, and there are none while nothing is open
	changedAt float64   // the clock at which the latest cue or command takes effect
	stale     bool      // something that the plan depends on has changed
	held      bool      // the holding loop lasts until the performer leaves it
	level     float64   // dB

	// For Status.
	sheet      *Overview
	overviewOf *arrangement // the song that sheet describes; nil if sheet must be made again
	revision   uint64
	heard      setfile.Trigger
	heardCount int
	problems   []string
}

// do carries out a command. One that needs the disk is only started, and step completes it.
func (p *planner) do(cmd Command) {
	p.takeStopRequest()
	p.dropPlayed()
	switch cmd.Op {
	case Open:
		p.openFile(Command{Path: cmd.Path, On: true})
	case Eject:
		p.eject()
	case Play, Stop:
		p.play(cmd.Op == Play)
	case Level:
		p.setLevel(cmd.Level)
	case Learn:
		p.monitor.learning.Store(cmd.On)
	case Edit:
		if cmd.Set != nil {
			p.edit(cmd)
		}
	case Restore:
		p.setLevel(cmd.Level)
		if cmd.Set != nil {
			p.openSet(cmd, false)
		} else if cmd.Path != "" {
			p.openFile(cmd)
		}
	}
	if len(p.segments) == 0 {
		return
	}
	switch song := p.segments[0].arrangement; cmd.Op {
	case Seek:
		p.startAt(segment{arrangement: song}, song.frame(cmd.Seconds))
	case Select:
		p.selectSong(cmd.Song)
	case Cue:
		p.applyCue(setfile.Cue{Action: cmd.Action, Section: cmd.Section, Song: cmd.Path})
	}
}

func (p *planner) play(on bool) {
	if p.pending != nil {
		p.pending.On = on
	}
	p.mixer.playing.Store(on && len(p.segments) > 0)
}

// takeStopRequest completes a Player.Stop. It comes before any later command, which may play again.
func (p *planner) takeStopRequest() {
	requested := p.stopRequested.Swap(false)
	if requested {
		p.play(false)
	}
}

func (p *planner) setLevel(dB float64) {
	if dB > MinLevel {
		p.level = min(dB, MaxLevel)
		p.mixer.level.Store(math.Float32bits(float32(dsp.Gain(p.level))))
	} else {
		p.level = MinLevel
		p.mixer.level.Store(0)
	}
}

// idle reports whether step has nothing to do until the next command.
func (p *planner) idle() bool {
	return len(p.segments) == 0 && p.pending == nil && !p.monitor.learning.Load()
}

// step handles what the audio thread and the loaders have reported, and extends the plan.
func (p *planner) step() {
	p.takeStopRequest()
	p.dropPlayed()
	p.finishOpening()
	for trigger, ok := p.monitor.triggers.Pop(); ok; trigger, ok = p.monitor.triggers.Pop() {
		p.trigger(trigger)
	}
	if len(p.segments) > 0 && p.segments[0].mode == ended {
		p.mixer.playing.Store(false)
		if p.mixer.stopped.Load() { // rewind only once the fade is over
			p.startAt(segment{arrangement: p.segments[0].arrangement}, 0)
		}
	}
	p.requestRecordings()
	if len(p.segments) == 0 {
		return
	}
	p.updateGates()
	if chosen := p.requested().chosen; chosen != 0 && p.hasFailed(chosen-1) {
		p.replanFrom(p.earliestChange(), segment.withoutChoice)
	}
	if p.stale {
		p.replanFrom(p.earliestChange(), func(seg segment) segment { return seg })
	}
	if p.planTooShort() {
		p.plan()
	}
	p.cache.prefetch(p.upcomingSpans)
}

func (p *planner) addProblems(problems ...string) {
	for _, problem := range problems {
		if !slices.Contains(p.problems, problem) {
			p.problems = append(p.problems, problem)
		}
	}
}
