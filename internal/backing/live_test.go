package backing

import (
	"bytes"
	"encoding/gob"
	"math"
	"slices"
	"testing"
	"time"

	"stringphone/internal/backing/setfile"
	"stringphone/midiin"
)

func await(t testing.TB, p *Player, wanted func(Status) bool) Status {
	t.Helper()
	for end := time.Now().Add(time.Minute); time.Now().Before(end); time.Sleep(time.Millisecond) {
		if s := p.Status(); wanted(s) {
			return s
		}
	}
	t.Fatalf("the status stayed at %+v", p.Status())
	return Status{}
}

func loaded(s Status) bool { return s.Overview != nil && s.Overview.Length > 0 && s.Loading == "" }

func throughGob[T any](t *testing.T, in T) (out T) {
	var pipe bytes.Buffer
	if err := gob.NewEncoder(&pipe).Encode(in); err != nil {
		t.Fatal(err)
	}
	if err := gob.NewDecoder(&pipe).Decode(&out); err != nil {
		t.Fatal(err)
	}
	return out
}

func TestIdlePlayerLeavesTheSoundAlone(t *testing.T) {
	p := New(48000)
	defer p.Close()
	left, right := []float32{0.5, -0.25}, []float32{1, 0}
	p.Mix(left, right)
	if p.Event(midiin.NoteOn.On(0, 36, 1)) || !slices.Equal(append(left, right...), []float32{0.5, -0.25, 1, 0}) {
		t.Errorf("it made %v %v", left, right)
	}
}

func TestNewPlayerResumesThroughThePipe(t *testing.T) {
	music := piece()
	set := setOf(t, music)
	old := New(48000)
	defer old.Close()
	old.Do(throughGob(t, Command{Op: Open, Path: saved(t, set)}))
	await(t, old, loaded)
	set.Songs[0].Sections = []setfile.Section{marked(music, "Bridge", 16, 20)}
	old.Do(throughGob(t, Command{Op: Edit, Set: &set}))
	old.Do(Command{Op: Level, Level: -12})
	first := old.Status()
	old.Mix(make([]float32, 72000), make([]float32, 72000))
	old.Do(Command{Op: Cue, Action: setfile.GoTo, Section: "Bridge"})
	brief := throughGob(t, old.Status().Since(first))
	if brief.Overview != nil {
		t.Error("the sheet was sent twice")
	}

	p := New(44100)
	defer p.Close()
	p.Do(throughGob(t, brief.After(throughGob(t, first)).Resume()))
	s := await(t, p, loaded)
	sameArrival := math.Abs(s.Arrival-brief.Arrival) <= 1e-3
	if !s.Playing || s.Position != 1.5 || s.Level != -12 || s.Goal != "Bridge" || !sameArrival {
		t.Errorf("it resumed at %g s and %g dB, with %q in %g s", s.Position, s.Level, s.Goal, s.Arrival)
	}
}

func TestCueKeyIsAnsweredWhileTheAudioThreadRuns(t *testing.T) {
	set, first, _ := list(t)
	set.Songs[0].Sections = []setfile.Section{marked(first, "Verse", 0, 4)}
	set.Cues = []setfile.Cue{{Trigger: setfile.Trigger{Number: 36}, Action: setfile.Next}}
	p := New(testRate)
	defer p.Close()
	keys := make(chan midiin.Message)
	defer close(keys)
	go func() {
		left, right := make([]float32, 256), make([]float32, 256)
		for {
			select {
			case m, open := <-keys:
				if !open {
					return
				}
				p.Event(m)
			case <-time.After(time.Millisecond):
				p.Mix(left, right)
			}
		}
	}()
	p.Do(Command{Op: Open, Path: saved(t, set)})
	await(t, p, func(s Status) bool { return s.Section == "Verse" })
	keys <- midiin.NoteOn.On(0, 36, 100)
	if s := await(t, p, func(s Status) bool { return s.Overview.Song == 1 }); s.Problem != "" {
		t.Error(s.Problem)
	}
}

// stalled returns a live player whose planner never runs again.
func stalled(t testing.TB, path string, resident int64) *Player {
	p := newPlayer(48000, false)
	p.wake, p.planner.cache.resident = make(chan struct{}, 1), resident
	t.Cleanup(p.Close)
	p.Do(Command{Op: Open, Path: path})
	await(t, p, func(s Status) bool { return p.step() && loaded(s) })
	return p
}

func TestAudioThreadNeitherAllocatesNorWaits(t *testing.T) {
	// The count of allocations is rounded down, so every run has a cue and a cross-fade.
	music := piece()
	set := setOf(t, music, marked(music, "Bar", 0, 1))
	set.Cues = []setfile.Cue{{Trigger: setfile.Trigger{Number: 36}, Action: setfile.Leave}}
	p := stalled(t, saved(t, set), math.MaxInt64)
	if n := testing.AllocsPerRun(100, func() { p.step() }); n != 0 {
		t.Errorf("with nothing to plan, the planner makes garbage: %g allocations", n)
	}
	p.lock.Lock()
	defer p.lock.Unlock()
	left, right := make([]float32, 4*48000), make([]float32, 4*48000)
	if n := testing.AllocsPerRun(5, func() {
		p.Event(midiin.NoteOn.On(0, 60, 90))
		p.Event(midiin.NoteOn.On(0, 36, 90))
		p.Mix(left, right)
	}); n != 0 || slices.Max(left) == 0 {
		t.Errorf("%g allocations, peak %g", n, slices.Max(left))
	}
	if landed := p.mixer.incoming.at / 48000; landed < 22 {
		t.Errorf("the last jump of 24 s was at %g s", landed)
	}
}

func TestSlowDiskFadesTheTrackButKeepsItsTime(t *testing.T) {
	music := piece()
	music.Soft = true
	music.Rate = 22050 // so that its pages are short
	p := stalled(t, saved(t, setOf(t, music, setfile.Section{Name: "All", End: music.At(24), Once: true})), 0)
	left, right := make([]float32, 20*48000), make([]float32, 20*48000)
	p.Mix(left, right)
	if slices.Max(left[:48000]) < 0.05 || slices.Max(left[19*48000:]) != 0 || clickSize(left) > 6e-5 {
		t.Errorf("the roughest moment measures %g, and the end peaks at %g",
			clickSize(left), slices.Max(left[19*48000:]))
	}
	await(t, p, func(s Status) bool {
		p.step()
		p.Mix(left[19*48000:][:4], right[:4])
		return left[19*48000] != 0 && s.Problem != ""
	})
}

func BenchmarkMix128FramesResampled(b *testing.B) {
	music := piece()
	music.Rate = 44100
	p := stalled(b, music.File(b, "song.wav"), math.MaxInt64)
	left, right := make([]float32, 128), make([]float32, 128)
	for b.Loop() {
		clear(left)
		clear(right)
		p.mixer.clock.Store(p.mixer.clock.Load() % (20 * 48000))
		p.Mix(left, right)
	}
}

func TestSelectKeepsAnEditThatIsStillBeingAnalysed(t *testing.T) {
	set, _, _ := list(t)
	p := stalled(t, saved(t, set), math.MaxInt64)
	slots := p.planner.cache.loadSlots
	for range maxLoads {
		slots <- struct{}{}
	}
	set.Songs[0].BPM = 60
	p.Do(Command{Op: Edit, Set: &set})
	p.Do(Command{Op: Stop})
	p.Do(Command{Op: Select, Song: 1})
	for range maxLoads {
		<-slots
	}
	s := await(t, p, func(s Status) bool { return p.step() && loaded(s) && s.Overview.Song == 1 })
	if bpm := s.Overview.Set.Songs[0].BPM; bpm != 60 {
		t.Errorf("the first song is back at %g BPM", bpm)
	}
}
