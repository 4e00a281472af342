// Package backing plays a backing track that follows the performer: it loops by unnoticed jumps,
// moves between sections on cue, swaps in alternatives and joins song to song.
//
// The planner, off the audio thread, decodes the songs and lists the clips to play. On the audio
// thread, the mixer only reads that list and the decoded sound, so a slow disk can silence the
// track but never the instrument, and the input monitor reports cues and levels back. Throughout, a
// "clock" is a time in output frames, as counted by the mixer.
package backing

import (
	"errors"
	"sync"
	"time"

	"stringphone/midiin"
)

const (
	liveStep    = 5 * time.Millisecond // between the planner's steps
	offlineStep = 256                  // frames between the planner's steps, offline
)

// Player is the backing track of one engine. Event, Mix and Stop belong to the audio
// thread; the other methods may be called from any goroutine.
type Player struct {
	mixer   mixer
	monitor inputMonitor

	lock      sync.Mutex
	planner   planner
	closed    bool
	wake      chan struct{} // nil offline
	sinceStep int           // frames since the planner's last step, offline
}

func newPlayer(rate int, offline bool) *Player {
	p := &Player{}
	p.mixer.init(rate)
	p.monitor.init(rate)
	p.planner = planner{rate: rate, mixer: &p.mixer, monitor: &p.monitor, cache: newCache(rate, offline)}
	p.planner.setLevel(DefaultLevel)
	return p
}

// New returns a live player for an engine at rate Hz, at DefaultLevel with
// nothing open. Until something is, it leaves the sound untouched and costs
// nothing, so it can stay attached to the engine. Close it when done.
//
// To play a file from the start, send Level and then Open. To carry on after a
// restart, send the Resume of the last status.
func New(rate int) *Player {
	p := newPlayer(rate, false)
	p.wake = make(chan struct{}, 1)
	p.planner.revision = uint64(time.Now().UnixNano()) // so that no revision from before a restart recurs
	go func() {
		for range p.wake {
			for p.step() {
				time.Sleep(liveStep)
			}
		}
	}()
	return p
}

// Offline returns a player for rendering, already playing path, a song or a
// set file, at level dB. It decodes and plans inside Mix, and waits for both,
// so the same events give the same samples whatever the block size and however
// slow the machine. Attach it to the engine, Close it at the end, and report
// Status().Problem as a warning if there is one. Unless a cue ends it, a
// track plays for ever.
func Offline(path string, rate int, level float64) (*Player, error) {
	p := newPlayer(rate, true)
	p.Do(Command{Op: Restore, Path: path, Level: level, On: true})
	if status := p.Status(); status.Overview == nil {
		p.Close()
		return nil, errors.New(status.Problem)
	}
	return p, nil
}

// step runs the planner once, and reports whether it has more to do.
func (p *Player) step() bool {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.planner.step()
	return !p.planner.idle()
}

// Do carries out a command. It never waits for a disk or an analysis; what
// goes wrong shows in Status.Problem.
func (p *Player) Do(c Command) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.closed {
		return
	}
	p.planner.do(c)
	p.planner.step()
	select {
	case p.wake <- struct{}{}:
	default:
	}
}

// Status reports the present state. It is cheap enough to call at 30 Hz.
func (p *Player) Status() Status {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.planner.status()
}

// Close ends the player's work and closes its files. Status keeps its Problem.
func (p *Player) Close() {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.wake != nil && !p.closed {
		close(p.wake)
	}
	p.closed = true
	p.monitor.learning.Store(false)
	problems := p.planner.problems
	p.planner.eject()
	p.planner.problems = problems
}

// Event passes a MIDI message to the player, and reports whether it was a cue, which the instrument
// must not play.
func (p *Player) Event(m midiin.Message) (taken bool) {
	return p.monitor.event(m)
}

// Stop fades the track out and keeps its position, as the command Stop does, but without a lock.
// A track that is still being opened will not start by itself.
func (p *Player) Stop() {
	p.planner.stopRequested.Store(true)
	p.mixer.playing.Store(false)
}

// Mix measures the instrument's sound in left and right, and adds the track's
// next frames to it. Blocks may have any length.
func (p *Player) Mix(left, right []float32) {
	if p.wake != nil {
		p.mix(left, right)
		return
	}
	for len(left) > 0 {
		if p.sinceStep == 0 {
			p.step()
		}
		n := min(len(left), offlineStep-p.sinceStep)
		p.mix(left[:n], right[:n])
		left, right = left[n:], right[n:]
		p.sinceStep = (p.sinceStep + n) % offlineStep
	}
}

func (p *Player) mix(left, right []float32) {
	if p.mixer.plan.Load() != nil {
		p.monitor.measure(left, right)
	} else {
		p.monitor.meanSquare, p.monitor.notes = 0, 0
	}
	p.mixer.mix(left, right)
}
