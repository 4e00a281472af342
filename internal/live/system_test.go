//go:build linux

package live_test

import (
	"os"
	"testing"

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
