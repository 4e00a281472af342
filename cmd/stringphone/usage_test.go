package main

import (
	"strings"
	"testing"
)

func TestAMistypedLineSaysWhatToWrite(t *testing.T) {
	for line, want := range map[string]string{
		"play talkbox":           `unexpected argument "talkbox"; a preset goes after --preset`,
		"render out.wav":         "a file goes after -o",
		"presets talkbox":        "presets show NAME",
		"presets show":           "name one preset",
		"jumps my song.mp3":      "put quotes around",
		"learn mug.wav":          "as in -o mug.toml",
		"play --duration 30s":    "--duration 30s: use a number",
		"render --rate 44.1":     "--rate 44.1: use a whole number",
		"render --prest talkbox": "did you mean --preset?",
		"render -demo":           "unknown flag -demo; did you mean --demo?",
		"render --out x.wav":     "did you mean --output?",
		"render --zither":        "unknown flag: --zither\n",
	} {
		if status, _, stderr := invoke(t.Context(), line); status != exitUsage || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, %q", line, status, stderr)
		}
	}
}

func TestTheVersionFlagAndCommandAgree(t *testing.T) {
	_, command, _ := invoke(t.Context(), "version")
	status, flag, _ := invoke(t.Context(), "--version")
	if status != 0 || flag != command || !strings.Contains(flag, release) {
		t.Errorf("status %d, %q against %q", status, flag, command)
	}
}
