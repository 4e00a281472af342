//go:build linux

package live_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/live"
	"stringphone/internal/settings"
	"stringphone/internal/testrig/jacktest"
	"stringphone/midiin"
)

func everyPort(o *live.Options) { o.Settings.MIDI.Inputs = nil }

func noMic(o *live.Options) { o.Settings.Audio.Input = settings.None }

func TestTheSecondChannelRingsAKeyFromTheWindow(t *testing.T) {
	rig := jacktest.Start(t)
	p := newPlayer(t, rig, func(o *live.Options) { o.Settings.MIDI.Channels = 1 << 4 })
	p.reach(live.Running)
	if s := p.status; s.Rate != jacktest.Rate || s.Buffer != rig.Period || s.NoMic != "" || s.Latency <= 0 {
		t.Errorf("%+v", s)
	}
	rig.Sing("stringphone:in_1", jacktest.Noise(2, -24))
	p.press(0x90, 50, 100) // on another channel
	p.send(midiin.NoteOn.On(0, 57, 100))
	p.until("sound", p.sounding)
	p.expectPitch(220)

	p.set(settings.Master, -100)
	p.until("the master volume", func() bool { return !p.sounding() && p.telemetry.KeysDown[57] })
	p.Do(time.Now(), command.Do(command.Panic))
	p.until("the panic", func() bool { return p.telemetry.NoteCount == 0 })
}

func TestAKeyboardComesAndGoes(t *testing.T) {
	rig := jacktest.Start(t)
	p := newPlayer(t, rig, everyPort, noMic)
	p.reach(live.Running)
	for range 2 {
		began := time.Now()
		keyboard := rig.Go(rig.Command("jack_midiseq", "keys", "4800", "0", "57", "4800")) // its note never ends
		p.until("its note", func() bool { return p.telemetry.KeysDown[57] })
		plugged := time.Since(began)
		p.until("its name", func() bool { return strings.Contains(p.status.MIDIPorts, "keys:out") })
		began = time.Now()
		_ = jacktest.Stop(keyboard)
		p.until("its release", func() bool { return !p.telemetry.KeysDown[57] })
		t.Logf("first note after %v; released after %v", plugged, time.Since(began))
		p.until("its absence", func() bool { return !strings.Contains(p.status.MIDIPorts, "keys:out") })
	}
}

func TestLearnAndProgramChange(t *testing.T) {
	path := filepath.Join(t.TempDir(), "settings.toml")
	p := newPlayer(t, jacktest.Start(t), func(o *live.Options) { o.SettingsPath = path })
	p.Configure(func(s *settings.Settings) {
		s.MIDI.ProgramChange, s.MIDI.Programs = true, []string{"init", "talkbox"}
		s.MIDI.Bind(settings.Binding{Target: settings.Master, Number: 7})
	})
	p.Learn("reverb.mix")
	p.reach(live.Running)
	p.press(0xB2, 21, 0, 21, 127, 7, 127, 7, 0, 0xC0, 1)
	p.until("the knobs", func() bool { return p.value("reverb.mix") == 1 && p.program == "talkbox" })
	if p.sound.Preset().Get("reverb.mix") != 1 || p.status.Learning != "" {
		t.Errorf("the owner has %g, status %+v", p.sound.Preset().Get("reverb.mix"), p.status)
	}
	p.Close()
	saved, _ := settings.Load(path)
	if b, _ := saved.MIDI.Binding("reverb.mix"); b.Number != 21 || b.Channel != 3 || saved.Master != -60 {
		t.Errorf("saved %+v", saved)
	}
}

func TestWithoutADeviceTheDemoRunsAndADeviceIsFound(t *testing.T) {
	rig := jacktest.New(t)
	p := newPlayer(t, rig)
	p.reach(live.NoDevice)
	if !strings.Contains(p.status.Reason, "No JACK server") {
		t.Errorf("the reason is %q", p.status.Reason)
	}
	p.SetDemo(true)
	p.until("the demo", func() bool { return p.status.Demo && p.sounding() && p.telemetry.InputPeak > 0.01 })
	p.SetDemo(false)
	p.until("its end", func() bool { return !p.status.Demo && p.telemetry.KeysDown == [128]bool{} })
	rig.Launch()
	p.reach(live.Running)
	p.ListDevices()
	p.until("the list", func() bool { return p.devices != nil })
	jack := slices.DeleteFunc(p.devices.Audio, func(d live.AudioDevice) bool { return d.API != "jack" })
	if len(jack) != 1 || jack[0].Name != "system" {
		t.Errorf("JACK devices: %+v", jack)
	}
}

func TestMissingDevicesAreTakenUpWhenTheyCome(t *testing.T) {
	rig := jacktest.Start(t)
	p := newPlayer(t, rig, func(o *live.Options) {
		o.Strict, o.Settings.Audio.Input, o.Settings.Audio.Output = false, "jackplay", "jack_thru"
	})
	p.hear(`This time the sound goes to "system"`)
	rig.Go(rig.Command("jack_thru"))
	p.until("the chosen output", func() bool { return p.status.Output == "jack_thru" && p.status.NoMic != "" })
	p.press(0x90, 57, 100)
	p.until("a pluck", p.sounding)
	p.press(57, 0)
	rig.Sing("system:playback_1", jacktest.Noise(2, -24))
	p.hear(`microphone "jackplay" is on`)
	p.until("the voice", func() bool { return p.telemetry.GateOpen })
}

func TestCaptureAndCalibration(t *testing.T) {
	rig := jacktest.Start(t)
	p := newPlayer(t, rig)
	p.reach(live.Running)
	p.Calibrate(t.Context())
	p.until("the player's turn", func() bool { return p.status.Listening == live.ToPlayer })
	rig.Sing(jacktest.Microphone, jacktest.Noise(2, -38))
	p.hear("is calibrated")
	p.until("the trim", func() bool { return math.Abs(float64(p.telemetry.InputLevel)+20) < 2 })

	clip, err := p.Capture(t.Context(), time.Second/2)
	if err != nil || len(clip.Samples) != clip.Rate/2 || math.Abs(jacktest.Level(clip.Samples)+38) > 1 {
		t.Errorf("captured %d frames at %.1f dBFS: %v", len(clip.Samples), jacktest.Level(clip.Samples), err)
	}
	p.Configure(func(s *settings.Settings) { s.Audio.MicChannel = 3 })
	p.until("the restart", func() bool { return p.status.NoMic != "" })
	if _, err := p.Capture(t.Context(), time.Second); err == nil || !strings.Contains(err.Error(), "no channel 3") {
		t.Errorf("got %v", err)
	}
}

func TestALongPeriodIsReportedWhole(t *testing.T) {
	rig := jacktest.New(t)
	rig.Period = 2048
	rig.Launch()
	p := newPlayer(t, rig)
	p.reach(live.Running)
	if s := p.status; s.Buffer != rig.Period || s.Latency.Seconds()*jacktest.Rate < 1.99*float64(rig.Period) {
		t.Errorf("%d frames, and %v from microphone to output", s.Buffer, s.Latency)
	}
}
