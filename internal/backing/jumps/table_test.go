package jumps

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// evenSong is a song of 100 bars of 2 s at 1 kHz.
func evenSong() *Song {
	song := &Song{Rate: 1000, Frames: 200000, BPM: 120, Beats: 4}
	for bar := range int64(101) {
		song.Bars = append(song.Bars, 2000*bar)
	}
	return song
}

func use(t *testing.T, text string) (song *Song, warning string, err error) {
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	song = evenSong()
	warning, err = song.UseTable(path)
	return song, warning, err
}

func TestTableAsSpreadsheetsSaveIt(t *testing.T) {
	want := []Jump{{4000, 12000, 0.5}, {12000, 4000, 0.75}}
	for name, text := range map[string]string{
		"own":        string(Table(want)),
		"European":   "\ufeffScore;TO;From\r\n0,75;4.000;12.000\r\n;;\r\n0,5;12.000;4.000\r\n",
		"titled":     "sep=,\nMy jumps\n\nnote,from,to,score\n\"a, b\",\"4,000\",12000.0,50%\n,'12000, 4000 ,0.75,\n",
		"tabs":       "note\tfrom\tto\tscore\n\t4000\t12 000\t.5\n# a remark\n\t12000\t4000\t.75",
		"two places": "from,to,score\n4000.00,12000.000000,0.50\n12000,4000,0.75\n",
	} {
		if song, warning, err := use(t, text); err != nil || warning != "" || !slices.Equal(song.Jumps, want) {
			t.Errorf("%s: got %v, %q, %v", name, song.Jumps, warning, err)
		}
	}
}

func TestBadTableIsExplained(t *testing.T) {
	for text, want := range map[string]string{
		"4000,12000\n":                       "no header",
		"from,to\n#REF!,4000\n":              "#REF!",
		"from,to\n":                          "no rows",
		"from,to\n4000,12000\n4000,\n":       `t.csv:3: to is ""`,
		"from,to\n4.25,12.25\n":              "whole number of frames",
		"from,to\n4E+03,12000\n":             "lost digits",
		"from,to\n4,000,12,000\n":            "more cells",
		"from,to,score\n4000,12000,7\n":      "0 to 1",
		"from,to\n4000,212000\n":             "past the song's end",
		"from,to\n4000,12100\n6000,100\n":    "whole number of beats",
		"from,to\n0,4000\n0,8000\n0,12100\n": "t.csv:4: left out 1 of 3",
	} {
		_, got, err := use(t, text)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q in it", text, got, want)
		}
	}
}

func FuzzTable(f *testing.F) {
	f.Add("from,to,score\n4000,12000,0.5\n")
	f.Add("title\nScore;TO;From\n\"0,75\";4.000;'12 000\n#\n;;\n50%;1,0;2\n")
	f.Fuzz(func(t *testing.T, text string) {
		rows, err := parseTable("t.csv", text)
		if err != nil {
			return
		}
		var all []Jump
		for _, r := range rows {
			if r.From < 0 || r.To < 0 || !(r.Score >= 0 && r.Score <= 1) {
				t.Fatalf("accepted %v", r)
			}
			all = append(all, r.Jump)
		}
		again, err := parseTable("t.csv", string(Table(all)))
		sameEnds := func(a, b row) bool { return a.From == b.From && a.To == b.To }
		if err != nil || !slices.EqualFunc(rows, again, sameEnds) {
			t.Fatalf("%v was read back as %v, %v", rows, again, err)
		}
	})
}
