//go:build linux

package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"stringphone/internal/live"
	"stringphone/internal/testrig/jacktest"
	"stringphone/midiin"
)

func TestPlayRefusesInOneLine(t *testing.T) {
	rig := jacktest.New(t) // and no server
	take := filepath.Join(t.TempDir(), "take.wav")
	if err := os.WriteFile(take, []byte("precious"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args, want string
		status     int
	}{
		{"", "no JACK server is running", 1},
		{"--input absent.wav", "absent.wav", 1},
		{"--input " + rig.Keyboard().Name(), "cannot be a pipe", 1},
		{"--track absent.mp3", "absent.mp3", 1},
		{"--midi-in ./play.go", "not a MIDI device", 1},
		{"--record absent/take.wav", "cannot write", 1},
		{"--record take.mp3", "take.mp3", 1},
		{"--input " + take, "both read and written", 2},
		{"--track " + take, "both read and written", 2},
		{"--audio-api jakc", "use one of jack", 2},
		{"--rate 100", "22050 to 192000", 2},
		{"--buffer 0", "16 to 4096", 2},
		{"--midi-channel 17", "1 to 16", 2},
		{"--howl-guard maybe", "on or off", 2},
		{"--duration NaN", "above 0", 2},
		{"--track-level 40", "-60 to 6", 2},
	} {
		out, err := rig.Command(rig.Program, append([]string{"play", "--audio-api", "jack", "--record", take},
			strings.Fields(c.args)...)...).CombinedOutput()
		var exit *exec.ExitError
		// Wrong usage adds a line that points at --help.
		if !errors.As(err, &exit) || exit.ExitCode() != c.status || !strings.Contains(string(out), c.want) ||
			strings.Count(string(out), "\n") != c.status {
			t.Errorf("%s: %v\n%s", c.args, err, out)
		}
	}
	if kept, _ := os.ReadFile(take); string(kept) != "precious" {
		t.Errorf("the old take became %.20q", kept)
	}
}

func TestPlayRecordsAFileThroughAKey(t *testing.T) {
	rig := jacktest.Start(t)
	keyboard, take := rig.Keyboard(), filepath.Join(t.TempDir(), "take.wav")
	if _, err := keyboard.Write([]byte{0x90, 45, 100, 0x91, 57, 100}); err != nil {
		t.Fatal(err)
	}
	out, err := rig.Command(rig.Program, "play", "--audio-api", "jack", "--preset", "init", "--duration", "2",
		"--record", take,
		"--input", rig.File(jacktest.Noise(5, -24)), "--midi-in", "all", "--midi-in", keyboard.Name(), "--midi-channel",
		"2").CombinedOutput()
	if err != nil || !strings.Contains(string(out), "take.mid") || strings.Contains(string(out), "not connected") {
		t.Fatalf("%v\n%s", err, out)
	}
	if sound, err := jacktest.Read(take); err != nil || math.Abs(jacktest.Pitch(sound)-220) > 2 {
		t.Errorf("recorded %.0f Hz: %v", jacktest.Pitch(sound), err)
	}
}

func TestAKilledPlayLeavesItsTakeAndNoProcess(t *testing.T) {
	rig := jacktest.Start(t)
	take := filepath.Join(t.TempDir(), "take.wav")
	// Notes every 4001 frames fall all over the period.
	const spacing = 4001.0 / jacktest.Rate
	rig.Go(rig.Command("jack_midiseq", "keys", "4001", "0", "57", "2000"))
	player := rig.Go(rig.Command(rig.Program, "play", "--audio-api", "jack", "--audio-in", "none", "--preset", "init",
		"--midi-in", "keys:out", "--record", take))
	var errorsMs []float64
	rig.Until("forty notes", func() bool {
		file, err := midiin.ReadFile(strings.TrimSuffix(take, "wav") + "mid")
		if errorsMs = nil; err == nil {
			notes := slices.DeleteFunc(file.Events, func(e midiin.Event) bool { return e.Kind() != midiin.NoteOn })
			for i := 1; i < len(notes); i++ {
				errorsMs = append(errorsMs, 1000*math.Abs(notes[i].Time-notes[i-1].Time-spacing))
			}
		}
		return len(errorsMs) >= 40
	})
	if err := player.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	rig.Until("the engine to leave",
		func() bool { return !strings.Contains(strings.Join(rig.Ports(), " "), "stringphone") })
	if sound, err := jacktest.Read(take); err != nil || len(sound) < 3*jacktest.Rate || jacktest.Level(sound) < -50 {
		t.Errorf("%d frames at %.0f dBFS were kept: %v", len(sound), jacktest.Level(sound), err)
	}
	// Snapping to the period would make every spacing wrong by 2 ms or more.
	if slices.Sort(errorsMs); errorsMs[len(errorsMs)/4] > 1 {
		t.Errorf("errors of spacing, in ms: %.1f", errorsMs)
	}
}

func TestAFullDiskStopsTheTakeAndNotTheSound(t *testing.T) {
	rig := jacktest.Start(t)
	take := filepath.Join(t.TempDir(), "take.wav")
	player := rig.Command(rig.Program, "play", "--audio-api", "jack", "--record", take)
	stderr, err := player.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	rig.Go(player)
	var info os.FileInfo
	rig.Until("the take",
		func() bool { info, err = os.Stat(take); return err == nil && info.Size() > 6*jacktest.Rate/2 })
	if err := unix.Prlimit(player.Process.Pid, unix.RLIMIT_FSIZE,
		&unix.Rlimit{Cur: uint64(info.Size()), Max: uint64(info.Size())}, nil); err != nil {
		t.Fatal(err)
	}
	defer time.AfterFunc(30*time.Second, func() { _ = player.Process.Kill() }).Stop()
	lines := bufio.NewScanner(stderr)
	rig.Until("the warning",
		func() bool { return lines.Scan() && strings.Contains(lines.Text(), "recorded so far is kept") })
	if sound, err := jacktest.Read(take); err != nil || len(sound) < jacktest.Rate/4 ||
		!slices.Contains(rig.Ports(), jacktest.Left) {
		t.Errorf("%d frames were kept, %v; the ports are %v", len(sound), err, rig.Ports())
	}
	if _ = jacktest.Stop(player); player.ProcessState.ExitCode() != exitFailure {
		t.Errorf("play ended with %v", player.ProcessState)
	}
}

func TestDevicesListsJACK(t *testing.T) {
	rig := jacktest.Start(t)
	rig.Go(rig.Command("jack_midiseq", "keys", "4800", "0", "57", "2000"))
	rig.Await("keys:out")
	out, err := rig.Command(rig.Program, "devices", "--json").Output()
	var devices live.Devices
	if err == nil {
		err = json.Unmarshal(out, &devices)
	}
	system := live.AudioDevice{API: "jack", Name: "system", Inputs: 2, Outputs: 2, Rate: jacktest.Rate,
		DefaultInput: true, DefaultOutput: true}
	if err != nil || !slices.Contains(devices.Audio, system) ||
		!slices.Contains(devices.MIDI, live.MIDIPort{API: "jack", Name: "keys:out"}) {
		t.Errorf("%v\n%s", err, out)
	}
}
