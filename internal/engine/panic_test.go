package engine

import (
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
)

// constantTrack is a backing track that adds a constant until it is stopped.
type constantTrack struct{ level float32 }

func (s *constantTrack) Event(midiin.Message) bool { return false }

func (s *constantTrack) Stop() { s.level = 0 }

func (s *constantTrack) Transport() command.Transport { return command.Transport{} }

func (s *constantTrack) Mix(left, _ []float32) {
	for i := range left {
		left[i] += s.level
	}
}

func TestPanicStopsTheTrackAndMutesTheDryVoiceUntilAKeyOrUnmute(t *testing.T) {
	voice := sigtest.Sine(rate, 0.3, 300, 0.1)
	for name, resume := range map[string]command.Command{
		"a key": command.MIDI(midiin.NoteOn.On(0, 60, 100)), "Unmute": command.Do(command.Unmute),
	} {
		r := newRig(t, "init input.dry=1 exciter.mic=0 reverb.mix=0.3")
		r.SetTrack(&constantTrack{0.1})
		expect := func(when string, muted bool) {
			t.Helper()
			level := r.process(voice).Cut(0.05, 0.3).Level()
			var meters telemetry.Telemetry
			r.Observe(&meters)
			if muted && level > -90 || !muted && level < -30 || meters.DryMuted != muted {
				t.Errorf("%s: %.0f dBFS, and DryMuted is %v", when, level, meters.DryMuted)
			}
		}
		r.cc(0, ccAllSoundOff, 0)
		expect("after all sound off", false)
		r.do(command.Do(command.Panic))
		expect("after a panic", true)
		r.cc(0, ccModWheel, 90).load(t, preset(t, "beatbox-wires input.dry=1"))
		expect("after a change of preset", true)
		r.do(resume)
		expect("after "+name, false)
	}
}
