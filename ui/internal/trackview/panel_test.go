package trackview

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/testrig/musictest"
	"stringphone/midiin"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/dialogs"
)

// rig is a panel wired to a real player.
type rig struct {
	*Panel
	t      *testing.T
	player *backing.Player
	piece  musictest.Piece
}

func newRig(t *testing.T) *rig {
	d := &rig{t: t, piece: musictest.Piece{Rate: 8000, BPM: 120, Beats: 4, Offset: 0.25, Form: "ABABCA"}}
	var err error
	d.player, err = backing.Offline(d.piece.File(t, "song.wav"), 8000, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(d.player.Close)
	window := test.NewTempApp(t).NewWindow("")
	hub := &control.Hub{Canvas: window.Canvas(), Changed: func() {}, Complain: func(err error) {
		if err != nil {
			t.Errorf("it complains: %v", err)
		}
	}}
	d.Panel = New(&dialogs.Host{Window: window, Hub: hub}, d.player.Do)
	window.SetContent(d.Panel)
	window.Resize(fyne.NewSize(1340, 400))
	d.tick()
	return d
}

func (d *rig) tick() {
	for range 2 { // an update may itself send an edit
		d.player.Mix(make([]float32, 400), make([]float32, 400))
		d.Update(d.player.Status())
	}
}

// drag goes from near one bar line to near another, at a height.
func (d *rig) drag(from, to int, y float32) {
	start, end := fyne.NewPos(d.timeline.x(d.piece.At(from))+3, y), fyne.NewPos(d.timeline.x(d.piece.At(to))-3, y)
	delta := fyne.NewDelta(end.X-start.X, 0)
	d.timeline.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: end}, Dragged: delta})
	d.timeline.DragEnd()
	d.tick()
}

// find returns the first widget of a kind under root that is as wanted.
func find[T fyne.CanvasObject](d *rig, root fyne.CanvasObject, wanted func(T) bool) T {
	d.t.Helper()
	for _, object := range test.LaidOutObjects(root) {
		if w, ok := object.(T); ok && wanted(w) {
			return w
		}
	}
	var none T
	d.t.Fatalf("no such %T", none)
	return none
}

func (d *rig) press(label string) {
	d.t.Helper()
	top := d.hub.Canvas.Overlays().Top()
	if top == nil {
		top = d.Panel
	}
	test.Tap(find(d, top, func(b *control.Button) bool { return b.Label() == label }))
	d.tick()
}

func (d *rig) choose(items []*fyne.MenuItem, label string) {
	d.t.Helper()
	for _, item := range items {
		if item.Label == label {
			item.Action()
			d.tick()
			return
		}
	}
	d.t.Fatalf("the menu has no %q", label)
}

func (d *rig) wantSection(first, last int) {
	const name = "A"
	d.t.Helper()
	i := d.song().Find(name)
	near := func(seconds float64, bar int) bool { return math.Abs(seconds-d.piece.At(bar)) <= 0.02 }
	if i < 0 || !near(d.song().Sections[i].Start, first) || !near(d.song().Sections[i].End, last) {
		d.t.Fatalf("want %s from bar line %d to %d, in %+v", name, first, last, d.song().Sections)
	}
}

func TestSectionsAreMarkedMovedAndRemovedByDragging(t *testing.T) {
	d := newRig(t)
	const lane, wave = 10, 200
	d.drag(8, 4, wave)
	d.wantSection(4, 8)
	d.drag(8, 12, lane)
	d.wantSection(4, 12)
	d.drag(6, 0, lane)
	d.wantSection(0, 8)
	d.drag(0, 8, lane)
	if len(d.sheet.Sections) != 0 || d.hasEdits() {
		t.Errorf("dragged to nothing, there is still %+v; unsaved %v", d.sheet.Sections, d.hasEdits())
	}
	undone := d.Undo()
	if redone := d.Redo(); !strings.HasPrefix(undone, "the change to the sections of") || redone != undone {
		t.Errorf("it undid %q, and redid %q", undone, redone)
	}
	d.Undo()
	d.tick()
	d.wantSection(0, 8)
	if !d.hasEdits() {
		t.Error("it counts as saved")
	}
}

func TestSetIsNamedBoundCuedAndSaved(t *testing.T) {
	d := newRig(t)
	d.drag(0, 8, 200)
	d.drag(16, 20, 200)
	d.choose(d.sectionMenu(d.sheet.Sections[1]), "Bind a key or pedal")
	d.player.Event(midiin.NoteOn.On(0, 36, 100))
	d.tick()
	d.choose(d.sectionMenu(d.sheet.Sections[1]), "Rename…")
	test.Type(d.hub.Canvas.Focused(), "Bridge")
	d.press("Rename")
	d.choose(d.sectionMenu(d.sheet.Sections[0]), "Add a gate…")
	d.press("Apply")
	d.press("Bridge · C2")
	if text, _ := d.mainMessage(); !strings.HasPrefix(text, "Bridge in ") || len(d.status.Route) == 0 {
		t.Errorf("it says %q, by %v", text, d.status.Route)
	}

	other := d.piece.File(t, "other.wav")
	d.Open(other)
	d.press("Add to the list")
	d.press("Save")
	d.press("Save")
	set, _, err := setfile.Load(strings.TrimSuffix(d.song().File, ".wav") + ".toml")
	if err != nil || d.hasEdits() || len(set.Songs) != 2 || set.Cues[0].Section != "Bridge" ||
		set.Songs[0].Gates[0].Swap != "Bridge" || set.Songs[0].Checksum == "" {
		t.Fatalf("it saved %+v, %v; unsaved %v", set, err, d.hasEdits())
	}
	d.Open(other)
	d.tick()
	if d.song().File != other || d.hasEdits() || len(d.history) > 0 {
		t.Errorf("after a drop it has %s; unsaved %v", d.song().File, d.hasEdits())
	}
}

func TestProblemIsShownUntilDismissed(t *testing.T) {
	d := newRig(t)
	d.Open(filepath.Join(t.TempDir(), "gone.mp3"))
	d.tick()
	if text, _ := d.sideMessage(); !strings.Contains(text, "gone.mp3") || !d.status.Playing {
		t.Fatalf("it says %q; playing %v", text, d.status.Playing)
	}
	test.Tap(find(d, d.messages, func(*control.Button) bool { return true }))
	if text, _ := d.sideMessage(); text != "" {
		t.Errorf("it still says %q", text)
	}
}

func TestAcceptsSongsAndSetsButNotPresets(t *testing.T) {
	for text, want := range map[string]bool{
		"[[song]]\nfile = 'a.mp3'\n": true, "[[song]]\nfile = a.mp3\n": true, "model = 'string'\n": false,
	} {
		path := filepath.Join(t.TempDir(), "x.toml")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if Accepts(path) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
	if !Accepts("Song.MP3") || Accepts("scale.scl") {
		t.Error("it goes wrong by extension")
	}
}

func TestEditsAreSavedOnTheWayOut(t *testing.T) {
	d := newRig(t)
	d.drag(0, 8, 200)
	left := false
	d.UnlessUnsaved(func() { left = true })
	d.press("Save")
	if left {
		t.Fatal("it left before the file had a name")
	}
	d.press("Save")
	if set, _, err := setfile.Load(d.sheet.Path); err != nil || len(set.Songs[0].Sections) != 1 || !left {
		t.Errorf("it saved %+v, %v; left %t", set, err, left)
	}
}

func TestEditsThatThePlayerHasYetToShowAreKept(t *testing.T) {
	d := newRig(t)
	mark := func(name string, bar int) {
		d.editor().edit(func(_ *setfile.Set, s *setfile.Song) {
			section := setfile.Section{Name: name, Start: d.piece.At(bar), End: d.piece.At(bar + 4)}
			s.Sections = append(s.Sections, section)
		})
	}
	mark("A", 0)
	if !d.hasEdits() {
		t.Error("quitting now would not ask")
	}
	mark("B", 4)
	path := filepath.Join(t.TempDir(), "set.toml")
	if err := d.write(path, func() {}); err != nil {
		t.Fatal(err)
	}
	mark("C", 8)
	mark("D", 12)
	d.Undo()
	d.tick()
	if set, _, err := setfile.Load(path); err != nil || len(set.Songs[0].Sections) != 2 {
		t.Errorf("it saved %+v, %v", set, err)
	}
	if len(d.sheet.Sections) != 3 || d.sheet.Path != path || !d.hasEdits() {
		t.Errorf("it plays %+v of %q; unsaved %t", d.sheet.Sections, d.sheet.Path, d.hasEdits())
	}
}

func TestAnEditThatThePlayerRefusesIsNotBuiltOn(t *testing.T) {
	d := newRig(t)
	d.editor().edit(func(_ *setfile.Set, s *setfile.Song) { s.File += ".gone" })
	d.tick()
	if d.status.Problem == "" || d.hasEdits() {
		t.Errorf("the problem is %q; unsaved %t", d.status.Problem, d.hasEdits())
	}
	d.drag(0, 8, 200)
	d.wantSection(0, 8)
}

func TestTempoIsHalvedByAClickOrAPedalAndUndone(t *testing.T) {
	d := newRig(t)
	want := func(text string, unsaved bool) {
		t.Helper()
		d.tick()
		if d.tempoText() != text+" BPM, 4 beats" || d.hasEdits() != unsaved {
			t.Errorf("it shows %q, want %s; unsaved %t", d.tempoText(), text, d.hasEdits())
		}
	}
	d.press("÷2")
	want("60.0", true)
	d.press("×2")
	want("120.0", false)
	d.player.Do(backing.Command{Op: backing.Cue, Action: setfile.Double})
	want("240.0", true)
	if step := d.Undo(); step != "the change to the tempo of “song”" {
		t.Errorf("it undid %q", step)
	}
	want("120.0", false)
	d.Undo()
	want("60.0", true)
}

func TestSongIsQueuedThroughItsTransition(t *testing.T) {
	d := newRig(t)
	d.add(d.piece.File(t, "other.wav"))
	d.tick()
	fill := musictest.Write(t, "fill.wav", 8000, d.piece.Stereo()[:2*2*8000])
	d.choose(d.transitionMenu().ChildMenu.Items, "2  other…")
	test.Type(d.hub.Canvas.Focused(), fill)
	d.press("Apply")
	d.choose(d.songMenu(), "2  other")
	// The first bar line, four bars of the holding loop and the transition end at 12.25 s.
	text, _ := d.mainMessage()
	arrival := d.status.Position + d.status.Arrival
	if !strings.HasPrefix(text, "Other in ") || math.Abs(arrival-12.25) > 0.02 {
		t.Errorf("it says %q, which is at %g s", text, arrival)
	}
	d.choose(d.songMenu(), "1  song  (stay with this)")
	if step := d.Undo(); step != "the change to the transitions" || d.status.Queued != 0 {
		t.Errorf("it undid %q, and song %d is queued", step, d.status.Queued)
	}
}

func TestTheLastTrackIsReopenedStopped(t *testing.T) {
	d := newRig(t)
	d.add(d.piece.File(t, "other.wav"))
	d.send(backing.Command{Op: backing.Stop})
	d.send(backing.Command{Op: backing.Select, Song: 1})
	d.send(backing.Command{Op: backing.Level, Level: -9})
	reopen := func() {
		d.tick()
		last := d.Bookmark()
		d.send(backing.Command{Op: backing.Eject})
		d.send(backing.Command{Op: backing.Level})
		d.Panel = New(d.dialogs, d.send)
		d.Reopen(last)
		d.Update(backing.Status{}) // the engine may report before it has read the command
		if !reflect.DeepEqual(d.Bookmark(), last) {
			t.Errorf("meanwhile it remembers %+v", d.Bookmark())
		}
		d.tick()
	}
	reopen()
	if d.title() != "2/2  other" || d.status.Playing || d.status.Level != -9 {
		t.Errorf("the list came back as %q at %g dB, playing %t", d.title(), d.status.Level, d.status.Playing)
	}
	d.send(backing.Command{Op: backing.Seek, Seconds: 40})
	d.tick()
	if text, _ := d.mainMessage(); text != "Stopped" {
		t.Errorf("stopped near its end, it says %q", text)
	}
	d.editor().edit(func(_ *setfile.Set, s *setfile.Song) { s.Gain = 3 })
	path := filepath.Join(t.TempDir(), "set.toml")
	if err := d.write(path, func() {}); err != nil {
		t.Fatal(err)
	}
	reopen()
	if d.title() != "2/2  other" || d.status.Playing || d.song().Gain != 3 || d.hasEdits() {
		t.Errorf("the set came back as %q, with %+v", d.title(), d.song())
	}

	var complaints []error
	d.hub.Complain = func(err error) { complaints = append(complaints, err) }
	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	reopen()
	if len(complaints) != 1 || !strings.Contains(complaints[0].Error(), "set.toml") || d.Bookmark().Files != nil {
		t.Errorf("without its file it says %q, and remembers %+v", complaints, d.Bookmark())
	}
}
