package ui

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"stringphone/internal/live"
	"stringphone/internal/telemetry"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

func TestFirstLaunchOpensOnPerformAndLaterOnesWhereTheyWereLeft(t *testing.T) {
	dir := t.TempDir()
	r := launchRig(t, dir, nil)
	preset := r.doc.Preset()
	name, _ := find(r,
		func(text *canvas.Text, _ look.Box) bool { return text.Text == preset.Name && text.TextSize > 20 })
	if r.page != performPage || name.TextSize < 48 {
		t.Errorf("it opened on %s, with the name at %g", pageNames[r.page], name.TextSize)
	}
	r.wantText(preset.Description)
	r.click("Routing")
	r.wait(autosaveDelay)
	if page := launchRig(t, dir, nil).page; page != routingPage {
		t.Errorf("it opened again on %s", pageNames[page])
	}
}

func TestPerformStepsThroughTheProgramsWithoutAsking(t *testing.T) {
	r := newRig(t)
	for _, name := range []string{"stringphone", "talkbox", "gone", "stringphone", "marimba"} {
		r.addProgram(name)
	}
	r.click("Perform")
	for _, next := range []string{"Talkbox", "StringPhone", "Marimba", "StringPhone", "Talkbox"} {
		r.doc.Set("macro.a", 0.123)
		r.click("Next: " + next)
		if r.asking() || r.fake.sound.Preset().Name != next {
			t.Fatalf("playing %q, want %q; it asks: %t", r.fake.sound.Preset().Name, next, r.asking())
		}
	}
	r.doc.Set("input.dry", 0.123)
	r.stepPreset(1)
	if !r.asking() {
		t.Error("it dropped a change to the sound without asking")
	}
}

func TestMacrosHaveTheirNames(t *testing.T) {
	r := newRig(t)
	r.click("Routing", "Name…")
	r.typeText("Air")
	r.click("Name", "Perform")
	r.doc.Set("macro.a", 0)
	r.drag("Air", 100)
	if got := r.fake.sound.Preset().Get("macro.a"); got != 0.5 {
		t.Errorf("half the travel moved it to %g", got)
	}
	r.typeText("35")
	r.press(fyne.KeyReturn)
	if got := r.fake.sound.Preset().Get("macro.a"); got != 0.35 {
		t.Errorf("it shows per cent, but a typed 35 gave %g", got)
	}
}

func TestWhatWasSaidOfADeviceEndsWithIt(t *testing.T) {
	const noServer = "No JACK server is running."
	running := live.Status{State: live.Running, API: "jack", Output: "system", Rate: 48000}
	missing, restarting := live.Status{State: live.NoDevice, Reason: noServer}, live.Status{State: live.Restarting}
	for name, states := range map[string][]live.Status{
		"it waited for the server": {missing, restarting, running},
		"another device stood in":  {{State: live.Running, API: "alsa"}, restarting, running},
	} {
		r := newRig(t)
		r.click("Settings")
		r.fake.next.Status = live.Status{State: live.Starting}
		r.wait(framePeriod)
		r.fake.next.Notices = []live.Notice{{Text: noServer, Problem: true}}
		for _, r.fake.next.Status = range states {
			r.wait(framePeriod)
		}
		r.wantText("In use: JACK")
		if slices.ContainsFunc(r.notices.queue, func(n *notice) bool { return n.text == noServer }) {
			t.Errorf("%s: the window still says that there is no server", name)
		}
	}
}

func TestLearningSaysThatItIsAnalysing(t *testing.T) {
	r := newRig(t)
	r.showCaptureProgress("Learn an object")
	r.wantText("Getting ready")
	r.fake.next.Status.Listening = live.ToObject
	r.wantText("Strike it now")
	r.fake.next.Status.Listening = live.NotListening
	r.wantText("Analysing")
}

func TestAMicrophoneAloneIsOfferedHarmony(t *testing.T) {
	const offer = "No keyboard? Sing in harmony"
	r := launchRig(t, t.TempDir(), nil)
	r.fake.next.Status.MIDIPorts = "Midi Through Port-0"
	microphoneAlone := r.fake.next.Status
	for _, change := range []func(*live.Status){
		func(s *live.Status) { s.MIDICount = 1 }, func(s *live.Status) { s.NoMic = "there is none" },
	} {
		change(&r.fake.next.Status)
		if slices.Contains(r.texts(), offer) {
			t.Errorf("it is offered with %+v", r.status)
		}
		r.fake.next.Status = microphoneAlone
	}
	r.click(offer)
	if r.fake.sound.Preset().Get("keys.follow") != 1 || slices.Contains(r.texts(), offer) {
		t.Errorf("playing %q, with %q", r.fake.sound.Preset().Name, r.texts())
	}
}

func TestTilesSwitchAndChoose(t *testing.T) {
	r := launchRig(t, t.TempDir(), nil)
	r.click("Latch", "Scale", "Harmonic minor")
	sound := r.fake.sound.Preset()
	if scale := parameter("keys.scale").Format(sound.Get("keys.scale")); sound.Get("keys.latch") != 1 ||
		scale != "harmonic-minor" {
		t.Errorf("latch %g, scale %s", sound.Get("keys.latch"), scale)
	}
}

func TestTheTempoInForceIsShownWithItsSource(t *testing.T) {
	r := launchRig(t, t.TempDir(), nil)
	for source, want := range map[telemetry.TempoSource]string{
		telemetry.FromHost: "Tempo from the host 96 BPM", telemetry.FromClock: "Tempo from MIDI clock 96 BPM",
		telemetry.FromTrack: "Tempo from the track 96 BPM",
	} {
		r.fake.next.Telemetry = &telemetry.Telemetry{Tempo: 96.2, TempoFrom: source}
		r.wantText(want)
	}
	r.fake.next.Telemetry = &telemetry.Telemetry{Tempo: 60, TempoFrom: telemetry.FromTaps}
	r.drag("Tapped", 10)
	if got := r.fake.sound.Preset().Get("tempo"); got <= 60 || got > 80 {
		t.Errorf("a short drag from 60 tapped BPM gives %g", got)
	}
}

func TestTheListKeepsThePresentPresetInSightWhenItShrinks(t *testing.T) {
	r := launchRig(t, t.TempDir(), nil)
	for _, size := range slices.Backward(testSizes) {
		r.frame.Resize(size)
		_, list := find(r, func(*control.List, look.Box) bool { return true })
		find(r, func(text *canvas.Text, b look.Box) bool {
			return text.Text == r.doc.Preset().Name && list.Contains(b.At(0, 0.5))
		})
	}
}

func TestADialSaysThatItMovesNothing(t *testing.T) {
	r := launchRig(t, t.TempDir(), nil)
	unused := func() int { return strings.Count(strings.Join(r.texts(), " "), "Unused") }
	r.edit("", func(p *presets.Preset) { p.Routes = nil })
	before := unused()
	r.addRoute("macro.b", "reverb.mix")
	r.showPage(performPage)
	if after := unused(); before != 4 || after != 3 {
		t.Errorf("%d dials are unused with no routing, and %d with one", before, after)
	}
}
