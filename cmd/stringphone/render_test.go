package main

import (
	"context"
	"os"
	"strings"
	"testing"

	"stringphone/internal/file/soundfile"
	"stringphone/internal/testrig/sigtest"
)

func rendered(t *testing.T, flags string) sigtest.Signal {
	t.Helper()
	if status, _, stderr := invoke(t.Context(), "render -o out.wav --format f32 "+flags); status != 0 {
		t.Fatal(stderr)
	}
	in, err := soundfile.OpenAt("out.wav", 48000)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = in.Close() }()
	s := sigtest.Signal{X: make([]float32, in.Frames()), Rate: 48000}
	if n, _ := in.Read(s.X); n != len(s.X) {
		t.Fatalf("read %d frames of %d", n, len(s.X))
	}
	return s
}

func TestRenderPlaysOnTimeInTuneAndToTheEnd(t *testing.T) {
	workspace(t, map[string]string{"fifths.scl": "fifths\n1\n3/2\n"})
	const plucks = "--midi keys.mid --preset init --set exciter.pluck=1 "
	out := rendered(t, plucks+"--scl fifths.scl --tail 0.5")
	if cents := out.Cut(0.3, 1).Cents(1.5 * sigtest.Hz(60)); len(out.X) != 72000 || out.Onset() < 0.25 ||
		out.Onset() > 0.252 || !(cents*cents < 0.01) {
		t.Errorf("%d frames, onset at %g s, %g cents off", len(out.X), out.Onset(), cents)
	}
	// The note and the pedal are still down at the end, and must be released.
	out = rendered(t, plucks+"--set reverb.mix=0.5")
	if seconds := float64(len(out.X)) / out.Rate; seconds < 2.5 || seconds > 4 ||
		out.Cut(seconds-0.1, seconds).Level() > -90 {
		t.Errorf("without --tail it lasts %.2f s and ends at %.0f dBFS", seconds, out.Cut(seconds-0.1, seconds).Level())
	}
}

func TestDemoIsSungThroughout(t *testing.T) {
	workspace(t, nil)
	out := rendered(t, "--demo --set exciter.pluck=0")
	for second := 0.0; second < 13; second++ {
		if level := out.Cut(second, second+1).Level(); level < -26 || level > -10 {
			t.Errorf("second %g is at %.0f dBFS", second, level)
		}
	}
}

func TestMistakesGetOneMessageAndLeaveTheOutputAlone(t *testing.T) {
	workspace(t, map[string]string{"out.wav": "precious", "text.txt": "hello \x1b[2J", "new.toml": "format = 2"})
	for flags, want := range map[string]struct {
		status int
		says   string
	}{
		"--midi missing.mid":         {exitFailure, "missing.mid"},
		"--midi text.txt":            {exitFailure, "text.txt"},
		"--input text.txt":           {exitFailure, "text.txt"},
		"--demo --scl text.txt":      {exitFailure, "text.txt"},
		"--demo --track text.txt":    {exitFailure, "text.txt"},
		"--demo --preset text.txt":   {exitFailure, "text.txt:1"},
		"--demo --preset new.toml":   {exitFailure, "format 2"},
		"--demo --preset talkbx":     {exitFailure, "talkbox?"},
		"--demo -o nowhere/out.wav":  {exitFailure, "nowhere/out.wav"},
		"--demo --set string.decy=1": {exitUsage, "string.decay?"},
		"--demo --set reverb.mix=7":  {exitUsage, "0 to 1"},
		"--demo --set reverb.mix":    {exitUsage, "ID=VALUE"},
		"--demo --rate 8000":         {exitUsage, "22050 to 192000"},
		"--demo --tail nan":          {exitUsage, "--tail"},
		"--demo --format u8":         {exitUsage, "s16"},
		"--demo -o -":                {exitUsage, "/dev/stdout"},
		"--demo --loud":              {exitUsage, "--loud"},
		"--input out.wav":            {exitUsage, "both read and written"},
		"":                           {exitUsage, "nothing to play"},
	} {
		status, stdout, stderr := invoke(t.Context(), "render -o out.wav "+flags)
		if status != want.status || stdout != "" || !strings.Contains(stderr, want.says) ||
			strings.Count(stderr, "\n") != status || strings.Contains(stderr, "\x1b") {
			t.Errorf("%s: status %d, %q", flags, status, stderr)
		}
	}
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	status, _, _ := invoke(interrupted, "render --demo -o out.wav")
	left, _ := os.ReadDir(".")
	if data, _ := os.ReadFile("out.wav"); string(data) != "precious" || status != exitFailure || len(left) != 4 {
		t.Errorf("status %d; the output holds %.20q, among %v", status, data, left)
	}
}

func TestRenderWaitsForTheLastEcho(t *testing.T) {
	workspace(t, nil)
	out := rendered(t, "--midi keys.mid --preset init --set exciter.pluck=1 "+
		"--set delay.mix=0.5 --set delay.time=4 --set delay.feedback=0.45")
	// Each echo is 7 dB below the last, so the tenth is still above the render's floor of -90 dBFS.
	if seconds := float64(len(out.X)) / out.Rate; seconds < 41 || seconds > 60 {
		t.Errorf("it lasts %.1f s", seconds)
	}
}
