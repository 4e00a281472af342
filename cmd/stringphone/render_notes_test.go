package main

import (
	"math"
	"os"
	"strings"
	"testing"

	"stringphone/midiin"
)

func TestMIDIOutHasTheArpeggioAtTheFilesTempo(t *testing.T) {
	// One key is held for two beats: the first at 120 BPM, and the second at 240.
	const track = "\x00\x90\x3c\x64" + "\x64\xff\x51\x03\x03\xd0\x90" + "\x64\x80\x3c\x00" + "\x00\xff\x2f\x00"
	const headers = "MThd\x00\x00\x00\x06\x00\x00\x00\x01\x00\x64MTrk\x00\x00\x00\x13"
	workspace(t, map[string]string{"in.mid": headers + track})
	const flags = "render --midi in.mid --preset init --set arp.mode=up --set keys.chord=triad " +
		"--set keys.transpose=5 --set tempo=70 --midi-out "
	if status, _, stderr := invoke(t.Context(), flags+"out.mid"); status != 0 {
		t.Fatal(stderr)
	}
	file, err := midiin.ReadFile("out.mid")
	if err != nil || len(file.Events) != 8 {
		t.Fatalf("it wrote %v: %v", file, err)
	}
	for i, want := range []struct {
		time float64
		key  byte
	}{{0, 60}, {0.25, 64}, {0.5, 67}, {0.625, 60}} {
		on, off := file.Events[2*i], file.Events[2*i+1]
		onTime := math.Abs(on.Time-want.time) < 0.001
		if on.Message != midiin.NoteOn.On(0, want.key, 100) || !onTime || off.Data1 != want.key {
			t.Errorf("step %d is %v to %v, want %v", i, on, off, want)
		}
	}

	for rest, says := range map[string]string{
		"in.mid": "both read and written", "new.wav -o ./new.wav": "both name", "no/out.mid -o new.wav": "no/out.mid",
	} {
		status, _, stderr := invoke(t.Context(), flags+rest)
		if _, err := os.Stat("new.wav"); status == 0 || err == nil || !strings.Contains(stderr, says) {
			t.Errorf("--midi-out %s: status %d, and %q", rest, status, stderr)
		}
	}
}
