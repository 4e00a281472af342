package setfile

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const fixture = "testdata/format1.toml"

func TestFormat1IsReadAsEver(t *testing.T) {
	in := func(name string) string { return absolute(filepath.Join("testdata", name)) }
	want := Set{
		Name: "Café night",
		Songs: []Song{{
			Recording: Recording{File: in("songs/first.flac"), Checksum: "0badf00d", Legacy: true,
				Gain: -2.5, BPM: 116.052, Beats: 4, Offset: 0.015, Pinned: true},
			Table: in("first.csv"), Strictness: 0.7, Hold: "Vamp",
			Sections: []Section{
				{Name: "Intro", End: 8.3, Once: true}, {Name: "Verse", Start: 8.3, End: 41.4},
				{Name: "Vamp", Start: 66.5, End: 82.5},
			},
			Gates: []Gate{
				{Section: "Verse", Swap: "Vamp", Start: NoStart, When: Controller, Controller: 1, Threshold: 63},
				{
					Section: "Verse", Start: 4, When: Loudness, Threshold: -30, Below: true,
					Other: Recording{File: in("songs/first quiet.flac"), Checksum: "00c0ffee", Legacy: true,
						Gain: 3, BPM: 58, Beats: 2, Offset: 1.5, Pinned: true},
				},
				{Section: "Vamp", Other: Recording{File: in("songs/first busy.flac")}, Start: NoStart,
					When: Activity, Threshold: 4.5},
			},
		}, {Recording: Recording{File: in("../second.mp3")}, Strictness: 0.5, Loop: true}},
		Hold: Hold{Recording: Recording{File: in("drums.wav"), Checksum: "deadbeef", Legacy: true,
			Gain: -6, BPM: 90, Beats: 3, Pinned: true}, Bars: 8},
		Cues: []Cue{
			{Trigger: Trigger{Number: 36}, Action: GoTo, Section: "Verse", Hurry: true},
			{Trigger: Trigger{Controller: true, Number: 67, Channel: 2}, Action: Next},
			{Trigger: Trigger{Number: 37}, Action: GoTo, Section: "Vamp"},
			{Trigger: Trigger{Number: 38}, Action: Hurry},
			{Trigger: Trigger{Number: 39}, Action: Stay},
			{Trigger: Trigger{Number: 40}, Action: Leave},
			{Trigger: Trigger{Number: 41}, Action: Restart},
			{Trigger: Trigger{Number: 42}, Action: Toggle},
		},
	}
	got, warnings, err := Load(fixture)
	want.Comments = got.Comments
	if err != nil || len(warnings) > 0 || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, %q, %v", got, warnings, err)
	}
	elsewhere := filepath.Join(t.TempDir(), "gig.toml")
	if err := got.Save(elsewhere); err != nil {
		t.Fatal(err)
	}
	again, _, err := Load(elsewhere)
	want.Comments = again.Comments
	if err != nil || !reflect.DeepEqual(again, want) {
		t.Errorf("saved elsewhere, it came back as %+v, %v", again, err)
	}
	if text := got.Text(fixture); !strings.Contains(text, `file = "songs/first.flac"`) {
		t.Errorf("paths are not relative in\n%s", text)
	}
}

const joined = `format = 1

[[song]]
file = "a.mp3"
checksum = "0badf00d"
analysis = 2
count = "half"

[[song]]
file = "b.mp3"

[[transition]]
from = "a.mp3"
to = "b.mp3"
file = "fill.wav"
gain = -3

[[cue]]
key = 0  # C-1
song = "b.mp3"
`

func TestTransitionsAndSongCuesAreSavedAndGoWithTheirSong(t *testing.T) {
	set, warnings, err := Parse("s.toml", joined)
	if err != nil || len(warnings) > 0 || set.Text("s.toml") != joined {
		t.Fatalf("got %q, %v, and the text\n%s", warnings, err, set.Text("s.toml"))
	}
	a, b := set.Songs[0].File, set.Songs[1].File
	if set.Transition(a, b).Gain != -3 || set.Transition(b, a).File != "" || set.Cues[0].Action != Choose {
		t.Errorf("got %+v", set)
	}
	set.RemoveSong(1)
	if len(set.Transitions)+len(set.Cues) > 0 {
		t.Errorf("without the song there is still %+v, %+v", set.Transitions, set.Cues)
	}
}

func TestRecountStaysWithinItsLimits(t *testing.T) {
	found, given := Recording{}, Recording{BPM: 100}
	for _, step := range []struct {
		action Action
		want   string
	}{{Halve, "half 50"}, {Halve, "half 50"}, {Double, " 100"}, {Double, "double 200"}, {Double, "double 400"}} {
		found.Recount(step.action)
		given.Recount(step.action)
		if got := fmt.Sprintf("%s %g", found.Count, given.BPM); got != step.want {
			t.Errorf("%s gave %q, want %q", step.action, got, step.want)
		}
	}
}

func TestDefaultsNeverChange(t *testing.T) {
	set, _, err := Parse("s.toml", "[[song]]\nfile = 'a.mp3'\n[hold]\n")
	want := Set{Songs: []Song{{Recording: Recording{File: absolute("a.mp3")}, Strictness: 0.5}}, Hold: Hold{Bars: 4}}
	if err != nil || !reflect.DeepEqual(set, want) {
		t.Errorf("got %+v, %v", set, err)
	}
	if text := set.Text("s.toml"); !strings.HasPrefix(text, "format = 1\n") {
		t.Errorf("the format is not stated in\n%s", text)
	}
}

func TestUnknownKeyIsReportedAndKept(t *testing.T) {
	set, warnings, err := Parse("s.toml", "[[song]]\nfile = 'a.mp3'\nbmp = 120\n")
	const warning = `s.toml:3: unknown key "bmp"; did you mean "bpm"?`
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], warning) {
		t.Fatalf("got %q, %v", warnings, err)
	}
	if text := set.Text("s.toml"); !strings.Contains(text, "bmp = 120") {
		t.Errorf("it is lost in\n%s", text)
	}
}

func TestManyUnknownKeysGiveFewWarningsAndAreAllKept(t *testing.T) {
	text := "[[song]]\nfile = 'a.mp3'\n"
	for i := range 100 {
		text += fmt.Sprintf("key%d = 1\n", i)
	}
	set, warnings, err := Parse("s.toml", text)
	if err != nil {
		t.Fatal(err)
	}
	if kept := len(set.Songs[0].Extra); len(warnings) != 21 || kept != 100 {
		t.Errorf("%d warnings, %d keys kept", len(warnings), kept)
	}
}

func TestMistakesAreExplained(t *testing.T) {
	const song = "[[song]]\nfile = 'a.mp3'\n"
	const verse = song + "[[song.section]]\nname = 'Verse'\nstart = 1\nend = 9\n"
	const misspelt = `s.toml:9: there is no section "Vers"; did you mean "Verse"?`
	const fill = "[[transition]]\nfrom = 'a.mp3'\nto = 'a.mp3'\nfile = 'fill.wav'\n"
	const noSong = `s.toml:5: no song has the file "b.mp3"; did you mean "a.mp3"?`
	const gate = verse + "[[song.gate]]\nsection = 'verse'\nwhen = 'activity'\n"
	for text, want := range map[string]string{
		"format = 2\n" + song:      "format 2 is newer",
		"model = 'string'\n":       "lists no song",
		"[[song]]\nbpm = 100\n":    "s.toml:1: this song has no file",
		song + "bpm = 1000\n":      "s.toml:3: bpm = 1000 is out of range: use 30 to 400",
		song + "beats = 3.5\n":     "whole number",
		song + "File = 'b.mp3'\n":  "given twice",
		song + "offset = '1:75'\n": "not a time",
		song + "[[song.section]]\nname = 'A'\nstart = 9\nend = 1\n":      "not after its start",
		verse + "[[song.section]]\nname = 'VERSE'\nstart = 1\nend = 9\n": "two sections",
		verse + "[[cue]]\nkey = 1\nsection = 'Vers'\n":                   misspelt,
		verse + "[[cue]]\nsection = 'Verse'\n":                           "either key or controller",
		verse + "[[cue]]\nkey = 1\naction = 'dance'\n":                   "use one of",
		gate + "above = 3\n":                                             "either swap",
		gate + "file = 'b.mp3'\n":                                        "either above or below",
		gate + "swap = 'Verse'\nabove = 3\n":                             "for itself",
		song + "count = 'triple'\n":                                      "use one of",
		song + "[[cue]]\nkey = 1\nsong = 'b.mp3'\n":                      noSong,
		song + "[[cue]]\nkey = 1\naction = 'song'\n":                     "or song",
		song + "[[transition]]\nfrom = 'a.mp3'\nto = 'a.mp3'\n":          "this transition has no file",
		song + fill + fill:                                               "have a transition already",
		strings.Repeat(song, MaxSongs+1):                                 "the limit is 200",
	} {
		if _, _, err := Parse("s.toml", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200q: got %v, want %q in it", text, err, want)
		}
	}
}

func FuzzSet(f *testing.F) {
	text, err := os.ReadFile(fixture)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(text))
	f.Add(joined)
	f.Add("x = [1, {y = 2}]\nsong = {file = '/a\\b', section = [{name = 'A', start = 0, end = 1, z = 1979-05-27}]}\n")
	f.Fuzz(func(t *testing.T, text string) {
		set, _, err := Parse("s.toml", text)
		if err != nil {
			return
		}
		set.Comments = "" // Text leaves them out.
		if again, _, err := Parse("s.toml", set.Text("s.toml")); err != nil || !reflect.DeepEqual(again, set) {
			t.Fatalf("%+v was read back as %+v, %v", set, again, err)
		}
	})
}

func TestEditsKeepTheSetConsistent(t *testing.T) {
	set, _, err := Load(fixture)
	if err != nil {
		t.Fatal(err)
	}
	set.Cues = set.Cues[:2]
	set.Songs[1].Sections = []Section{{Name: "verse", End: 9}}
	cues := func() (all string) {
		if err := set.Validate(); err != nil {
			t.Fatal(err)
		}
		for _, c := range set.Cues {
			all += c.String() + ":" + c.Section + " "
		}
		return all
	}
	set.Rename(0, "Verse", "A")
	if got := cues(); got != "C2:Verse C2:A CC 67: " || set.Songs[0].Gates[1].Section != "A" {
		t.Errorf("after renaming: %s", got)
	}
	set.Bind(Cue{Trigger: Trigger{Controller: true, Number: 67, Channel: 2}, Action: GoTo, Section: "A"})
	set.RemoveSection(0, "vamp")
	set.RemoveSong(1)
	if got := cues(); got != "CC 67:A " || len(set.Songs[0].Gates) != 1 || set.Songs[0].Hold != "" {
		t.Errorf("after binding and removing: %s, %+v", got, set.Songs[0])
	}
}
