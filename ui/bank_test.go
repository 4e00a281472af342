package ui

import (
	"net/url"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

// rightClick opens the menu of a row of a list.
func (r *rig) rightClick(label string) {
	r.t.Helper()
	point := r.place(label).At(0.5, 0.5)
	list, box := find(r, func(_ *control.List, b look.Box) bool { return b.Contains(point) })
	list.TappedSecondary(&fyne.PointEvent{Position: point.SubtractXY(box.X, box.Y)})
}

func (r *rig) names() (names []string) {
	for _, entry := range r.catalog.All() {
		names = append(names, r.catalog.Title(entry))
	}
	return names
}

func (r *rig) wantUniqueNames(including ...string) {
	r.t.Helper()
	names := slices.Sorted(slices.Values(r.names()))
	missing := func(name string) bool { return !slices.Contains(names, name) }
	if len(slices.Compact(slices.Clone(names))) != len(names) || slices.ContainsFunc(including, missing) {
		r.t.Errorf("the presets are %q; want no twins, and %q among them", names, including)
	}
}

func TestSearchRanksNamesFirstAndStaysOnItsPage(t *testing.T) {
	r := newRig(t)
	for _, search := range []string{"guitar saber", "Guitar-Saber", "saber guitar"} {
		r.findPreset()
		test.Type(r.frame.Canvas().Focused(), search) // over the last search
		r.press(fyne.KeyReturn)
		if r.doc.Origin() != "guitar-saber" || r.search.Text != search {
			t.Fatalf("%q reads %q, and opened %q", search, r.search.Text, r.doc.Origin())
		}
	}
	r.refilter(func(f *session.Filter) { f.Search = r.doc.Preset().Description })
	for _, page := range []int{soundPage, performPage} {
		before := r.doc.Origin()
		r.showPage(page)
		r.stepPreset(1)
		if r.doc.Origin() == before || r.doc.Origin() == "guitar-saber" {
			t.Errorf("on %s, a search that is out of sight holds the arrow at %q", pageNames[page], r.doc.Origin())
		}
	}
}

func TestNoTwoPresetsLookAlike(t *testing.T) {
	r := newRig(t)
	r.open("talkbox")
	r.doc.Set("input.dry", 0.25)
	r.click("Save", "Save")
	r.wantUniqueNames("Talkbox", "Talkbox 2")
	r.saveAsNamed("talkbox")
	r.wantText("A factory preset has that name")
	r.click("Cancel")

	gift := func(name string) string {
		return write(t, filepath.Join(t.TempDir(), "gift.toml"), "format = 1\nname = \""+name+"\"\n")
	}
	r.importPreset(gift("Talkbox 2"))
	r.click("Keep both")
	r.importPreset(gift("Talkbox"))
	write(t, filepath.Join(r.catalog.Library.Dir, "my-talkbox.toml"), "format = 1\nname = \"Talkbox\"\n")
	r.catalog.Reload()
	r.wantUniqueNames("Talkbox 3", "Talkbox 4", "Talkbox (yours)")
	if r.savedDry("talkbox-2") != 0.25 {
		t.Error("Keep both replaced the first")
	}
}

func TestProgramsAndFavouritesFollowARenameAndADeletion(t *testing.T) {
	dir := t.TempDir()
	r := openRig(t, dir, nil)
	r.saveAsNamed("Other")
	r.saveAsNamed("Mine")
	r.addProgram("init")
	r.click("Presets", "User")
	r.rightClick("Other")
	r.click("Add to the favourites")
	r.rightClick("Other")
	r.click("Duplicate")
	mine, _ := r.catalog.Find("mine")
	r.addProgram("mine")
	r.catalog.ToggleFavourite(mine)
	r.doc.Set("input.dry", 0.25)

	if r.rename(mine, "Other") == nil || r.rename(mine, "Init") == nil || r.rename(mine, "") == nil {
		t.Error("it took a name that is not free")
	}
	r.click("More", "Rename…")
	test.Type(r.frame.Canvas().Focused(), "Encore")
	r.click("Rename")
	sound := r.fake.sound.Preset()
	if exists(mine.Path) || sound.Name != "Encore" || sound.Get("input.dry") != 0.25 || r.savedDry("encore") == 0.25 {
		t.Errorf("playing %q with %g", sound.Name, sound.Get("input.dry"))
	}
	r.wantUniqueNames("Encore", "Other", "Other 2")
	r.wait(framePeriod)
	r.wait(autosaveDelay)
	if got := r.fake.machine.MIDI.Programs; !slices.Equal(got, []string{"init", "encore"}) {
		t.Errorf("the programs are %q", got)
	}
	again := openRig(t, dir, nil)
	again.click("Presets", "Favourites")
	if shown := again.catalog.Shown; len(shown) != 2 || shown[0].Name != "encore" || shown[1].Name != "other" {
		t.Errorf("the favourites are %v", shown)
	}

	r.click("More", "Delete…", "Delete")
	programs, favourites := r.fake.machine.MIDI.Programs, r.view.Favourites
	if !slices.Equal(programs, []string{"init"}) || !slices.Equal(favourites, []string{"other"}) {
		t.Errorf("the programs are %q, and the favourites %q", programs, favourites)
	}
}

func TestComparisonKeepsBothSides(t *testing.T) {
	dir := t.TempDir()
	r := openRig(t, dir, nil)
	heard := func() float64 { return r.fake.sound.Preset().Get("input.dry") }
	saved := heard()
	r.doc.Set("input.dry", 0.25)
	r.compare()
	if heard() != saved {
		t.Fatalf("B starts at %g, want %g", heard(), saved)
	}
	r.wait(framePeriod)
	r.wait(autosaveDelay)
	if got := openRig(t, dir, nil).doc.Preset().Get("input.dry"); got != 0.25 {
		t.Errorf("quitting on B lost the changes to A: %g", got)
	}
	r.doc.Set("input.dry", 0.75)
	for _, want := range []float64{0.25, 0.75, 0.25} {
		r.compare()
		if heard() != want || r.doc.OnB() != (want == 0.75) {
			t.Errorf("heard %g, want %g; on B: %t", heard(), want, r.doc.OnB())
		}
	}
	r.saveAsNamed("A is better")
	if r.doc.Edited() != nil {
		t.Error("after A is saved, quitting would keep B")
	}
}

func TestUndoNamesWhatItUndid(t *testing.T) {
	r := newRig(t)
	r.open("init")
	r.doc.Set("input.dry", 0.25)
	r.click("Randomise")
	r.addRoute("modwheel", "reverb.mix")
	for _, want := range []string{
		"Undid the change to the routings", "controls.", "“Input: Dry” from 0.00 to 0.25",
		"from “StringPhone” to “Init”", "nothing to undo",
	} {
		r.undo()
		r.wantText(want)
	}
	r.redo()
	r.wantText("Redid the change from")
	if len(r.notices.queue) != 1 {
		t.Errorf("%d notices have piled up", len(r.notices.queue))
	}
}

func TestDoubleClickGoesBackToTheSavedValue(t *testing.T) {
	r := newRig(t)
	saved := r.doc.Preset().Get("exciter.tone")
	r.drag("Tone", -40)
	slider, _ := r.slider("Tone")
	test.DoubleTap(slider)
	if got := r.doc.Preset().Get("exciter.tone"); got != saved || saved == parameter("exciter.tone").Default {
		t.Errorf("it went to %g, want %g, which must not be the default", got, saved)
	}
}

func TestTheLastTakeCanBePlayedAndShown(t *testing.T) {
	r := newRig(t)
	var opened []string
	r.openURL = func(link *url.URL) error {
		opened = append(opened, filepath.FromSlash(link.Path))
		return nil
	}
	r.view.Recordings = t.TempDir()
	r.click("Perform", "Record")
	take := write(t, r.fake.next.Status.Recording, "")
	r.click("0:00")
	r.wait(time.Second)
	r.click("Take", "Play "+filepath.Base(take), "Take", "Show its folder")
	if !slices.Equal(opened, []string{take, r.view.Recordings}) {
		t.Errorf("opened %q", opened)
	}
}
