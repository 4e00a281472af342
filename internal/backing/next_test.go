package backing

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/testrig/musictest"
	"stringphone/midiin"
)

func TestGateSwapsWhileItsConditionHolds(t *testing.T) {
	p, other := piece(), piece()
	other.Form = "DEDEFD"
	mix := other.File(t, "other.wav")
	notes := func(r *rig, on bool) {
		for range 20 {
			r.play(0.1)
			if on {
				r.Event(midiin.NoteOn.On(0, 60, 90))
			}
		}
	}
	onWheel := setfile.Gate{Swap: "Bridge", When: setfile.Controller, Controller: 1, Threshold: 63}
	for name, c := range map[string]struct {
		gate setfile.Gate
		set  func(r *rig, on bool)
	}{
		"controller": {onWheel, func(r *rig, on bool) {
			if on {
				r.control(1, 64)
			} else {
				r.control(1, 0)
			}
		}},
		"loudness": {setfile.Gate{Swap: "Bridge", When: setfile.Loudness, Threshold: -18}, func(r *rig, on bool) {
			r.instrument = 0
			if on {
				r.instrument = 0.25
			}
		}},
		"activity":  {setfile.Gate{Swap: "Bridge", When: setfile.Activity, Threshold: 0.6}, notes},
		"recording": {setfile.Gate{Other: setfile.Recording{File: mix}, When: setfile.Activity, Threshold: 0.6}, notes},
	} {
		t.Run(name, func(t *testing.T) {
			set := setOf(t, p, marked(p, "Verse", 0, 4), marked(p, "Bridge", 16, 20))
			c.gate.Section, c.gate.Start = "Verse", setfile.NoStart
			set.Songs[0].Gates = []setfile.Gate{c.gate}
			r, song := newRig(t, saved(t, set), testRate), set.Songs[0].File
			r.play(p.At(6))
			c.set(r, true)
			if s := r.play(p.At(8) + 1 - r.now()); s.Swapped == "" || s.Section != "Verse" {
				t.Errorf("in %q it has swapped in %q", s.Section, s.Swapped)
			}
			c.set(r, false)
			r.play(p.At(13) - r.now())
			r.wantSound(p.At(4), song, p.At(0))
			r.wantSound(p.At(12), song, p.At(0))
			if name == "recording" {
				r.wantSound(p.At(8), mix, p.At(0))
			} else {
				r.wantSound(p.At(8), song, p.At(16))
			}
		})
	}
}

// list returns a set of two songs of 8 bars.
func list(t *testing.T) (set setfile.Set, first, second musictest.Piece) {
	first, second = piece(), musictest.Piece{Rate: testRate, BPM: 100, Beats: 3, Offset: 0.5, Form: "DD"}
	first.Form = "AA"
	set = setOf(t, first)
	set.Songs = append(set.Songs, setOf(t, second).Songs...)
	return set, first, second
}

func TestSongsJoinOnBarLinesThroughTheHoldingLoop(t *testing.T) {
	set, first, second := list(t)
	drums := musictest.Piece{Rate: testRate, BPM: 120, Beats: 4, Form: "F"}.Stereo()[:2*4*testRate]
	drumsFile := musictest.Write(t, "drums.wav", testRate, drums)
	set.Hold = setfile.Hold{Recording: setfile.Recording{File: drumsFile}, Bars: 3}
	set.Songs = slices.Insert(set.Songs, 1, setfile.NewSong(filepath.Join(t.TempDir(), "gone.mp3")))
	r := newRig(t, saved(t, set), testRate)
	s := r.play(1)
	if s.Goal != "first" || math.Abs(1+s.Arrival-first.At(11)) > 1e-6 || !strings.Contains(s.Problem, "gone.mp3") {
		t.Errorf("it promises %q in %g s; %s", s.Goal, s.Arrival, s.Problem)
	}
	r.play(first.At(12))
	r.wantSound(first.At(8), set.Hold.File, 0)
	r.wantSound(first.At(10), set.Hold.File, 0)
	r.wantSound(first.At(11), set.Songs[2].File, second.At(0))

	r.cue(setfile.Stay, "")
	r.cue(setfile.Next, "")
	if s := r.play(61); !s.Holding || !s.Held || s.Overview.Song != 2 {
		t.Fatalf("it has not held: song %d at %g s", s.Overview.Song, s.Position)
	}
	at := r.now() + r.cue(setfile.Leave, "").Arrival
	if s := r.play(3); s.Held || s.Overview.Song != 0 {
		t.Fatalf("it has not come round: song %d, held %v", s.Overview.Song, s.Held)
	}
	r.wantSound(at, set.Songs[0].File, first.At(0))
}

func TestSongLendsItsLastBarsAsTheHoldingLoop(t *testing.T) {
	set, first, second := list(t)
	set.Hold.Bars = 6
	r := newRig(t, saved(t, set), testRate)
	if s := r.play(first.At(9)); !s.Holding || s.Position < first.At(4) {
		t.Errorf("it is at %g s, holding %v", s.Position, s.Holding)
	}
	r.play(3)
	r.wantSound(first.At(10), set.Songs[1].File, second.At(0))
}

func TestBadInputIsExplained(t *testing.T) {
	p := piece()
	table := filepath.Join(t.TempDir(), "jumps.csv")
	if err := os.WriteFile(table, []byte("from;to\n9000000;0\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	noise := musictest.Write(t, "blip.wav", testRate, p.Stereo()[:6*testRate])
	good := setOf(t, p)
	late := []setfile.Section{{Name: "Late", Start: 900, End: 999}}
	for want, spoil := range map[string]func(*setfile.Song){
		"has changed since":       func(s *setfile.Song) { s.Checksum = "00000000" },
		"past the song's end":     func(s *setfile.Song) { s.Table = table },
		`"Late" starts at 900 s`:  func(s *setfile.Song) { s.Sections = late },
		"will loop by plain cuts": func(s *setfile.Song) { *s = setfile.NewSong(noise) },
	} {
		set := good.Clone()
		spoil(&set.Songs[0])
		r := newRig(t, saved(t, set), testRate)
		if s := r.play(70); !s.Playing || !strings.Contains(s.Problem, want) || slices.Max(r.left[68*testRate:]) < 0.1 {
			t.Errorf("playing %v, with the problem %q; want %q", s.Playing, s.Problem, want)
		}
	}
	missing := filepath.Join(t.TempDir(), "gone.mp3")
	_, err := Offline(missing, testRate, 0)
	if err == nil || strings.Count(err.Error(), "gone.mp3") != 1 || Check(missing) == nil {
		t.Errorf("a missing song gave %v", err)
	}
	r := newRig(t, good.Songs[0].File, testRate)
	r.Do(Command{Op: Open, Path: missing})
	if s := r.play(1); !s.Playing || s.Overview == nil || !strings.Contains(s.Problem, "gone.mp3") {
		t.Errorf("after opening a missing song: playing %v; %s", s.Playing, s.Problem)
	}
}

func TestNextLeavesTheHoldingLoopEvenAfterACueBack(t *testing.T) {
	back := setfile.Cue{Action: setfile.GoTo, Section: "A"}
	l := segment{mode: inHold}.withCue(back).withCue(setfile.Cue{Action: setfile.Next})
	if !l.leaving || l.goal != "" || l.toNextSong {
		t.Errorf("leaving %v, goal %q, onward %v", l.leaving, l.goal, l.toNextSong)
	}
}

func TestNoOrderOfCommandsBreaksThePlan(t *testing.T) {
	two, p, _ := list(t)
	two.Songs[0].Sections = []setfile.Section{marked(p, "A", 0, 6), marked(p, "B", 2, 3), marked(p, "C", 6, 8)}
	two.Songs[0].Sections[2].Once = true
	two.Songs[0].Gates = []setfile.Gate{
		{Section: "A", Swap: "C", Start: setfile.NoStart, When: setfile.Controller, Controller: 1, Threshold: 63},
		{Section: "B", Other: two.Songs[1].Recording, Start: 3, When: setfile.Controller, Controller: 1, Threshold: 20},
	}
	one, held, own := two.Clone(), two.Clone(), two.Clone()
	one.Songs, held.Hold.Recording, own.Songs[0].Hold = one.Songs[:1], two.Songs[1].Recording, "B"
	fill := setfile.Transition{Recording: sample(t, "F", 2), From: two.Songs[0].File, To: two.Songs[1].File}
	held.Join(fill)
	own.Join(fill)
	r := newRig(t, saved(t, two), testRate)
	ops := []Op{Cue, Cue, Cue, Cue, Play, Stop, Seek, Select, Select, Edit}
	left, right := make([]float32, 5*testRate), make([]float32, 5*testRate)
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			r.Do(Command{
				Op:      rapid.SampledFrom(ops).Draw(t, "op"),
				Action:  rapid.SampledFrom(append(setfile.Actions()[:6], setfile.GoTo)).Draw(t, "action"),
				Section: rapid.SampledFrom([]string{"A", "B", "C", "D"}).Draw(t, "section"),
				Seconds: rapid.Float64Range(-1, 20).Draw(t, "seconds"), Song: rapid.IntRange(-1, 2).Draw(t, "song"),
				Set: rapid.SampledFrom([]*setfile.Set{&one, &two, &held, &own}).Draw(t, "set"),
			})
			r.control(1, rapid.ByteRange(0, 127).Draw(t, "wheel"))
			n := rapid.SampledFrom([]int{0, 100, 3000, len(left)}).Draw(t, "frames")
			clear(left)
			r.Mix(left[:n], right[:n])
			s, segments := r.Status(), r.planner.segments
			inside := s.Position >= 0 && s.Position < s.Overview.Length+1
			if !inside || len(segments) >= maxSegments || !(slices.Max(left) < 1.5) {
				t.Fatalf("at %g s with %d segments, peak %g", s.Position, len(segments), slices.Max(left))
			}
			for i, l := range segments[1:] {
				if l.at < segments[i].at-1e-6 {
					t.Fatalf("the plan runs backwards, from %+v to %+v", segments[i], l)
				}
			}
		}
	})
}

func TestOpeningASetAgainReadsItsHoldingLoopAfresh(t *testing.T) {
	set, first, _ := list(t)
	drums := func(form string) string {
		bars := musictest.Piece{Rate: testRate, BPM: 120, Beats: 4, Form: form}.Stereo()[:2*4*testRate]
		return musictest.Write(t, "drums.wav", testRate, bars)
	}
	set.Hold.File = drums("F")
	path := saved(t, set)
	r := newRig(t, path, testRate)
	if err := os.Rename(drums("E"), set.Hold.File); err != nil {
		t.Fatal(err)
	}
	r.Do(Command{Op: Stop})
	r.Do(Command{Op: Open, Path: path})
	r.play(first.At(9))
	r.wantSound(first.At(8), set.Hold.File, 0)
}
