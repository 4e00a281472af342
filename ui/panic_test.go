package ui

import (
	"strings"
	"testing"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
)

// actionLog is an instrument that keeps the actions that it is given.
type actionLog struct {
	instrument
	actions []command.Action
}

func (a *actionLog) Do(_ time.Time, c command.Command) { a.actions = append(a.actions, c.Action) }

func TestAClickUnmutesTheDryVoice(t *testing.T) {
	r := newRig(t)
	r.fake.next.Telemetry = &telemetry.Telemetry{DryMuted: true}
	r.wait(framePeriod)
	if text := r.advice().Text; !strings.Contains(text, "muted the dry voice") {
		t.Errorf("the advice is %q", text)
	}
	log := &actionLog{instrument: r.sound}
	r.sound = log
	r.click("Unmute")
	if len(log.actions) != 1 || log.actions[0] != command.Unmute {
		t.Errorf("the click sent %v", log.actions)
	}
}
