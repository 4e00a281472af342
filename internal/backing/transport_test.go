package backing

import (
	"math"
	"testing"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/command"
)

func TestTheTransportKeepsTheBarThroughJumps(t *testing.T) {
	p := piece()
	r := newRig(t, saved(t, setOf(t, p, marked(p, "verse", 0, 4))), 12000)
	r.cue(setfile.GoTo, "verse")
	for r.now() < 20 {
		got, played := r.Transport(), (r.now()-p.Offset)*p.BPM/60
		if !got.Playing || math.Abs(got.Tempo-p.BPM) > 0.01 || math.Abs(math.Remainder(got.Beat-played, 4)) > 0.002 {
			t.Fatalf("after %.3f beats the transport is %+v", played, got)
		}
		r.play(0.13)
	}
	if beat := r.Transport().Beat; beat > 16 {
		t.Errorf("it is at beat %g, so it took no jump", beat)
	}
	r.Do(Command{Op: Eject})
	if got := r.Transport(); got != (command.Transport{}) {
		t.Errorf("with no song the transport is %+v", got)
	}
}
