package live

import (
	"fmt"
	"io/fs"
	"os"
	"sync/atomic"
	"syscall"
	"time"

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
		if planned := c.runChild(); planned || time.Since(began) > shortLife {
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
	c.edit(func() {
		c.child, before = p, c.news.Status
		c.brief()
	})
	var patience atomic.Int32
	patience.Store(startBeats)
	go func() {
		for link.Sleep(p.ctx, link.Heartbeat) {
			if patience.Add(-1) <= 0 {
				p.hung.Store(true)
				p.stop()
			}
		}
	}()

	exit := ""
	err := p.run(c.options.Program, func(r *link.Report) {
		patience.Store(runBeats)
		exit = r.Exit
		c.edit(func() { c.receive(p, r, before) })
	})
	log := p.log.save()

	c.edit(func() {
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

// brief gives a new child the whole state.
func (c *Client) brief() {
	s := c.settings.Clone()
	s.Audio = c.audio
	c.send(link.Request{
		Op: link.Start, Settings: &s, Preset: c.preset.Marshal(), Edition: c.edition, On: c.take != nil,
		Launch: &link.Launch{Input: c.options.Input, Fallback: c.fallback, Telemetry: !c.options.Unwatched, Patch: c.patch},
	})
	for _, m := range c.keyboard.Messages() {
		c.send(link.Request{Op: link.Play, Message: m})
	}
	c.send(link.Request{Op: link.Learn, ID: c.news.Status.Learning})
	c.send(link.Request{Op: link.Listen, On: c.capture != nil})
	if c.track != nil {
		resume := c.track.Resume()
		c.send(link.Request{Op: link.Track, Track: &resume})
	}
	for _, command := range c.trackCommands {
		c.send(link.Request{Op: link.Track, Track: &command})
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
