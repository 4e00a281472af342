package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"stringphone/internal/testrig/musictest"
)

func TestJumpsCommand(t *testing.T) {
	piece := musictest.Piece{Rate: 8000, BPM: 120, Beats: 4, Offset: 0.25, Form: "ABABCA"}
	song := piece.File(t, "song.wav")
	short := musictest.Write(t, "short.wav", piece.Rate, piece.Stereo()[:4*piece.Rate])
	table, set := filepath.Join(filepath.Dir(song), "song.csv"), filepath.Join(filepath.Dir(song), "set.toml")
	text := "[[song]]\nfile = 'song.wav'\njumps = 'song.csv'\nsection = [{name = 'Verse', start = 0, end = 32}]\n" +
		"[[song]]\nfile = 'gone.mp3'\n"
	if err := os.WriteFile(set, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args     []string
		status   int
		out, err string
	}{
		{[]string{song, "-o", table}, 0, "tempo   120.000 BPM\nbeats   4 in a bar\n", ""},
		{[]string{short, "-o", table}, exitFailure, "", "too short"},
		{[]string{song, "-o", song}, exitUsage, "", "both read and written"},
		{[]string{song, "--bpm", "NaN"}, exitUsage, "", "use 30 to 400"},
		{[]string{song, "--offset", "90"}, exitFailure, "", "after its end"},
		{[]string{set}, exitFailure, "section Verse: bars 1 to 16; loops by jumps", "gone.mp3"},
	} {
		status, stdout, stderr := invoke(t.Context(), "jumps "+strings.Join(c.args, " "))
		if status != c.status || !strings.Contains(stdout, c.out) || !strings.Contains(stderr, c.err) {
			t.Errorf("%q: status %d\n%s%s", c.args, status, stdout, stderr)
		}
		if csv, err := os.ReadFile(table); err != nil || !bytes.HasPrefix(csv, []byte("from,to,score\n")) {
			t.Fatalf("%q: the table holds %.40q, %v", c.args, csv, err)
		}
	}
}
