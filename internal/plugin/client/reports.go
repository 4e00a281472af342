package client

import (
	"fmt"
	"time"

	"stringphone/internal/live"
	"stringphone/internal/plugin/protocol"
	"stringphone/internal/telemetry"
)

// HowToRoute tells the player how to give the plug-in a voice.
const HowToRoute = "No voice is routed here, so the keys pluck the strings. " +
	"In your DAW, connect a microphone or a vocal track to StringPhone's Voice input, or side chain."

// idleLimit is how long the host may run no block before the player is told.
const idleLimit = time.Second

// poll asks for news, with one question outstanding.
func (c *Client) poll() {
	for tick := time.Tick(pollPeriod); ; {
		select {
		case <-tick:
		case <-c.done:
			return
		}
		c.mu.Lock()
		if c.polledAt < 0 {
			c.polledAt = c.edits
			c.send(protocol.KindPoll, protocol.Bytes(&protocol.Poll{Listen: c.capture != nil}))
		}
		c.mu.Unlock()
	}
}

func (c *Client) receive() {
	defer close(c.done)
	for {
		kind, payload, err := c.conn.Receive()
		if err != nil {
			return
		}
		c.mu.Lock()
		before := c.update.Status
		news := c.take(kind, payload)
		if news || c.update.Status != before || c.update.Telemetry != nil {
			c.signal()
		}
		c.mu.Unlock()
	}
}

// take handles a message, and reports whether the sound has changed.
func (c *Client) take(kind protocol.Kind, payload []byte) (news bool) {
	switch kind {
	case protocol.KindSound:
		c.loaded, c.values = readSound(payload), nil
		return true
	case protocol.KindValues:
		values := &readSound(payload).Sound
		news = c.values == nil || *values != *c.values
		c.values, c.valuesAt, c.polledAt = values, c.polledAt, -1
	case protocol.KindProblem:
		c.stop(live.Restarting, fmt.Sprintf("There is no sound: %s.", payload))
	case protocol.KindStatus:
		var status protocol.Status
		samples := protocol.Take(payload, &status)
		c.takeStatus(&status)
		if c.capture != nil {
			c.update.Status.Listened = c.capture.add(samples)
		}
	}
	return news
}

func (c *Client) takeStatus(now *protocol.Status) {
	if !now.Fresh {
		if time.Since(c.lastBlock) > idleLimit {
			c.stop(live.NoDevice, "The host is not running StringPhone. Start its audio, and enable this track.")
		}
		return
	}
	s := &c.update.Status
	s.State, s.Reason, s.NoMic = live.Running, "", ""
	if now.NoVoice {
		s.NoMic = HowToRoute
	}
	s.Rate, s.Buffer, s.Latency = now.Rate, now.Frames, time.Duration(now.Latency)*time.Second/time.Duration(now.Rate)
	s.Load, s.Dropouts, s.MIDICount, s.MicSilent = now.Load, now.Late, now.MIDI, now.Silent
	if now.Telemetry != c.previous.Telemetry {
		c.update.Telemetry = now.Telemetry.WithPeaksOf(c.update.Telemetry)
	}
	c.previous, c.lastBlock = *now, time.Now()
}

// stop shows why there is no sound, and lets the meters fall.
func (c *Client) stop(state live.State, why string) {
	if c.update.Status.State == live.Running {
		c.update.Telemetry, c.previous = telemetry.Silence(), protocol.Status{}
	}
	c.update.Status.State, c.update.Status.Reason = state, why
}
