package ui

import (
	"os"
	"path/filepath"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/settings"
)

func TestPedalsStepThroughTheSetAndRecordWithoutAsking(t *testing.T) {
	r := newRig(t)
	r.view.Recordings = t.TempDir()
	r.configure(func(s *settings.Settings) {
		s.MIDI.ProgramChange, s.MIDI.Programs = true, []string{"talkbox", "missing", "init"}
	})
	for _, step := range []struct {
		action command.Action
		want   string
	}{{command.NextPreset, "talkbox"}, {command.NextPreset, "init"}, {command.PreviousPreset, "talkbox"}} {
		r.doc.Set("input.dry", 0.123)
		r.fake.next.Actions = []command.Action{step.action}
		r.wait(framePeriod)
		if got := r.doc.Origin(); got != step.want {
			t.Errorf("it opened %q, want %q", got, step.want)
		}
	}
	for _, want := range []bool{true, false} {
		r.fake.next.Actions = []command.Action{command.Record}
		r.wait(framePeriod)
		if running := r.fake.next.Status.Recording != ""; running != want {
			t.Errorf("recording: %t, want %t", running, want)
		}
	}
}

func TestAnActionIsLearnedInTheWindow(t *testing.T) {
	r := newRig(t)
	r.click("Routing", "MIDI learn", "Learn an action", "Tap tempo")
	r.wantText("Press a pedal, pad or key for “Tap tempo”")
	if got := r.fake.next.Status.Learning; got != "tap-tempo" {
		t.Fatalf("learning %q", got)
	}
	r.configure(func(s *settings.Settings) { s.MIDI.Bind(settings.Binding{Target: "tap-tempo", Number: 80}) })
	r.click("CC 80", "Momentary switch", "Latching switch")
	if got := r.fake.machine.MIDI.Bindings[0]; got.Mode != settings.Latching {
		t.Errorf("the binding is %+v", got)
	}
}

func TestChannelsMPEAndOSCAreChosenInSettings(t *testing.T) {
	r := newRig(t)
	r.click("Settings", "All", "All but drums (10)", "1-9,11-16", "Channel 1")
	r.click("From controller", "Lower zone, bend ±24")
	r.chooseOSC()
	r.click("Listen")
	s := r.fake.machine
	if s.MIDI.Channels.String() != "2-9,11-16" || s.MIDI.MPE.Bend != 24 || s.OSC != "9000" {
		t.Errorf("the settings are %+v", s)
	}
}

func TestImportWarnsOfWhatItRepaired(t *testing.T) {
	r, path := newRig(t), filepath.Join(t.TempDir(), "pasted.toml")
	if err := os.WriteFile(path, []byte("```toml\nformat = 1\nname = 'Pasted'\n```\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	r.importPreset(path)
	r.wantText("fence")
}
