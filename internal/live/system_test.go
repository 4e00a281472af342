//go:build linux

package live_test

import (
	"net"
	"os"
	"strings"
	"testing"
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/live"
	"stringphone/internal/settings"
	"stringphone/internal/testrig/jacktest"
)

func TestTuningAndTheMPESettingOutliveARestartButOnlyMPEAReset(t *testing.T) {
	p := newPlayer(t, jacktest.Start(t), noMic, func(o *live.Options) {
		o.Settings.MIDI.MPE = settings.MPE{Zone: settings.LowerZone, Bend: 24}
	})
	p.reach(live.Running)
	// play holds A3 on a member channel, bent up by half its range.
	play := func(what string, hz float32) {
		t.Helper()
		p.press(0xE1, 0, 0x60, 0x91, 57, 100)
		p.until(what, func() bool {
			count := p.telemetry.NoteCount
			return count > 0 && p.telemetry.KeysDown[57] && max(p.telemetry.Notes[count-1].Frequency/hz,
				hz/p.telemetry.Notes[count-1].Frequency) < 1.001
		})
	}
	p.press(0xF0, 0x7F, 0x7F, 8, 2, 0, 1, 57, 45, 0, 0, 0xF7)
	play("a key that is tuned an octave down", 220)
	p.signalEngine(os.Kill)
	p.hear("trying again")
	p.reach(live.Running)
	play("the same after a restart", 220)
	p.press(0xF0, 0x7E, 0x7F, 9, 1, 0xF7)
	play("the key's own pitch after a reset", 440)
}

func TestActionsDriveTheTrack(t *testing.T) {
	rig := jacktest.Start(t)
	p := newPlayer(t, rig, noMic, func(o *live.Options) {
		o.Settings.MIDI.Bind(settings.Binding{Target: "track-play", Number: 80})
	})
	p.Track(backing.Command{Op: backing.Open, Path: rig.File(song(10))})
	p.until("the track", func() bool { return p.track.Playing })
	p.press(0xB0, 80, 127, 80, 0)
	p.until("the pedal to stop it", func() bool { return !p.track.Playing })
	p.Do(time.Now(), command.Do(command.TrackStart))
	p.until("it to start again", func() bool { return p.track.Playing })
	p.Do(time.Now(), command.GoTo("bridge"))
	p.until("a word on the missing section", func() bool { return strings.Contains(p.track.Problem, "bridge") })
	p.Do(time.Now(), command.Choose("1"))
	p.until("the song to be queued", func() bool { return p.track.Queued == 1 })
	p.Do(time.Now(), command.Do(command.TrackHalve))
	p.until("half the tempo", func() bool { return p.track.Overview.Set.Songs[0].Count == "half" })
}

func TestOSCFollowsItsSetting(t *testing.T) {
	taken, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address := taken.LocalAddr().String()
	p := newPlayer(t, jacktest.New(t), func(o *live.Options) { o.OSC = address })
	p.hear("another program")
	_ = taken.Close()
	p.until("the port", func() bool { return p.status.OSC == address })
	p.Configure(func(s *settings.Settings) { s.HowlGuard = false })
	if stored := p.Settings().OSC; stored != "" {
		t.Errorf("the option was stored, as %q", stored)
	}
	p.Configure(func(s *settings.Settings) { s.OSC = "" })
	p.until("the port to close", func() bool { return p.status.OSC == "" })
}
