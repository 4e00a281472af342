//go:build linux

package live_test

import (
	"testing"

	"stringphone/internal/live"
	"stringphone/internal/owner"
	"stringphone/internal/testrig/jacktest"
	"stringphone/internal/testrig/sigtest"
)

// The output is wired to the microphone, which it reaches one period later.
func TestAHowlThroughTheServerDiesAwayOnlyWithTheGuard(t *testing.T) {
	for name, guard := range map[string]bool{"without": false, "with": true} {
		t.Run(name, func(t *testing.T) {
			rig := jacktest.Start(t)
			p := newPlayer(t, rig, func(o *live.Options) {
				o.Sound, o.Settings.HowlGuard = owner.New(factory(t, "stringphone")), guard
			})
			p.reach(live.Running)
			out, err := rig.Command("jack_connect", jacktest.Left, jacktest.Microphone).CombinedOutput()
			if err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			p.press(0x90, 57, 100, 61, 100, 64, 100)
			voice := rig.Sing(jacktest.Microphone, sigtest.Vowel(jacktest.Rate, 1, 196, sigtest.Ah, -22).X)
			p.until("sound", p.sounding)
			sung := jacktest.Level(rig.Record(jacktest.Left, 2))
			_ = jacktest.Stop(voice)
			if sung < -25 {
				t.Errorf("the note sounds at only %.0f dBFS", sung)
			}
			if guard {
				p.until("the howl to end", func() bool { return !p.sounding() })
			} else if left := jacktest.Level(rig.Record(jacktest.Left, 3)[2*jacktest.Rate:]); left < sung-6 {
				t.Errorf("it falls to %.0f dBFS without the guard, so this proves nothing", left)
			}
		})
	}
}
