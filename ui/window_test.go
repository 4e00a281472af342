package ui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"stringphone/internal/backing"
	"stringphone/internal/live"
	"stringphone/internal/modes"
	"stringphone/internal/settings"
	"stringphone/internal/telemetry"
	"stringphone/midiin"
	"stringphone/presets"
	"stringphone/ui/internal/session"
	"stringphone/ui/internal/surface"
)

func TestOneDragIsOneStep(t *testing.T) {
	r := newRig(t)
	heard := func() float64 { return r.fake.sound.Preset().Get("input.dry") }
	start := heard()
	r.drag("Dry", 40)
	first := heard()
	r.drag("Dry", 40)
	second := heard()
	if start >= first || first >= second {
		t.Fatalf("drags gave %g, %g, %g", start, first, second)
	}
	for i, step := range []struct {
		do   func() session.Step
		want float64
	}{{r.doc.Undo, first}, {r.doc.Undo, start}, {r.doc.Undo, start}, {r.doc.Redo, first}, {r.doc.Redo, second}} {
		step.do()
		if heard() != step.want || r.doc.Unsaved() != (step.want != start) {
			t.Errorf("step %d: heard %g, want %g; unsaved %t", i, heard(), step.want, r.doc.Unsaved())
		}
	}
}

func TestKnobIsFollowedAndItsTurnIsOneStep(t *testing.T) {
	r := newRig(t)
	slider, place := r.slider("Dry")
	test.TapSecondary(slider)
	if item := r.place("MIDI learn"); item.Y < place.Y {
		t.Errorf("the menu is at %v, away from its slider at %v", item, place)
	}
	r.click("MIDI learn")
	if r.fake.next.Status.Learning != "input.dry" {
		t.Fatalf("learning %q", r.fake.next.Status.Learning)
	}
	r.wantText("Turn a knob")
	r.fake.next.Status.Learning = ""
	for _, turn := range [][]float64{{0.1, 0.2, 0.31}, {0.4, 0.53}} {
		for _, value := range turn {
			r.fake.turnKnob("input.dry", value)
			r.wait(framePeriod)
		}
		r.wait(time.Second)
	}
	r.wantText("0.53")
	r.doc.Undo()
	if r.fake.sound.Preset().Get("input.dry") != 0.31 {
		t.Errorf("undo went to %g", r.fake.sound.Preset().Get("input.dry"))
	}
}

func TestMasterIsNoPartOfThePreset(t *testing.T) {
	r := newRig(t)
	r.drag("Master", -60)
	level := r.fake.machine.Master
	r.stepPreset(1)
	if level >= 0 || r.machine.Master != level || r.asking() {
		t.Errorf("master %g became %g; a dialog opened: %t", level, r.machine.Master, r.asking())
	}
}

func TestNoNoteSticks(t *testing.T) {
	key := &fyne.KeyEvent{Physical: fyne.HardwareKey{ScanCode: surface.ScanCodes()[0]}}
	for name, interrupt := range map[string]func(*rig){
		"the window loses focus": func(r *rig) { r.releaseInput() },
		"a text field takes it":  func(r *rig) { r.findPreset() },
		"a menu takes it":        func(r *rig) { r.unfold("Keys"); r.click("Equal tuning") },
		"escape":                 func(r *rig) { r.KeyDown(&fyne.KeyEvent{Name: fyne.KeyEscape}) },
		"the key rises on a slider": func(r *rig) {
			r.drag("Dry", 10)
			r.frame.Canvas().Focused().(interface{ KeyUp(*fyne.KeyEvent) }).KeyUp(key)
		},
	} {
		r := newRig(t)
		r.KeyDown(key)
		interrupt(r)
		r.wait(framePeriod)
		want := []midiin.Message{midiin.NoteOn.On(0, 48, 95), midiin.NoteOff.On(0, 48, 0)}
		if !slices.Equal(r.fake.sent, want) || (r.fake.panics == 1) != (name == "escape") {
			t.Errorf("%s: sent %v and %d panics", name, r.fake.sent, r.fake.panics)
		}
	}
}

func TestRestartIsExplainedAndProblemsAreShown(t *testing.T) {
	r := newRig(t)
	r.fake.next.Status = live.Status{State: live.Restarting}
	r.fake.next.Notices = []live.Notice{{Text: "the disk is full", Problem: true}}
	r.wantText("The engine is restarting")
	r.click("The disk is full.")
	if slices.Contains(r.texts(), "The disk is full.") {
		t.Error("a click did not dismiss the notice")
	}
	r.fake.next.Status.Reason = "It stopped."
	r.fake.next.Notices = []live.Notice{{Text: "It stopped.", Problem: true}}
	r.wantText("It stopped.")
	r.fake.next.Status = live.Status{State: live.Running}
	r.wantText("your sound is back")
	if slices.Contains(r.texts(), "It stopped.") {
		t.Error("the complaint outlived its cause")
	}
}

func TestFirstLaunchWithoutHardwareInvitesTheDemo(t *testing.T) {
	r := newRig(t)
	r.fake.next.Status = live.Status{State: live.NoDevice, Reason: "no output device"}
	r.wantText("No output device.")
	r.click("Try the demo")
	if !r.fake.next.Status.Demo {
		t.Error("the demo did not start")
	}
}

func TestRoutingsAreEditedAndMarked(t *testing.T) {
	r := newRig(t)
	r.open("init")
	r.click("Routing", "Add a routing", "Voice level", "Mod wheel")
	r.drag("Depth", -100)
	routes := r.fake.sound.Preset().Routes
	if len(routes) != 1 || routes[0].Source != "modwheel" || routes[0].Depth >= 0 {
		t.Fatalf("the engine has %+v", routes)
	}
	telemetry := &telemetry.Telemetry{}
	for i := range telemetry.Values {
		telemetry.Values[i] = 0.37
	}
	r.fake.next.Telemetry = telemetry
	r.wantText("now 0.37")
	for range 3 {
		r.doc.Undo()
	}
	r.wantText("no routings")
	if len(r.fake.sound.Preset().Routes) != 0 {
		t.Errorf("undo left %+v", r.fake.sound.Preset().Routes)
	}
}

func TestTheLastOfManyRoutingsCanBeReached(t *testing.T) {
	r := newRig(t)
	r.open("init")
	for _, source := range presets.Sources()[:30] {
		r.addRoute(source, "reverb.mix")
		r.wait(framePeriod)
	}
	last := r.place(sourceName(presets.Sources()[29]))
	test.Scroll(r.frame.Canvas(), last.At(0, 0), 0, 1000)
	r.wantText(sourceName(presets.Sources()[0]))
}

func TestBackingTrackDoesNotHideWhyTheInstrumentIsSilent(t *testing.T) {
	r := newRig(t)
	r.fake.next.Track = &backing.Status{Playing: true}
	r.fake.next.Telemetry = &telemetry.Telemetry{OutputPeak: [2]float32{0.5, 0.5}}
	r.wantText("No key is held")
}

func TestProgramChangePicksFromThePlayersList(t *testing.T) {
	r := newRig(t)
	r.click("Presets", "Add this sound")
	r.open("init")
	r.click("Add this sound", "On")
	midi := r.fake.machine.MIDI
	if !midi.ProgramChange || !slices.Equal(midi.Programs, []string{"stringphone", "init"}) {
		t.Fatalf("settings: %+v", midi)
	}
	r.doc.Set("input.dry", 0.5)
	r.fake.next.Open = "stringphone"
	r.wantText("Undo brings back")
	if r.fake.sound.Preset().Name != "StringPhone" {
		t.Errorf("playing %q", r.fake.sound.Preset().Name)
	}
	r.doc.Undo()
	if r.fake.sound.Preset().Get("input.dry") != 0.5 {
		t.Error("the unsaved change was lost")
	}
}

func TestDevicesAreChosenByName(t *testing.T) {
	r := newRig(t)
	r.fake.machine.Audio.Output = "old"
	r.fake.next.Settings = new(r.fake.Settings())
	r.fake.next.Devices = &live.Devices{
		Audio: []live.AudioDevice{{API: "alsa", Name: "USB mic", Inputs: 1}, {API: "jack", Name: "system", Outputs: 2}},
		MIDI:  []live.MIDIPort{{Name: "Stage piano"}},
	}
	r.click("Settings", "System default", "USB mic", "Every port", "Stage piano")
	guard := r.place("Howl guard")
	test.TapCanvas(r.frame.Canvas(), guard.At(0, 0.5).AddXY(settingLabelWidth+10, 0))
	got := r.fake.machine
	if got.Audio.Input != "USB mic" || !slices.Equal(got.MIDI.Inputs, []string{"Stage piano"}) || got.HowlGuard {
		t.Fatalf("settings: %+v", got)
	}
	r.click("Automatic", "JACK")
	if got, want := r.fake.machine.Audio, (settings.Audio{API: "jack", Buffer: 128}); got != want {
		t.Errorf("another system kept the old devices: %+v", got)
	}
}

func TestCalibrationGuidesAndCanBeCancelled(t *testing.T) {
	r := newRig(t)
	r.click("Settings", "Calibrate…", "Start")
	r.fake.next.Status.Listening = live.ToRoom
	r.wantText("keep quiet")
	r.fake.next.Status.Listening = live.ToPlayer
	r.wantText("sing")
	if r.fake.calibration.Err() != nil {
		t.Fatal("cancelled too soon")
	}
	r.click("Cancel")
	if r.fake.calibration.Err() == nil {
		t.Error("Cancel did not stop it")
	}
	r.click("Calibrate…", "Start")
	r.fake.next.Status.Listening, r.fake.next.Notices = live.NotListening, []live.Notice{{Text: "Calibrated."}}
	r.wantText("Calibrated.")
}

func TestLearnedObjectSoundsAsItWasRecorded(t *testing.T) {
	r := newRig(t)
	r.open("marimba")
	object := presets.Object{Root: 69, Modes: []presets.Mode{{Frequency: 440, Decay: 3, Gains: []float64{1}}}}
	r.applyLearnedObject(modes.Object{Object: object, Click: modes.Click{Level: 0.4, Tone: 900, Decay: 0.1}}, nil)
	got := r.fake.sound.Preset()
	asRecorded := got.Get("modal.hardness") == 1 && got.Get("env.release") == 3 && got.Get("modal.contact") == 0.4
	if len(got.Object.Modes) != 1 || r.view.Note != 69 || !asRecorded {
		t.Errorf("note %d, preset:\n%s", r.view.Note, got.Marshal())
	}
	if got.Name != "Learned object" || !strings.Contains(got.Description, "learned") || r.doc.Origin() != "" {
		t.Errorf("it passes for %q from %q: %s", got.Name, r.doc.Origin(), got.Description)
	}
	r.doc.Undo()
	if r.doc.Unsaved() || r.doc.Origin() != "marimba" {
		t.Error("one undo did not take it back")
	}
}

func TestRecordingNeverReplacesATake(t *testing.T) {
	r := newRig(t)
	r.view.Recordings = filepath.Join(t.TempDir(), "new folder")
	for range 3 {
		r.click("Record")
		path := r.fake.next.Status.Recording
		if exists(path) || filepath.Dir(path) != r.view.Recordings {
			t.Fatalf("recording to %s", path)
		}
		write(t, path, "")
		r.click("0:00")
	}
}

func TestProblemInClosingIsReturned(t *testing.T) {
	r := newRig(t)
	r.fake.closing = []live.Notice{{Text: "Recorded."}, {Text: "the disk is full", Problem: true}}
	if err := r.finish(); err == nil || err.Error() != "the disk is full" {
		t.Errorf("got %v", err)
	}
}
