package backing

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/testrig/musictest"
	"stringphone/midiin"
)

// sample returns a recording of so many bars of 2 s.
func sample(t *testing.T, phrase string, bars int) setfile.Recording {
	stereo := musictest.Piece{Rate: testRate, BPM: 120, Beats: 4, Form: phrase}.Stereo()[:2*2*bars*testRate]
	return setfile.Recording{File: musictest.Write(t, "sample.wav", testRate, stereo)}
}

// gig returns a set of three songs, of which the last is Encore, with a holding loop that lasts two bars.
func gig(t *testing.T) (set setfile.Set, first, encore musictest.Piece) {
	set, first, encore = list(t)
	encore.Form = "EE"
	set.Songs = append(set.Songs, set.Songs[1])
	set.Songs[2].File = encore.File(t, "Encore.wav")
	set.Hold = setfile.Hold{Recording: sample(t, "F", 1), Bars: 2}
	return set, first, encore
}

func TestChosenSongStartsOnABarLineOfTheHoldingLoop(t *testing.T) {
	set, first, encore := gig(t)
	set.Cues = []setfile.Cue{{Trigger: setfile.Trigger{Number: 36}, Action: setfile.Choose, Song: set.Songs[2].File}}
	named := func(name string) Command { return Command{Op: Cue, Action: setfile.Choose, Path: name} }
	for way, choose := range map[string]func(*rig){
		"index":  func(r *rig) { r.Do(Command{Op: Select, Song: 2}) },
		"title":  func(r *rig) { r.Do(named("ENCORE")) },
		"number": func(r *rig) { r.Do(named("3")) },
		"key":    func(r *rig) { r.Event(midiin.NoteOn.On(0, 36, 100)) },
		"second thoughts": func(r *rig) {
			r.Do(named("2"))
			r.Do(named("3"))
		},
	} {
		t.Run(way, func(t *testing.T) {
			r := newRig(t, saved(t, set), testRate)
			r.play(1)
			choose(r)
			if s := r.play(0.1); s.Queued != 3 || s.Goal != "Encore" || math.Abs(r.now()+s.Arrival-first.At(3)) > 1e-6 {
				t.Errorf("song %d is queued, and it promises %q in %g s", s.Queued, s.Goal, s.Arrival)
			}
			if s := r.play(first.At(3)); s.Queued != 0 || s.Overview.Song != 2 {
				t.Errorf("song %d plays, and %d is queued", s.Overview.Song+1, s.Queued)
			}
			r.wantSound(1.5, set.Songs[0].File, 1.5)
			r.wantSound(first.At(1), set.Hold.File, 0)
			r.wantSound(first.At(3), set.Songs[2].File, encore.At(0))
		})
	}
}

func TestChoiceLeavesAHoldingLoopThatWaits(t *testing.T) {
	set, first, encore := gig(t)
	set.Hold.Bars = 0
	r := newRig(t, saved(t, set), testRate)
	r.Do(Command{Op: Select, Song: 1})
	if s := r.play(first.At(20) + 1); !s.Holding || s.QueuedTitle() != "first" {
		t.Fatalf("holding %v, for %q", s.Holding, s.QueuedTitle())
	}
	r.Do(Command{Op: Select, Song: 2})
	r.play(2)
	r.wantSound(first.At(21), set.Songs[2].File, encore.At(0))
}

func TestChoiceThatIsCalledOffOrFailsLeavesTheSongPlaying(t *testing.T) {
	set, first, _ := gig(t)
	set.Songs[1].File = filepath.Join(t.TempDir(), "gone.mp3")
	r := newRig(t, saved(t, set), testRate)
	r.play(1)
	r.Do(Command{Op: Select, Song: 1})
	for _, name := range []string{"0", "4", "-9223372036854775808", "nothing"} {
		r.Do(Command{Op: Cue, Action: setfile.Choose, Path: name})
	}
	s := r.play(2)
	if s.Queued != 0 || !strings.Contains(s.Problem, "gone.mp3") || !strings.Contains(s.Problem, `no song "4"`) {
		t.Errorf("song %d is queued; %s", s.Queued, s.Problem)
	}
	r.wantSound(first.At(1), set.Songs[0].File, first.At(1))

	r.Do(Command{Op: Select, Song: 2})
	r.play(2)
	r.Do(Command{Op: Select, Song: 0})
	r.play(6)
	r.wantSound(first.At(2), set.Hold.File, 0)
	r.wantSound(first.At(3), set.Songs[0].File, first.At(2))
	r.wantSound(first.At(5), set.Songs[0].File, first.At(4))
}

func TestChoiceSurvivesEditsAndARestart(t *testing.T) {
	set, _, _ := gig(t)
	r := newRig(t, saved(t, set), testRate)
	r.Do(Command{Op: Select, Song: 2})
	edited := set.Clone()
	slices.Reverse(edited.Songs)
	for _, c := range []Command{{Op: Edit, Set: &edited}, {Op: Cue, Action: setfile.Double}, {}} {
		if c.Op == 0 {
			c = throughGob(t, r.Status().Resume())
		}
		r.Do(c)
		if s := r.play(0.1); s.QueuedTitle() != "Encore" || s.Goal != "Encore" {
			t.Errorf("after operation %d it has queued %q, and is bound for %q", c.Op, s.QueuedTitle(), s.Goal)
		}
	}
}

func TestTransitionPlaysOnlyBetweenItsPair(t *testing.T) {
	set, first, encore := gig(t)
	fill := sample(t, "C", 3)
	fill.BPM = 120
	set.Join(setfile.Transition{Recording: fill, From: set.Songs[0].File, To: set.Songs[2].File})
	lost := setfile.Recording{File: filepath.Join(t.TempDir(), "gone.wav")}
	set.Join(setfile.Transition{Recording: lost, From: set.Songs[1].File, To: set.Songs[2].File})
	start := func(from, to int) *rig {
		r := newRig(t, saved(t, set), testRate)
		r.Do(Command{Op: Restore, Set: &set, Song: from, On: true})
		r.play(0.03 + 1)
		r.Do(Command{Op: Select, Song: to})
		return r
	}

	r := start(0, 2)
	delay := r.now() - r.Status().Position
	for _, wait := range []float64{0, 7} {
		if s := r.play(wait); s.Goal != "Encore" || math.Abs(r.now()+s.Arrival-delay-first.At(6)) > 1e-6 {
			t.Errorf("at %g s it promises %q in %g s", r.now(), s.Goal, s.Arrival)
		}
	}
	r.play(6)
	r.wantSound(delay+first.At(3), fill.File, 0)
	r.wantSound(delay+first.At(5), fill.File, 4)
	r.wantSound(delay+first.At(6), set.Songs[2].File, encore.At(0))

	r = start(0, 2)
	r.play(6)
	r.cue(setfile.Hurry, "")
	r.play(2)
	r.wantSound(delay+first.At(4), set.Songs[2].File, encore.At(0))

	r = start(0, 1)
	r.play(6)
	r.wantSound(delay+first.At(3), set.Songs[1].File, encore.At(0))

	r = start(1, 2)
	if s := r.play(7); !strings.Contains(s.Problem, "gone.wav") {
		t.Errorf("the problem is %q", s.Problem)
	}
	r.wantSound(delay+encore.At(1)+4, set.Songs[2].File, encore.At(0))
}

func TestRecountChangesTheBarsAndNotTheSound(t *testing.T) {
	path := piece().File(t, "song.wav")
	r := newRig(t, path, testRate)
	for _, step := range []struct {
		action setfile.Action
		bpm    float64
	}{{setfile.Halve, 60}, {setfile.Double, 120}, {setfile.Double, 240}} {
		r.play(0.2)
		o := r.cue(step.action, "").Overview
		if math.Abs(o.BPM-step.bpm) > 0.02 || o.Beats != 4 || math.Abs(o.Bars[1]-o.Bars[0]-240/step.bpm) > 0.01 {
			t.Errorf("%s gave %g BPM, %d beats, and the bar lines %v", step.action, o.BPM, o.Beats, o.Bars[:2])
		}
	}
	r.play(0.2)
	for i, x := range leftOf(t, path)[:len(r.left)] {
		if math.Abs(float64(x-r.left[i])) > 1e-4 {
			t.Fatalf("at frame %d it plays %g, and the song has %g", i, r.left[i], x)
		}
	}
}

func TestSetThatIsOpenedStoppedStaysSoThroughARestart(t *testing.T) {
	set, _, _ := gig(t)
	old := newPlayer(testRate, false)
	defer old.Close()
	old.planner.do(Command{Op: Restore, Path: saved(t, set), Song: 2, Level: -9})
	r := newRig(t, set.Songs[0].File, testRate)
	r.Do(throughGob(t, old.Status()).Resume())
	if s := r.play(1); s.Playing || s.Overview.Song != 2 || s.Level != -9 || slices.Max(r.left) != 0 {
		t.Errorf("playing %v, song %d, at %g dB", s.Playing, s.Overview.Song+1, s.Level)
	}
}
