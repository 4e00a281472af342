package live

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"stringphone/internal/backing"
	"stringphone/internal/live/held"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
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
		c.seen = r.Devices.Audio
	}
	if r.Patch != nil && c.child == p {
		c.patch = *r.Patch
	}
	for _, n := range r.Notices {
		c.notify(n)
	}
	if r.Telemetry != nil {
		c.news.Telemetry = keepPeaks(r.Telemetry, c.news.Telemetry)
	}
	if r.Track != nil {
		var previous backing.Status
		if c.track != nil {
			previous = *c.track
		}
		kept := r.Track.After(previous)
		shown := kept
		c.track, c.news.Track = &kept, &shown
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
	if c.take != nil && (c.take.length > 0 || !unheard) {
		c.take.add(r)
		c.news.Status.Recorded = c.take.length
	}
	if c.capture != nil {
		c.news.Status.Listened = c.capture.add(r)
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
		if c.news.Status.Learning == b.Target {
			c.news.Status.Learning = ""
		}
		c.settings.MIDI.Bind(*b)
		c.configure(true)
	}
	for _, change := range r.Changes {
		if change.ID != settings.Master && r.Edition != c.edition {
			continue // made to a sound that has since been replaced
		}
		c.remember(change)
		c.news.Changes = append(slices.DeleteFunc(c.news.Changes, func(old Change) bool { return old.ID == change.ID }), change)
		if change.ID == settings.Master {
			c.settingsChanged(true)
		}
	}
	for _, program := range r.Programs {
		if list := c.settings.MIDI.Programs; int(program) < len(list) {
			c.news.Program = list[program]
		} else {
			c.complain(fmt.Sprintf("program %d has no preset: the list has %d", program+1, len(list)))
		}
	}
}

func (c *Client) receiveState(now link.State, before Status) {
	s, was := &c.news.Status, c.stream
	c.stream = now.Stream
	s.API, s.Input, s.Output, s.Rate, s.Buffer, s.Latency = now.API, now.Input, now.Output, now.Rate, now.Buffer, now.Latency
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
		c.standIn = now.FellBack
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
	s := &c.news.Status
	s.Load, s.Guard, s.Demo, s.MIDIPorts = 0, 0, false, ""
	c.keys = held.Keys{}
	if !c.options.Unwatched {
		c.news.Telemetry = &Telemetry{InputLevel: silence, CompLevel: silence}
	}
	if c.take != nil {
		c.take.releaseKeys()
	}
}

// silence is a level in dBFS below every meter's scale.
const silence = -120

func keepPeaks(t, unseen *Telemetry) *Telemetry {
	if unseen != nil {
		t.InputPeak, t.InputClip = max(t.InputPeak, unseen.InputPeak), t.InputClip || unseen.InputClip
		t.OutputPeak = [2]float32{max(t.OutputPeak[0], unseen.OutputPeak[0]), max(t.OutputPeak[1], unseen.OutputPeak[1])}
		t.Limiting = max(t.Limiting, unseen.Limiting)
	}
	return t
}

func (c *Client) setState(state State, why string) {
	c.news.Status.State, c.news.Status.Reason = state, sentence(why)
}

func (c *Client) complain(text string) { c.notify(Notice{Text: text, Problem: true}) }

func (c *Client) notify(n Notice) {
	n.Text = sentence(n.Text)
	if !slices.Contains(c.news.Notices, n) && len(c.news.Notices) < maxNotices {
		c.news.Notices = append(c.news.Notices, n)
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
