package backing

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/testrig/musictest"
	"stringphone/midiin"
)

func TestCueArrivesWhenPromisedOnItsExactFrame(t *testing.T) {
	p := piece()
	set := setOf(t, p, marked(p, "Verse", 0, 12), marked(p, "Bridge", 16, 20))
	for _, wait := range []float64{0.3, 3.22, 7.9, 31} {
		r := newRig(t, saved(t, set), testRate)
		from := r.play(wait).Position
		promise := r.cue(setfile.GoTo, "bridge")
		if promise.Goal != "bridge" || promise.Cut || promise.Arrival > p.At(16)-from+1e-6 {
			t.Fatalf("from %g s it promised %q in %g s, cut %v", from, promise.Goal, promise.Arrival, promise.Cut)
		}
		if wait < 8 && (len(promise.Route) == 0 || promise.Arrival > p.At(8)-from+1e-6) {
			t.Errorf("from %g s it passed up the short cut: %v, %g s", from, promise.Route, promise.Arrival)
		}
		r.Do(Command{Op: Edit, Set: &set}) // planning afresh must not break the promise
		if s := r.play(promise.Arrival - 0.01); s.Section == "Bridge" || math.Abs(s.Arrival-0.01) > 1e-3 {
			t.Errorf("10 ms before its time it is in %q, with %g s to go", s.Section, s.Arrival)
		}
		if s := r.play(1); s.Section != "Bridge" || s.Goal != "" {
			t.Errorf("after its time it is in %q, bound for %q", s.Section, s.Goal)
		}
		r.wantSound(wait+promise.Arrival, set.Songs[0].File, p.At(16))
	}
}

func TestSectionLoopsByVariedJumpsUntilLeft(t *testing.T) {
	p := piece()
	p.Form = "AAAABC"
	r := newRig(t, saved(t, setOf(t, p, marked(p, "Verse", 0, 16), marked(p, "Bridge", 16, 20))), testRate)
	seen := map[Jump]bool{}
	for range 300 {
		s := r.play(1)
		seen[s.Route[0]] = true
		if s.Section != "Verse" {
			t.Fatalf("it strayed to %g s", s.Position)
		}
	}
	if len(seen) < 6 {
		t.Errorf("it took only %v", seen)
	}
	r.cue(setfile.Leave, "")
	r.until(33, func(s Status) bool { return s.Section == "Bridge" })
	r.cue(setfile.Leave, "")
	if s := r.until(18, func(s Status) bool { return !s.Playing && s.Position == 0 }); s.Problem != "" {
		t.Error(s.Problem)
	}
}

func TestSectionWithNoWayOutIsLeftByACutOnTheBarLine(t *testing.T) {
	p := piece()
	p.Form = "AABCDE"
	set := setOf(t, p, marked(p, "Verse", 0, 8), marked(p, "Coda", 20, 24))
	set.Songs[0].Strictness = 1
	r := newRig(t, saved(t, set), testRate)
	r.Do(Command{Op: Seek, Seconds: p.At(21)})
	from := r.play(0.7).Position
	s := r.cue(setfile.GoTo, "Verse")
	if !s.Cut || math.Abs(from+s.Arrival-p.At(22)) > 1e-3 {
		t.Fatalf("from %g s it arrives in %g s, cut %v", from, s.Arrival, s.Cut)
	}
	r.play(3)
	r.wantSound(0.7+s.Arrival, set.Songs[0].File, p.At(0))
}

func TestNoSeamClicks(t *testing.T) {
	// Off the true grid, every seam falls in the middle of a note.
	p := musictest.Piece{Rate: 22050, BPM: 121.7, Beats: 4, Form: "ABAC", Soft: true}
	set := setOf(t, p, marked(p, "One", 0, 3), marked(p, "Two", 13, 15))
	set.Songs[0].Offset = 0.2
	source := leftOf(t, set.Songs[0].File)
	if cut := clickSize(slices.Concat(source[:50000], source[300000:])); cut < 10*clickSize(source) {
		t.Fatalf("a bare cut measures %g, and the music %g", cut, clickSize(source))
	}
	for _, rate := range []int{22050, 48000} {
		r := newRig(t, saved(t, set), rate)
		for _, c := range []Command{
			{Op: Cue, Action: setfile.GoTo, Section: "Two"}, {Op: Cue, Action: setfile.Hurry}, {Op: Stop}, {Op: Play},
			{Op: Level, Level: -20}, {Op: Level}, {Op: Seek, Seconds: 3.3},
			{Op: Cue, Action: setfile.Restart}, {Op: Eject},
		} {
			r.play(6.37)
			r.Do(c)
		}
		r.play(1)
		if got, limit := clickSize(r.left), 1.5*clickSize(source); got > limit {
			t.Errorf("at %d Hz the roughest moment measures %g, over %g", rate, got, limit)
		}
	}
}

func TestFadeKeepsTheLevel(t *testing.T) {
	// Each bar is a tone: the same at both ends of one seam, unrelated at the other.
	for _, otherHz := range []float64{1000, 1730} {
		stereo := make([]float32, 2*12*testRate)
		for i := range stereo {
			hz := 1000.0
			if i < len(stereo)/2 {
				hz = otherHz
			}
			stereo[i] = float32(0.5 * math.Sin(2*math.Pi*hz*float64(i/2)/testRate))
		}
		r := newRig(t, musictest.Write(t, "tones.wav", testRate, stereo), testRate)
		r.play(1)
		r.Do(Command{Op: Seek, Seconds: 8})
		r.play(1)
		power := 0.0
		for _, x := range r.left[testRate+80:][:80] {
			power += float64(x*x) / 80
		}
		if dB := 10 * math.Log10(power/0.125); math.Abs(dB) > 0.5 {
			t.Errorf("from %g Hz the middle of the fade is at %.2f dB", otherHz, dB)
		}
	}
}

func TestBeatHasNotDriftedAfterAHundredJumps(t *testing.T) {
	// The tempo is found, not given, and neither rate divides a bar.
	p := musictest.Piece{Rate: 11025, BPM: 131.3, Beats: 4, Offset: 0.1, Form: "AAAAAA", Clicks: true}
	r := newRig(t, p.File(t, "song.wav"), 12000)
	var next Jump
	for jumps := -1; jumps < 100; {
		s := r.play(0.5)
		if s.Route[0] != next {
			next, jumps = s.Route[0], jumps+1
		}
	}
	r.play(1)
	beat, worst := 60/p.BPM, 0.0
	for at := p.Offset + musictest.PulseLength/2; at < r.now()-beat; at += beat {
		first := int((at - 0.05) * float64(r.rate))
		pulse := r.right[first:][:r.rate/10]
		peak := slices.Max(pulse)
		if peak < 0.3 {
			t.Fatalf("the beat at %.2f s is missing", at)
		}
		worst = max(worst, math.Abs(float64(first+slices.Index(pulse, peak))/float64(r.rate)-at))
	}
	t.Logf("%.2f ms in %.0f s", 1000*worst, r.now())
	if worst > 0.005 {
		t.Errorf("the beat drifted by %.1f ms", 1000*worst)
	}
}

func TestOfflineSoundIsTheSameWhateverTheBlocksAndTheMemory(t *testing.T) {
	p := piece()
	set := setOf(t, p, marked(p, "Verse", 0, 12), marked(p, "Bridge", 16, 20))
	set.Cues = []setfile.Cue{{Trigger: setfile.Trigger{Number: 36}, Action: setfile.GoTo, Section: "Bridge"}}
	path := saved(t, set)
	render := func(block int, resident int64) []float32 {
		player := newPlayer(22050, true)
		defer player.Close()
		player.planner.cache.resident = resident
		player.Do(Command{Op: Restore, Path: path, On: true})
		left, right := make([]float32, 30*22050), make([]float32, 30*22050)
		const cue = 48001
		for at := 0; at < len(left); {
			end := min(at+block, len(left))
			if at < cue {
				end = min(end, cue)
			} else if at == cue {
				player.Event(midiin.NoteOn.On(0, 36, 100))
			}
			player.Mix(left[at:end], right[at:end])
			at = end
		}
		if s := player.Status(); s.Section != "Bridge" || s.Problem != "" {
			t.Errorf("it ended in %q: %s", s.Section, s.Problem)
		}
		return left
	}
	want := render(4096, math.MaxInt64)
	for _, block := range []int{1, 97} {
		if !slices.Equal(render(block, math.MaxInt64), want) {
			t.Errorf("blocks of %d sound different", block)
		}
	}
	if !slices.Equal(render(512, 0), want) {
		t.Error("a song read from the disk as it plays sounds different")
	}
}

func TestOnePedalStepsThroughSectionsAndNothingSticks(t *testing.T) {
	p := piece()
	set := setOf(t, p, marked(p, "Verse", 0, 4), marked(p, "Chorus", 4, 8), marked(p, "Bridge", 16, 20))
	r := newRig(t, saved(t, set), testRate)
	r.play(1)
	r.control(64, 100) // down before it is bound
	pedal := setfile.Trigger{Controller: true, Number: 64, Channel: 1}
	for _, s := range set.Songs[0].Sections {
		set.Cues = append(set.Cues, setfile.Cue{Trigger: pedal, Action: setfile.GoTo, Section: s.Name})
	}
	r.Do(Command{Op: Edit, Set: &set})
	if r.control(64, 0) || r.Event(midiin.ControlChange.On(1, 64, 127)) || r.Event(midiin.NoteOn.On(0, 64, 90)) {
		t.Error("it took what belongs to the instrument")
	}
	for _, want := range []string{"Chorus", "Bridge", "Verse"} {
		if !r.control(64, 70) || !r.control(64, 120) || !r.control(64, 0) {
			t.Error("it let the pedal through")
		}
		if s := r.play(0.1); s.Goal != want {
			t.Fatalf("it is bound for %q, want %q", s.Goal, want)
		}
		r.until(30, func(s Status) bool { return s.Goal == "" })
	}
	r.Do(Command{Op: Learn, On: true})
	r.Event(midiin.NoteOn.On(4, 21, 90))
	if s := r.play(0.1); s.Learning || s.HeardCount != 1 || s.Heard != (setfile.Trigger{Number: 21, Channel: 5}) {
		t.Errorf("it learnt %v", s.Heard)
	}
}
