package ui

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/ui/internal/surface"
)

func (r *rig) openSet() {
	set := setfile.Of("song.wav")
	sheet := &backing.Overview{Set: set, Length: 8, Bars: []float64{0, 4, 8}, Peak: []uint8{1}, RMS: []uint8{1}}
	r.fake.next.Track = &backing.Status{Overview: sheet}
	r.click("Track")
}

// press sends a key to where Fyne would.
func (r *rig) press(name fyne.KeyName) {
	key := &fyne.KeyEvent{Name: name}
	if focused := r.frame.Canvas().Focused(); focused == nil {
		r.KeyDown(key)
	} else if keyable, ok := focused.(desktop.Keyable); ok {
		keyable.KeyDown(key)
		focused.TypedKey(key)
	}
}

func TestEscapeClosesEveryKindOfDialog(t *testing.T) {
	for name, open := range map[string]func(*rig){
		"a question":      func(r *rig) { r.calibrate() },
		"a form":          func(r *rig) { r.saveAs() },
		"a form of a set": func(r *rig) { r.openSet(); r.click("Set", "Song settings…") },
		"a file chooser":  func(r *rig) { r.chooseImport() },
	} {
		r := newRig(t)
		open(r)
		if !r.asking() {
			t.Fatalf("%s did not open", name)
		}
		r.press(fyne.KeyEscape)
		if r.asking() || r.fake.panics != 1 {
			t.Errorf("%s: still open %t, after %d panics", name, r.asking(), r.fake.panics)
		}
	}
}

func TestRefusedFormKeepsWhatWasTyped(t *testing.T) {
	r := newRig(t)
	r.click("Saber", surface.FormatStrings(r.view.Strings), "Another tuning…")
	test.Type(r.frame.Canvas().Focused(), "C2 G2 D3 A3 E4")
	r.press(fyne.KeyReturn)
	r.wantText("Six strings need six notes")
	test.Type(r.frame.Canvas().Focused(), " G4")
	r.press(fyne.KeyReturn)
	if got := surface.FormatStrings(r.view.Strings); got != "C2 G2 D3 A3 E4 G4" || r.asking() {
		t.Errorf("tuned to %s; still open %t", got, r.asking())
	}
}

func TestFormRefusesANumberOutOfRange(t *testing.T) {
	r := newRig(t)
	r.openSet()
	r.click("Set", "Song settings…")
	test.Type(r.frame.Canvas().Focused(), "1000,5")
	r.click("Apply")
	r.wantText("Gain, dB: type a number from")
}

func TestShortcutsFollowThePage(t *testing.T) {
	r := newRig(t)
	r.doc.Set("input.dry", 0.25)
	r.openSet()
	r.click("Set", "Song settings…")
	r.typeText("3")
	r.click("Apply")
	for _, want := range []string{"Undid the change to the settings of “song”", "nothing to undo"} {
		r.undo()
		r.wantText(want)
	}
	if r.doc.Preset().Get("input.dry") != 0.25 {
		t.Error("the sound was undone from the Track page")
	}
	r.editor().Save()
	r.wantText("Save the set")
}
