package backing

import (
	"slices"
	"testing"
	"time"
)

func TestStopFromTheAudioThreadSilencesTheTrackUntilPlay(t *testing.T) {
	r := newRig(t, saved(t, setOf(t, piece())), testRate)
	r.play(1)
	r.Stop()
	stopped := r.play(1)
	sounds := func(x float32) bool { return x != 0 }
	if stopped.Playing || stopped.Position > 1.05 || slices.ContainsFunc(r.left[testRate+testRate/40:], sounds) {
		t.Errorf("it plays on, at %.2f s", stopped.Position)
	}
	r.Stop()
	r.Do(Command{Op: Play})
	if again := r.play(1); !again.Playing || !slices.ContainsFunc(r.left[2*testRate:], sounds) {
		t.Error("a later Play was lost")
	}
}

func TestStopKeepsATrackThatIsBeingOpenedFromStarting(t *testing.T) {
	p := New(testRate)
	defer p.Close()
	p.Do(Command{Op: Open, Path: saved(t, setOf(t, piece()))})
	p.Stop()
	for p.Status().Overview == nil && p.Status().Problem == "" {
		time.Sleep(liveStep)
	}
	p.step()
	if status := p.Status(); status.Playing || status.Problem != "" {
		t.Errorf("playing is %v; %s", status.Playing, status.Problem)
	}
}
