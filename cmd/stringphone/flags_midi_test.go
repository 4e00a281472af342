package main

import (
	"math"
	"strings"
	"testing"

	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
)

func TestRenderTakesResetsTuningsChannelsAndMPE(t *testing.T) {
	workspace(t, nil)
	sysEx := midiin.Event{Message: midiin.Message{Status: midiin.SysEx}}
	succeed(t, midiin.WriteSequence("song.mid", []midiin.Event{
		{Message: midiin.ControlChange.On(1, 7, 0)}, sysEx, sysEx,
		{Message: midiin.PitchBend.On(1, 0, 0x60)}, {Message: midiin.NoteOn.On(1, 57, 100)},
		{Message: midiin.NoteOn.On(9, 38, 127)}, {Time: 0.5, Message: midiin.NoteOff.On(1, 57, 0)},
	}, [][]byte{{0x7E, 0x7F, 9, 1}, {0x7F, 0x7F, 8, 2, 0, 1, 57, 57, 64, 0}}))
	const song = "--preset init --set exciter.pluck=1 --tail 0 --midi song.mid "
	for flags, want := range map[string]float64{"": 58.5, "--mpe lower": 81.5, "--mpe upper --mpe-bend 12": 63.5} {
		out := rendered(t, song+"--midi-channel 1-9,11-16 "+flags)
		if cents := out.Cut(0.05, 0.5).Cents(sigtest.Hz(want)); !(math.Abs(cents) < 1) {
			t.Errorf("with %q it is %g cents from key %g", flags, cents, want)
		}
	}
	for flags, want := range map[string]string{
		"": "channel 10", "--midi-channel all": "", "--mpe lower": "", "--midi-channel 3": "leaves out every note",
		"--midi-channel 2-1": "a list such as", "--mpe on": "use one of", "--mpe-bend 24": "needs --mpe",
	} {
		_, _, said := invoke(t.Context(), "render -o out.wav "+song+flags)
		if !strings.Contains(said, want) || (said == "") != (want == "") {
			t.Errorf("with %q it says %q, want %q", flags, said, want)
		}
	}
}
