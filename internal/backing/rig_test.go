package backing

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/soundfile"
	"stringphone/internal/testrig/musictest"
	"stringphone/internal/testrig/seeded"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
)

const testRate = 8000

// piece has bars of 2 s, with A at bars 0, 8 and 20, B at 4 and 12, and C at 16.
func piece() musictest.Piece {
	return musictest.Piece{Rate: testRate, BPM: 120, Beats: 4, Offset: 0.25, Form: "ABABCA"}
}

// rig plays an offline player and keeps what it hears.
type rig struct {
	*Player
	t           *testing.T
	rate        int
	left, right []float32
	instrument  float32 // a steady sound for the player to measure, taken out again
}

func marked(p musictest.Piece, name string, first, last int) setfile.Section {
	return setfile.Section{Name: name, Start: p.At(first), End: p.At(last)}
}

// setOf returns a set of one piece, on its true grid.
func setOf(t *testing.T, p musictest.Piece, sections ...setfile.Section) setfile.Set {
	set := setfile.Of(p.File(t, "first.wav"))
	song := &set.Songs[0]
	song.BPM, song.Beats, song.Offset, song.Pinned, song.Sections = p.BPM, p.Beats, p.Offset, true, sections
	return set
}

func saved(t *testing.T, set setfile.Set) string {
	path := filepath.Join(t.TempDir(), "set.toml")
	if err := set.Save(path); err != nil {
		t.Fatal(err)
	}
	return path
}

func newRig(t *testing.T, path string, rate int) *rig {
	p, err := Offline(path, rate, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return &rig{Player: p, t: t, rate: rate}
}

func (r *rig) play(seconds float64) Status {
	n := int(math.Round(seconds * float64(r.rate)))
	left, right := slices.Repeat([]float32{r.instrument}, n), slices.Repeat([]float32{r.instrument}, n)
	r.Mix(left, right)
	for i := range left {
		r.left, r.right = append(r.left, left[i]-r.instrument), append(r.right, right[i]-r.instrument)
	}
	return r.Status()
}

// until plays until the status is as wanted, for no longer than limit seconds.
func (r *rig) until(limit float64, wanted func(Status) bool) Status {
	r.t.Helper()
	for end := r.now() + limit; r.now() < end; {
		if s := r.play(0.02); wanted(s) {
			return s
		}
	}
	s := r.Status()
	s.Overview = nil
	r.t.Fatalf("after %g s more, the status is still %+v", limit, s)
	return s
}

func (r *rig) now() float64 { return float64(len(r.left)) / float64(r.rate) }

func (r *rig) cue(action setfile.Action, section string) Status {
	r.Do(Command{Op: Cue, Action: action, Section: section})
	return r.Status()
}

func (r *rig) control(number, value byte) bool {
	return r.Event(midiin.ControlChange.On(0, number, value))
}

// wantSound checks that the half second from a time is, sample for sample, a file's from another.
func (r *rig) wantSound(at float64, path string, from float64) {
	r.t.Helper()
	got := r.left[int(math.Round(at*float64(r.rate))):][:r.rate/2]
	if !slices.Equal(got, leftOf(r.t, path)[int(math.Round(from*float64(r.rate))):][:len(got)]) {
		r.t.Errorf("at %.4f s it is not playing %s from %.4f s", at, filepath.Base(path), from)
	}
}

func leftOf(t *testing.T, path string) (left []float32) {
	file, err := soundfile.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	stereo := make([]float32, 2*file.Frames())
	if _, err := file.Read(stereo); err != nil {
		t.Fatal(err)
	}
	for frame := range slices.Chunk(stereo, 2) {
		left = append(left, frame[0])
	}
	return left
}

// clickSize is tiny for low notes, and large for a click.
func clickSize(x []float32) float64 { return sigtest.Signal{X: x}.Click() }

func TestMain(m *testing.M) { seeded.Main(m, 200) }
