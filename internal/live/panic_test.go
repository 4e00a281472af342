//go:build linux

package live_test

import (
	"testing"
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/testrig/jacktest"
	"stringphone/midiin"
)

func TestPanicStopsTheTrackMutesTheDryVoiceAndSaysSo(t *testing.T) {
	rig := jacktest.Start(t)
	p := newPlayer(t, rig)
	p.set("input.dry", 1)
	p.Track(backing.Command{Op: backing.Open, Path: rig.File(song(5))})
	p.until("the track", func() bool { return p.track.Playing && p.sounding() })
	p.Do(time.Now(), command.Do(command.Panic))
	p.hear("Panic has stopped the backing track, and muted the dry voice until the next key.")
	p.until("silence", func() bool { return !p.track.Playing && p.telemetry.DryMuted && !p.sounding() })
	p.send(midiin.NoteOn.On(0, 57, 100))
	p.until("the dry voice", func() bool { return !p.telemetry.DryMuted })
	if p.track.Playing {
		t.Error("the key started the track again")
	}
}
