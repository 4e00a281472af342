package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"stringphone/internal/backing"
	"stringphone/internal/live"
)

// repeatPause keeps a lasting or recurring trouble from filling the terminal.
const repeatPause = 30 * time.Second

// console tells the player on standard error what the window would show.
type console struct {
	cmd    *cobra.Command
	status live.Status
	track  backing.Status
	told   map[string]time.Time
	failed bool // the recording
}

// follow plays for so many seconds, or for 0 until a signal, and closes the client.
func follow(cmd *cobra.Command, p *performer, seconds float64) error {
	var end <-chan time.Time
	if seconds > 0 {
		end = time.After(time.Duration(seconds * float64(time.Second)))
	}
	client, c := p.client, console{cmd: cmd, told: map[string]time.Time{}}
	first := client.Poll()
	c.greet(first.Status)
	c.show(first)
	p.perform(first)
	for playing := true; playing; {
		select {
		case <-client.Changed():
		case <-end:
			playing = false
		case <-cmd.Context().Done():
			playing = false
		}
		update := client.Poll()
		c.show(update)
		p.perform(update)
	}
	client.Close()
	last := client.Poll()
	last.Status, last.Track = c.status, nil
	c.show(last)
	if c.status.Dropouts > 0 {
		report(cmd, fmt.Sprintf("Dropouts: %d. A larger buffer helps.", c.status.Dropouts))
	}
	if c.failed {
		return errors.New("the recording is incomplete")
	}
	return nil
}

func (c *console) greet(s live.Status) {
	microphone := "no microphone"
	if s.Input != "" {
		microphone = fmt.Sprintf("the microphone %q", s.Input)
	}
	report(c.cmd, fmt.Sprintf("Playing on %q (%s) at %d Hz, %d frames, %.1f ms of latency, with %s.",
		s.Output, s.API, s.Rate, s.Buffer, 1000*s.Latency.Seconds(), microphone))
	if s.NoMic != "" {
		warn(c.cmd, s.NoMic+" Meanwhile the keys pluck the strings.")
	}
}

func (c *console) show(u live.Update) {
	for _, notice := range u.Notices {
		if notice.Problem {
			warn(c.cmd, notice.Text)
		} else {
			report(c.cmd, notice.Text)
		}
	}
	c.failed = c.failed || u.RecordError != nil
	c.showStatus(u.Status)
	if u.Track != nil {
		c.showTrack(*u.Track)
	}
}

func (c *console) showStatus(s live.Status) {
	was := c.status
	c.status = s
	if s.State == live.NoDevice && s.Reason != was.Reason {
		warn(c.cmd, s.Reason)
	}
	if s.MIDIPorts != was.MIDIPorts && s.MIDIPorts != "" {
		report(c.cmd, "MIDI from "+s.MIDIPorts)
	} else if s.MIDIPorts != was.MIDIPorts && s.State == live.Running {
		report(c.cmd, "No MIDI input is connected.")
	}
	if s.OSC != was.OSC && s.OSC != "" {
		report(c.cmd, "OSC on "+s.OSC)
	}
	if s.MicSilent && !was.MicSilent {
		c.seldom(fmt.Sprintf(
			"The microphone %q gives only silence; check its cable, its mute switch and --mic-channel.", s.Input))
	}
	if s.Guard.State > was.Guard.State || s.Guard.Excess > 0 && was.Guard.Excess == 0 {
		c.seldom(s.Guard.Advice())
	}
}

func (c *console) showTrack(t backing.Status) {
	if t.Problem != "" && t.Problem != c.track.Problem {
		warn(c.cmd, t.Problem)
	}
	if t.Loading != "" && t.Loading != c.track.Loading {
		report(c.cmd, "Analysing "+t.Loading)
	}
	if song := describePlaying(t); song != "" && song != describePlaying(c.track) {
		report(c.cmd, song)
	}
	if t.Queued != 0 && t.Queued != c.track.Queued {
		report(c.cmd, "Queued: "+t.QueuedTitle())
	}
	if t.Section != "" && t.Section != c.track.Section {
		report(c.cmd, "Section: "+t.Section)
	}
	c.track = t
}

// describePlaying names the backing track's song and its tempo, once it has been analysed.
func describePlaying(t backing.Status) string {
	o := t.Overview
	if o == nil || o.Length == 0 {
		return ""
	}
	text := fmt.Sprintf("Song %d of %d: %s", o.Song+1, len(o.Set.Songs), o.Set.Songs[o.Song].Title())
	if o.BPM != 0 {
		text += fmt.Sprintf(", %.1f BPM", o.BPM)
	}
	return text
}

func (c *console) seldom(warning string) {
	if last, ok := c.told[warning]; !ok || time.Since(last) > repeatPause {
		c.told[warning] = time.Now()
		warn(c.cmd, warning)
	}
}
