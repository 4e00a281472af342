package ui

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"

	"stringphone/presets"
)

func (r *rig) drop(name, content string) {
	r.dropped([]fyne.URI{storage.NewFileURI(write(r.t, filepath.Join(r.t.TempDir(), name), content))})
}

func (r *rig) savedDry(name string) float64 {
	r.t.Helper()
	entry, err := r.catalog.Library.Open(name)
	if err != nil {
		r.t.Fatal(err)
	}
	return entry.Preset.Get("input.dry")
}

func TestOverwritingAndDiscardingAskFirst(t *testing.T) {
	r := newRig(t)
	r.doc.Set("input.dry", 0.25)
	r.saveAsNamed("Grüße")
	if r.doc.Unsaved() || r.savedDry("grüße") != 0.25 {
		t.Fatal("not saved")
	}
	r.doc.Set("input.dry", 0.5)
	r.click("Save", "Cancel")
	r.saveAsNamed("GRÜSSE 2")
	r.saveAsNamed("grüße!")
	r.click("Cancel")
	if got := r.savedDry("grüße"); got != 0.25 {
		t.Fatalf("replaced with %g although cancelled", got)
	}

	r.doc.Set("input.dry", 0.75)
	r.open("init")
	r.click("Cancel")
	if r.fake.sound.Preset().Get("input.dry") != 0.75 {
		t.Fatal("discarded although cancelled")
	}
	r.open("init")
	r.click("Save", "Replace")
	if r.savedDry("grüsse-2") != 0.75 || r.fake.sound.Preset().Name != "Init" {
		t.Fatalf("not saved and then opened: playing %q", r.fake.sound.Preset().Name)
	}
	r.doc.Set("input.dry", 1)
	r.open("grüße")
	r.click("Discard changes")
	if r.fake.sound.Preset().Get("input.dry") != 0.25 {
		t.Error("not opened")
	}
}

func TestFailedSaveKeepsTheSound(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "presets"), "a file where the folder should be")
	r := openRig(t, dir, nil)
	r.doc.Set("input.dry", 0.25)
	r.open("init")
	r.click("Save", "Save")
	r.wantText("Cannot make")
	if !r.doc.Unsaved() || r.fake.sound.Preset().Get("input.dry") != 0.25 {
		t.Error("the changes are gone")
	}
}

func TestExportImportAndDelete(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	r := newRig(t)
	r.doc.Set("input.dry", 0.25)
	r.click("Presets", "More", "Export…")
	test.Type(r.frame.Canvas().Focused(), "gift")
	r.click("Export")

	friend := newRig(t)
	friend.importPreset(filepath.Join(home, "gift.toml"))
	path := friend.doc.Origin()
	if friend.fake.sound.Preset().Get("input.dry") != 0.25 || !friend.inLibrary() {
		t.Fatalf("imported %q", path)
	}
	friend.wait(time.Minute)
	friend.click("Presets", "More", "Delete…", "Delete")
	if exists(path) || !friend.doc.Unsaved() {
		t.Error("not deleted, or not marked as unsaved")
	}
}

func TestUndoDoesNotTakeADeletedPresetForSaved(t *testing.T) {
	r := newRig(t)
	r.saveAsNamed("Mine")
	r.doc.Set("input.dry", 0.25)
	r.click("Presets", "More", "Delete…", "Delete")
	r.doc.Undo()
	if !r.doc.Unsaved() || r.inLibrary() {
		t.Errorf("it counts as saved in %q", r.doc.Origin())
	}
}

func TestQuittingAsksOnlyIfTheSoundWouldBeLost(t *testing.T) {
	for _, writable := range []bool{true, false} {
		r := newRig(t)
		if !writable {
			r.store.Dir = write(t, filepath.Join(t.TempDir(), "taken"), "a file where the folder should be")
		}
		closed := false
		r.frame.SetOnClosed(func() { closed = true })
		r.doc.Set("input.dry", 0.25)
		r.quit()
		if closed != writable {
			t.Fatalf("writable %t: closed %t", writable, closed)
		}
		if !writable {
			test.TapCanvas(r.frame.Canvas(), r.place("Quit anyway").At(0.5, 0.5))
		}
		if !closed {
			t.Error("it stayed open")
		}
	}
}

func TestDroppedFiles(t *testing.T) {
	r := newRig(t)
	r.drop("bad.toml", "format = 1\n[string]\ndecay = 99\n")
	r.wantText("range")
	r.drop("PAD.TOML", "format = 1\nname = \"Pad\"\n")
	if r.fake.sound.Preset().Name != "Pad" {
		t.Fatalf("playing %q", r.fake.sound.Preset().Name)
	}
	r.drop("broken.scl", "Broken\n3\n100.0\n")
	r.wantText("broken.scl")
	if r.fake.sound.Preset().Tuning != (presets.Tuning{}) {
		t.Fatal("took a broken scale")
	}
	r.drop("fifths.SCL", "Fifths\n2\n3/2\n2/1\n")
	r.drop("map.kbm", "0\n0\n127\n60\n69\n432.0\n0\n")
	if got := r.fake.sound.Preset().Tuning; got.Scale == "" || got.Keymap == "" {
		t.Fatalf("tuning: %q", got)
	}
	r.unfold("Keys")
	r.click("Scala tuning", "Equal temperament")
	if r.fake.sound.Preset().Tuning != (presets.Tuning{}) {
		t.Error("the tuning stayed")
	}
}

func TestOneBadPresetHidesNoOther(t *testing.T) {
	r := newRig(t)
	r.saveAsNamed("Good one")
	r.open("init")
	write(t, filepath.Join(r.catalog.Library.Dir, "bad.toml"), "format = [")
	r.wait(time.Minute)
	r.click("Presets", "User", "Good one", "Why?")
	r.wantText("bad.toml")
	if r.fake.sound.Preset().Name != "Good one" {
		t.Errorf("playing %q", r.fake.sound.Preset().Name)
	}
}

func TestReopeningRestoresTheSoundEvenAfterACrash(t *testing.T) {
	dir := t.TempDir()
	r := openRig(t, dir, nil)
	r.open("init")
	r.doc.Set("input.dry", 0.25)
	r.view.Octave = 5
	r.wait(framePeriod)
	r.wait(autosaveDelay)

	r = openRig(t, dir, nil)
	if r.fake.sound.Preset().Get("input.dry") != 0.25 || !r.doc.Unsaved() || r.doc.Origin() != "init" ||
		r.view.Octave != 5 {
		t.Fatalf("restored %q, unsaved %t, octave %d", r.doc.Origin(), r.doc.Unsaved(), r.view.Octave)
	}
	named, _ := r.catalog.Find("stringphone")
	r = openRig(t, dir, &named)
	r.wantText("Undo brings back “Init”")
	if r.fake.sound.Preset().Name != "StringPhone" {
		t.Fatalf("playing %q", r.fake.sound.Preset().Name)
	}

	write(t, filepath.Join(dir, "last-sound.toml"), "[[[")
	r = openRig(t, dir, nil)
	r.wantText("aside")
	kept, err := os.ReadFile(filepath.Join(dir, "last-sound.toml.damaged"))
	if string(kept) != "[[[" || r.fake.sound.Preset().Name != "Init" {
		t.Errorf("kept %q, %v; playing %q", kept, err, r.fake.sound.Preset().Name)
	}
}

func TestMIDIBehindADialogNeverSavesTheWrongSound(t *testing.T) {
	r := newRig(t)
	r.saveAsNamed("Mine")
	r.save()
	r.fake.turnKnob("input.dry", 0.5)
	r.click("Replace")
	if r.savedDry("mine") != 0.5 || r.doc.Preset().Get("input.dry") != 0.5 {
		t.Error("the knob's turn was lost")
	}
	r.save()
	r.fake.next.Open = "init"
	r.wait(framePeriod)
	if r.asking() {
		t.Error("it still offers to replace the preset, though another is playing")
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
