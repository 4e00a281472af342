package live

import (
	"fmt"
	"io/fs"
	"os"
	"sync/atomic"
	"syscall"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/live/link"
)

const (
	// A child is hung after so many heartbeats without a report. Counting them,
	// and not the time, forgives a pause of the whole machine.
	startBeats, runBeats = 60, 8

	// A child that ends sooner than this is restarted after a growing pause.
	shortLife          = 3 * time.Second
	pauseStep, maxWait = 100 * time.Millisecond, 1500 * time.Millisecond
)

// supervise keeps a child running until the client closes.
func (c *Client) supervise() {
	var fifos []*os.File
	var pause time.Duration
	for c.ctx.Err() == nil {
		fifos = holdFIFOs(c.Settings().MIDI.Inputs, fifos)
		began := time.Now()
		planned := c.runChild()
		if planned || time.Since(began) > shortLife {
			pause = 0
		} else {
			pause = min(2*pause+pauseStep, maxWait)
		}
		link.Sleep(c.ctx, pause)
	}
	holdFIFOs(nil, fifos)
	c.StopRecording()
}

// runChild returns when its child has ended, and says whether that was wanted.
func (c *Client) runChild() (planned bool) {
	p := newProcess(c.ctx)
	var before Status
	c.locked(func() {
		c.child, before = p, c.update.Status
		c.restore()
	})
	var beatsLeft atomic.Int32
	beatsLeft.Store(startBeats)
	go func() {
		for link.Sleep(p.ctx, link.Heartbeat) {
			left := beatsLeft.Add(-1)
			if left <= 0 {
				p.hung.Store(true)
				p.stop()
			}
		}
	}()

	exit := ""
	err := p.run(c.options.Program, func(r *link.Report) {
		beatsLeft.Store(runBeats)
		exit = r.Exit
		c.locked(func() { c.receive(p, r, before) })
	})
	log := p.log.save()

	c.locked(func() {
		planned = c.child != p || c.ctx.Err() != nil
		c.child = nil
		c.forgetChild()
		switch {
		case planned:
		case exit != "":
			c.interrupt(exit)
		case p.hung.Load():
			c.interrupt("the sound engine stopped answering" + log)
		default:
			c.interrupt(fmt.Sprintf("the sound engine stopped (%v)%s", err, log))
		}
	})
	return planned
}

// restore gives a new child the whole state.
func (c *Client) restore() {
	s, child := c.settings.Clone(), c.child
	s.Audio = c.audio
	launch := link.Launch{Input: c.options.Input, Fallback: c.fallback, Telemetry: !c.options.Unwatched, Patch: c.patch}
	c.send(link.Request{Op: link.Start, Settings: &s, Launch: &launch, On: c.take != nil})
	do := func(cmd command.Command) { child.send(link.Request{Op: link.Do, Command: cmd}) }
	if err := c.options.Sound.Attach(do); err != nil {
		c.complain(fmt.Sprintf("this sound cannot be played: %v", err))
	}
	for _, cmd := range c.system.Commands() {
		do(cmd)
	}
	for _, m := range c.keyboard.Messages() {
		do(command.MIDI(m))
	}
	c.send(link.Request{Op: link.Learn, ID: c.update.Status.Learning})
	c.send(link.Request{Op: link.Listen, On: c.capture != nil})
	if c.track != nil {
		resume := c.track.Resume()
		c.send(link.Request{Op: link.Track, Track: &resume})
	}
	for _, cmd := range c.trackCommands {
		c.send(link.Request{Op: link.Track, Track: &cmd})
	}
}

// restart ends the child on purpose.
func (c *Client) restart(why string) {
	if c.child != nil {
		c.child.stop()
		c.child = nil
	}
	c.setState(Restarting, why)
}

// interrupt tells the player, once, that the sound has stopped.
func (c *Client) interrupt(why string) {
	text := why + ". StringPhone is trying again"
	c.setState(Restarting, text)
	if c.lost == "" {
		c.lost = why
		c.complain(text)
	}
}

// holdFIFOs keeps each FIFO open without reading it, so that its writer does not
// get a broken pipe while the child restarts. It then closes the old ones.
func holdFIFOs(names []string, old []*os.File) (held []*os.File) {
	for _, name := range names {
		if info, err := os.Stat(name); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
			if file, err := os.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0); err == nil {
				held = append(held, file)
			}
		}
	}
	for _, file := range old {
		_ = file.Close()
	}
	return held
}
