package live

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/control/held"
	"stringphone/internal/howl"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
	"stringphone/internal/telemetry"
)

// maxNotices bounds what gathers while nobody polls.
const maxNotices = 50

const noPriority = "there are dropouts, and the system refuses StringPhone real-time priority; " +
	"install the package rtkit, or raise your rtprio limit, or else use a larger buffer"

// receive takes in a report from p, whose counters go on from before.
func (c *Client) receive(p *process, r *link.Report, before Status) {
	c.receivePlaying(r)
	c.receiveControls(r)
	if r.Devices != nil {
		c.held = r.Devices.Audio
	}
	if r.Patch != nil && c.child == p {
		c.patch = *r.Patch
	}
	for _, n := range r.Notices {
		c.notify(n)
	}
	if r.Telemetry != nil {
		c.update.Telemetry = r.Telemetry.WithPeaksOf(c.update.Telemetry)
	}
	if r.Track != nil {
		var previous backing.Status
		if c.track != nil {
			previous = *c.track
		}
		kept := r.Track.After(previous)
		shown := kept
		c.track, c.update.Track = &kept, &shown
	}
	// Buffer is 0 until the device has really asked for sound.
	if c.child == p && r.Exit == "" && r.State.Buffer > 0 {
		c.receiveState(r.State, before)
		if r.Track != nil {
			c.trackCommands = nil
		}
	}
}

func (c *Client) receivePlaying(r *link.Report) {
	unheard := c.options.NeedDevice && r.State.NoOutput != ""
	if c.take != nil && (c.take.Length() > 0 || !unheard) {
		c.take.Add(r)
		c.update.Status.Recorded = c.take.Length()
	}
	if c.capture != nil {
		c.update.Status.Listened = c.capture.add(r)
	}
	for _, played := range r.Played {
		if !played.Demo {
			c.keyboard.Follow(played.Message)
			c.keys.Follow(played.Message)
		}
	}
}

func (c *Client) receiveControls(r *link.Report) {
	if b := r.Learned; b != nil {
		if c.update.Status.Learning == b.Target {
			c.update.Status.Learning = ""
		}
		c.settings.MIDI.Bind(*b)
		c.configure(true)
	}
	for _, cmd := range r.Commands {
		if cmd.Kind == command.KindParam {
			c.options.Sound.Follow(cmd.Param, cmd.Value, r.Loads)
			signal(c.changed)
		}
		c.follow(cmd)
	}
}

func (c *Client) receiveState(now link.State, before Status) {
	s, was := &c.update.Status, c.stream
	c.stream = now.Stream
	s.API, s.Input, s.Output = now.API, now.Input, now.Output
	s.Rate, s.Buffer, s.Latency = now.Rate, now.Buffer, now.Latency
	s.Load, s.Dropouts, s.Guard, s.Demo = now.Load, before.Dropouts+now.Dropouts, now.Guard, now.Demo
	if now.NoPriority && now.Dropouts > 0 && !s.NoPriority {
		s.NoPriority = true
		c.complain(noPriority)
	}
	if now.Advice != "" && now.Advice != was.Advice {
		c.complain(now.Advice)
	}
	s.NoMic, s.MicSilent = sentence(now.NoMic), now.MicSilent
	s.MIDIPorts, s.MIDICount = now.MIDIPorts, before.MIDICount+now.MIDICount
	if now.NoOutput != "" {
		c.setState(NoDevice, now.NoOutput)
		return
	}
	c.setState(Running, "")
	c.hadOutput = true
	if now.FellBack {
		c.audio = c.audio.Defaults()
	}
	if c.fallback {
		c.usingDefaults = now.FellBack
	}
	c.audio.API, c.fallback, c.hadMic = now.API, false, c.hadMic || now.Input != ""
	if c.lost != "" || was.NoOutput != "" || was.Output != "" && was.Output != now.Output {
		c.lost = ""
		c.notify(Notice{Text: fmt.Sprintf("the sound is on %q", now.Output)})
	}
	switch {
	case was.Output == "" || was.Input == now.Input:
	case now.Input != "":
		c.notify(Notice{Text: fmt.Sprintf("the microphone %q is on", now.Input)})
	case c.audio.Input != settings.None:
		c.complain(now.NoMic + ". Meanwhile the keys pluck the strings")
	}
}

// forgetChild clears what ended with a child.
func (c *Client) forgetChild() {
	s := &c.update.Status
	s.Load, s.Guard, s.Demo, s.MIDIPorts = 0, howl.Status{}, false, ""
	c.keys = held.Keys{}
	if !c.options.Unwatched {
		c.update.Telemetry = telemetry.Silence()
	}
	if c.take != nil {
		c.take.ReleaseKeys()
	}
}

func (c *Client) setState(state State, why string) {
	c.update.Status.State, c.update.Status.Reason = state, sentence(why)
}

func (c *Client) complain(text string) { c.notify(Notice{Text: text, Problem: true}) }

func (c *Client) notify(n Notice) {
	n.Text = sentence(n.Text)
	if !slices.Contains(c.update.Notices, n) && len(c.update.Notices) < maxNotices {
		c.update.Notices = append(c.update.Notices, n)
	}
}

var firstWord = regexp.MustCompile(`^[a-z]+ `)

// sentence gives a clause its full stop, and its capital unless it starts with a path.
func sentence(text string) string {
	if firstWord.MatchString(text) {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	if text != "" && !strings.ContainsAny(text[len(text)-1:], ".?") {
		text += "."
	}
	return text
}
