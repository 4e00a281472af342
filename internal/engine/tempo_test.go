package engine

import (
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/midiin"
)

func (r *rig) expectTempo(t *testing.T, what string, wantBPM, wantBeat float64) {
	t.Helper()
	bpm, beat := r.Tempo()
	near(t, bpm, wantBPM, 1e-6, "%s: BPM", what)
	near(t, beat, wantBeat, 1e-6, "%s: beat", what)
}

func TestATransportOverridesTheTempoThatIsSet(t *testing.T) {
	r := newRig(t, "init tempo=90")
	r.run(2)
	r.expectTempo(t, "as set", 90, 3)
	r.set("tempo", 60).run(1)
	r.expectTempo(t, "changed", 60, 4)
	r.do(command.SetTransport(command.Transport{Tempo: 150, Beat: 16, Playing: true})).set("tempo", 30).run(2)
	r.expectTempo(t, "under a transport", 150, 21)
	r.do(command.SetTransport(command.Transport{Tempo: 180})).run(1)
	r.expectTempo(t, "under a stopped transport", 180, 24)
	r.do(command.SetTransport(command.Transport{})).run(2)
	r.expectTempo(t, "after the transport has gone", 30, 25)
}

func TestTapsSetTheTempoAndTheBeat(t *testing.T) {
	r := newRig(t, "init")
	// One stray tap, a pause, and then four uneven ones, of which one bounces.
	for _, seconds := range []float64{0, 4, 4.625, 4.6875, 5.1875, 5.875} {
		r.at(int(seconds*rate), command.Do(command.TapTempo))
	}
	r.run(6.5)
	r.expectTempo(t, "one beat after the last tap", 96, 12)
	r.set("tempo", 60).run(1)
	r.expectTempo(t, "set again", 60, 13)
}

// steadyTrack is a silent backing track with a transport.
type steadyTrack struct{ transport command.Transport }

func (*steadyTrack) Event(midiin.Message) bool      { return false }
func (*steadyTrack) Stop()                          {}
func (s *steadyTrack) Transport() command.Transport { return s.transport }
func (s *steadyTrack) Mix(left, _ []float32) {
	s.transport.Beat += float64(len(left)) / rate * s.transport.Tempo / 60
}

func TestATrackThatPlaysOverridesATempoThatIsOnlyGiven(t *testing.T) {
	r, track := newRig(t, "init"), &steadyTrack{command.Transport{Tempo: 90, Beat: 8, Playing: true}}
	r.SetTrack(track)
	r.do(command.SetTransport(command.Transport{Tempo: 60})).run(2)
	r.expectTempo(t, "under the track", 90, 11)
	r.do(command.SetTransport(command.Transport{Tempo: 60, Playing: true})).run(2)
	r.expectTempo(t, "under a host that plays", 60, 2)
	track.transport = command.Transport{}
	r.do(command.SetTransport(command.Transport{})).run(1)
	r.expectTempo(t, "after both have stopped", 120, 4)
}

func TestTheTempoIsReportedWithItsSource(t *testing.T) {
	r, track := newRig(t, "init tempo=90"), &steadyTrack{}
	r.SetTrack(track)
	tap := command.Do(command.TapTempo)
	for _, step := range []struct {
		do   func()
		bpm  float32
		from telemetry.TempoSource
	}{
		{func() {}, 90, telemetry.FromPreset},
		{func() { r.do(tap).at(rate/2, tap) }, 120, telemetry.FromTaps},
		{func() { track.transport = command.Transport{Tempo: 70, Playing: true} }, 70, telemetry.FromTrack},
		{func() { track.transport = command.Transport{} }, 120, telemetry.FromTaps},
		{func() { r.set("tempo", 60) }, 60, telemetry.FromPreset},
		{func() { r.do(command.SetTransport(command.Transport{Tempo: 150})) }, 150, telemetry.FromHost},
	} {
		step.do()
		r.run(0.6)
		var got telemetry.Telemetry
		r.Observe(&got)
		if got.Tempo != step.bpm || got.TempoFrom != step.from {
			t.Errorf("%g BPM from source %d, want %g from %d", got.Tempo, got.TempoFrom, step.bpm, step.from)
		}
	}
}
