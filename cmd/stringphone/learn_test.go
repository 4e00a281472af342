package main

import (
	"math"
	"os"
	"strings"
	"testing"

	"stringphone/internal/file/soundfile"
	"stringphone/presets"
)

// writeTap saves one mode with a T60 of 0.5 s.
func writeTap(t *testing.T, path string, hz, gain float64) {
	t.Helper()
	const rate = 22050
	samples := make([]float32, rate/2)
	for i := range samples {
		time := float64(i) / rate
		samples[i] = float32(gain * math.Pow(1000, -time/0.5) * math.Sin(2*math.Pi*hz*time))
	}
	w, err := soundfile.Create(path, rate, 1, soundfile.S24)
	if err == nil {
		_ = w.Write(samples) // Commit repeats any error
		err = w.Commit()
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestLearnCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTap(t, "mug.wav", 880, 0.5)
	writeTap(t, "pan.wav", 333, 0.5)
	writeTap(t, "silence.wav", 880, 0)
	for _, c := range []struct {
		args, says   string
		status, root int
	}{
		{"mug.wav", "880.00     0.5  1.0000\nroot key 81 (A5)", 0, 81},
		{"mug.wav --root 0", "root key 0", 0, 0},
		{"mug.wav --root bb3", "root key 58 (A#3)", 0, 58},
		{"mug.wav pan.wav", "pan.wav shares no mode", 0, 64},
		{"silence.wav", "silence.wav: the recording is silent", exitFailure, 0},
		{"gone.wav", "gone.wav", exitFailure, 0},
		{"mug.wav --root 128", "0 to 127", exitUsage, 0},
		{"-o pan.wav mug.wav", "pan.wav is a sound file", exitUsage, 0},
		{"mug.wav --mic", "either", exitUsage, 0},
		{"mug.wav -o mug.wav", "both read and written", exitUsage, 0},
	} {
		const path = "Mug.toml"
		_ = os.Remove(path)
		status, stdout, stderr := invoke(t.Context(), "learn -o "+path+" "+c.args)
		if status != c.status || !strings.Contains(stdout+stderr, c.says) {
			t.Errorf("%s: status %d, and it said:\n%s%s", c.args, status, stdout, stderr)
		}
		if _, err := os.Stat(path); c.status != 0 {
			if err == nil {
				t.Errorf("%s: wrote a preset", c.args)
			}
		} else if p, _, err := presets.Load(path); err != nil || p.Name != "Mug" || p.Object.Root != c.root {
			t.Errorf("%s: %+v, %v", c.args, p, err)
		}
	}
}
