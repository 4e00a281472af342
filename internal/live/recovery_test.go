//go:build linux

package live_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/live"
	"stringphone/internal/testrig/jacktest"
	"stringphone/midiin"
)

// strictRig does not wait for a dead client, as a server on stage would not.
func strictRig(t *testing.T) *jacktest.Rig {
	rig := jacktest.New(t)
	rig.Period, rig.Strict = 128, true
	rig.Launch()
	return rig
}

func TestTheSameSoundComesBack(t *testing.T) {
	rig := strictRig(t)
	p := newPlayer(t, rig, noMic)
	p.reach(live.Running)
	p.set("string.decay", 20)
	p.press(0xB0, 101, 0, 100, 2, 6, 64+12) // coarse tuning, an octave up
	p.until("the tuning", func() bool { return p.status.MIDICount == 3 && math.Abs(p.value("string.decay")-20) < 0.1 })
	p.press(0x80, 0, 0)
	p.until("the report of it", func() bool { return p.status.MIDICount == 4 })

	for _, c := range []struct {
		name, notice string
		happen       func()
	}{
		{"killed engine", "signal: killed", func() { p.signalEngine(syscall.SIGKILL) }},
		{"hung engine", "stopped answering", func() { p.signalEngine(syscall.SIGSTOP) }},
		{"killed server", "trying again", func() { rig.Kill(); p.reach(live.NoDevice); rig.Launch() }},
		{"server killed and back at once", "trying again", func() { rig.Kill(); rig.Launch() }},
	} {
		c.happen()
		began := time.Now()
		p.hear(c.notice)
		p.reach(live.Running)
		t.Logf("%s: running again after %v", c.name, time.Since(began))
		p.press(0x90, 57, 100)
		p.until("a pluck", p.sounding)
		p.expectPitch(440)
		if math.Abs(p.value("string.decay")-20) > 0.1 {
			t.Errorf("%s: the decay is %g", c.name, p.value("string.decay"))
		}
	}
	if p.Close(); engine() != 0 {
		t.Error("the engine outlived its client")
	}
}

func TestConnectionsMadeByHandComeBack(t *testing.T) {
	rig := strictRig(t)
	p := newPlayer(t, rig)
	p.reach(live.Running)
	run := func(tool string, args ...string) func() bool {
		return func() bool { return rig.Command(tool, args...).Run() == nil }
	}
	startPeers := func() {
		rig.Go(rig.Command("jack_midiseq", "keys", "4800", "0", "57", "2400"))
		rig.Await("keys:out")
	}
	wiring := func() (lines []string) {
		for _, port := range []string{jacktest.Left, jacktest.Right, jacktest.Microphone, jacktest.MIDIIn} {
			out, _ := rig.Command("jack_lsp", "-c", port).Output()
			lines = append(lines, string(out))
		}
		return lines
	}
	startPeers()
	p.until("the MIDI cable", run("jack_connect", "keys:out", jacktest.MIDIIn))
	p.until("its report", func() bool { return len(p.Patch().Added) == 1 })
	p.until("the pulling", run("jack_disconnect", jacktest.Left, "system:playback_1"))
	p.until("the audio cable", run("jack_connect", jacktest.Left, "system:playback_2"))
	p.until("their report", func() bool { return len(p.Patch().Added) == 2 && len(p.Patch().Pulled) == 1 })
	want := wiring()

	for _, fail := range []func(){
		func() { p.signalEngine(syscall.SIGKILL) },
		func() { rig.Kill(); p.reach(live.NoDevice); rig.Launch(); p.reach(live.Running); startPeers() },
	} {
		fail()
		p.hear("The sound is on")
		p.until("the same wiring", func() bool { return slices.Equal(wiring(), want) })
	}

	p.until("the undoing", run("jack_connect", jacktest.Left, "system:playback_1"))
	p.until("the undoing", run("jack_disconnect", jacktest.Left, "system:playback_2"))
	p.until("the undoing", run("jack_disconnect", "keys:out", jacktest.MIDIIn))
	p.until("an empty patch", func() bool { return len(p.Patch().Added)+len(p.Patch().Pulled) == 0 })
}

func TestATakeOutlivesTheEngine(t *testing.T) {
	p := newPlayer(t, strictRig(t), noMic)
	dir := t.TempDir()
	precious := filepath.Join(dir, "take.mid")
	if err := os.WriteFile(precious, []byte("precious"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := p.Record(filepath.Join(dir, "take.wav")); err != nil {
		t.Fatal(err)
	}
	pluck := func(key byte) {
		p.reach(live.Running)
		p.send(midiin.NoteOn.On(0, key, 100))
		p.until("a pluck", p.sounding)
		from := p.status.Recorded
		p.until("its sound", func() bool { return p.status.Recorded > from+time.Second/2 })
	}
	pluck(57)
	p.signalEngine(syscall.SIGKILL)
	p.hear("trying again")
	pluck(69)
	p.StopRecording()
	p.hear("take-2.mid")

	sound, err := jacktest.Read(filepath.Join(dir, "take.wav"))
	if err != nil {
		t.Fatal(err)
	}
	file, err := midiin.ReadFile(filepath.Join(dir, "take-2.mid"))
	if kept, _ := os.ReadFile(precious); err != nil || len(file.Events) != 4 || string(kept) != "precious" {
		t.Fatalf("%+v, %v; take.mid holds %q", file, err, kept)
	}
	for i, hz := range []float64{220, 440} {
		on, off := file.Events[2*i], file.Events[2*i+1]
		at := int(on.Time * jacktest.Rate)
		onset := slices.IndexFunc(sound[max(at-200, 0):], func(x float32) bool { return x > 1e-3 }) +
			max(at-200, 0) - at
		if got := jacktest.Pitch(sound[at:][:jacktest.Rate/2]); math.Abs(got-hz) > 3 || off.Kind() != midiin.NoteOff ||
			i == 0 && (onset < -24 || onset > 240) {
			t.Errorf("%v to %v: %.0f Hz, starting %d frames later", on, off, got, onset)
		}
	}
}

// song is a drum at 120 beats a minute over a steady tone.
func song(seconds float64) []float32 {
	samples := jacktest.Noise(seconds, -20)
	for i := range samples {
		at := float64(i) / jacktest.Rate
		samples[i] = samples[i]*float32(math.Exp(-40*math.Mod(at, 0.5))) + float32(0.1*math.Sin(2*math.Pi*330*at))
	}
	return samples
}

func TestTheTrackCarriesOnAfterARestart(t *testing.T) {
	rig := strictRig(t)
	p := newPlayer(t, rig)
	p.Track(backing.Command{Op: backing.Level, Level: -3})
	p.Track(backing.Command{Op: backing.Open, Path: rig.File(song(40))})
	p.until("the track", func() bool { return p.track.Playing && p.track.Overview != nil && p.sounding() })
	p.Track(backing.Command{Op: backing.Seek, Seconds: 10})
	p.until("the seek", func() bool { return p.track.Position > 10 })
	p.signalEngine(syscall.SIGKILL)
	p.hear("trying again")
	p.until("the track again", func() bool { return p.status.State == live.Running && p.track.Playing && p.sounding() })
	if p.track.Position < 10 || p.track.Level != -3 || p.track.Overview == nil {
		t.Errorf("at %.1f s and %g dB", p.track.Position, p.track.Level)
	}
	p.expectPitch(330)
}
