package main

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/settings"
	"stringphone/internal/testrig/musictest"
	"stringphone/midiin"
	"stringphone/presets"
)

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func fileText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	succeed(t, err)
	return string(data)
}

// unfinish clears the sizes of a WAV file, as a recorder that dies leaves them.
func unfinish(t *testing.T, from, to string) {
	t.Helper()
	data := []byte(fileText(t, from))
	clear(data[4:8])
	clear(data[bytes.Index(data, []byte("data"))+4:][:4])
	succeed(t, os.WriteFile(to, data, 0o600))
}

func TestARepeatThatOverlapsIsNotCutOff(t *testing.T) {
	workspace(t, nil)
	on, off := midiin.NoteOn.On(0, 57, 100), midiin.NoteOff.On(0, 57, 0)
	events := []midiin.Event{{Message: on}, {Time: 0.5, Message: on}, {Time: 1, Message: off}}
	succeed(t, midiin.WriteFile("held.mid", events))
	succeed(t, midiin.WriteFile("overlap.mid", append(events, midiin.Event{Time: 0.52, Message: off})))
	const flags = "--preset friction-wall --tail 0 --midi "
	if !slices.Equal(rendered(t, flags+"overlap.mid").X, rendered(t, flags+"held.mid").X) {
		t.Error("the first note's note-off changed the second note")
	}
}

func TestWarningsAboutFilesReachThePlayer(t *testing.T) {
	piece := musictest.Piece{Rate: 8000, BPM: 120, Beats: 4, Form: "ABAB"}
	song := piece.File(t, "song.wav")
	const gate = "section = [{name = 'A', start = 0, end = 8}]\n" +
		"gate = [{section = 'A', file = 'dead.wav', when = 'activity', above = 2}]\n"
	workspace(t, map[string]string{
		"whole.wav": fileText(t, song), "cents.scl": "typed\n2\n700\n1200\n",
		"hold.toml":  "[[song]]\nfile = 'whole.wav'\n[hold]\nfile = 'dead.wav'\n",
		"gate.toml":  "[[song]]\nfile = 'whole.wav'\n" + gate,
		"chat.toml":  "```toml\n[[song]]\nfile = 'whole.wav'\nsection = [{name = 'A', start = '0', end = '8'}]\n```\n",
		"tuned.toml": "[tuning]\nscale = \"typed\\n1\\n1200\"\n", "quoted.toml": "[string]\ndecay = '2'\n",
	})
	unfinish(t, song, "dead.wav")
	writeTap(t, "tap.wav", 880, 0.5)
	unfinish(t, "tap.wav", "tap.wav")
	const render = "render -o out.wav --rate 22050 --tail 0 --midi keys.mid "
	for line, want := range map[string]string{
		render + "--input tap.wav":      "tap.wav: the recording was never finished",
		render + "--track dead.wav":     "dead.wav: the recording",
		render + "--track hold.toml":    "dead.wav: the recording",
		render + "--track gate.toml":    "dead.wav: the recording",
		render + "--track chat.toml":    "chat.toml:4: a number in quotes",
		render + "--scl cents.scl":      "cents.scl: line 3: 700 has no point",
		render + "--preset tuned.toml":  "tuned.toml: tuning.scale: line 3: 1200 has no point",
		render + "--preset quoted.toml": "quoted.toml:2: a number in quotes",
		"learn tap.wav -o tap.toml":     "tap.wav: the recording",
		"jumps dead.wav":                "dead.wav: the recording",
		"jumps gate.toml":               "dead.wav: the recording",
	} {
		if status, _, stderr := invoke(t.Context(), line); status != 0 || strings.Count(stderr, want) != 1 {
			t.Errorf("%s: status %d, %q", line, status, stderr)
		}
	}
}

func TestJumpsHearsASongThatIsOutOfPhase(t *testing.T) {
	piece := musictest.Piece{Rate: 8000, BPM: 120, Beats: 4, Form: "ABAB"}
	stereo := piece.Stereo()
	for i := 0; i < len(stereo); i += 2 {
		stereo[i+1] = -stereo[i]
	}
	_, stdout, stderr := invoke(t.Context(), "jumps "+musictest.Write(t, "song.wav", piece.Rate, stereo))
	if !strings.Contains(stdout, "120.0") {
		t.Errorf("%s%s", stdout, stderr)
	}
}

func TestCommentsSurviveSaving(t *testing.T) {
	const former = "# StringPhone's settings for this machine. It rewrites this file, and drops your comments.\n"
	workspace(t, map[string]string{
		"sound.toml": "# for the ballad\n[string]\ndecay = 4 # any longer blurs\n",
		"set.toml": "[[song]] # opener\nfile = 'a.mp3'\n[[song]] # encore\nfile = 'b.mp3'\n" +
			"[[cue]]\nkey = 36  # C2\naction = 'next'\n",
		"settings.toml": former + "master = -3\n[audio]\n# 64 crackles\nbuffer = '128'  # frames\n",
	})
	preset, _, err := presets.Load("sound.toml")
	succeed(t, err)
	succeed(t, preset.Set("string.decay", 3))
	succeed(t, preset.Clone().Save("copy.toml"))
	if _, shown, _ := invoke(t.Context(), "presets show copy.toml"); shown != fileText(t, "copy.toml") {
		t.Errorf("presets show gave\n%s", shown)
	}
	set, _, err := setfile.Load("set.toml")
	succeed(t, err)
	slices.Reverse(set.Songs)
	set.Cues[0].Number = 38
	succeed(t, set.Clone().Save("set.toml"))
	machine, warnings := settings.Load("settings.toml")
	succeed(t, machine.Save("settings.toml"))
	if len(warnings) != 1 || strings.Contains(fileText(t, "settings.toml"), "drops") {
		t.Errorf("%q\n%s", warnings, fileText(t, "settings.toml"))
	}
	for _, c := range [][2]string{
		{"copy.toml", "# for the ballad\n[string]\n"}, {"copy.toml", "decay = 3  # any longer blurs\n"},
		{"set.toml", "[[song]]  # encore\nfile = \"b.mp3\"\n\n[[song]]  # opener\n"}, {"set.toml", "key = 38  # D2\n"},
		{"settings.toml", "# 64 crackles\nbuffer = 128  # frames\n"},
	} {
		if text := fileText(t, c[0]); !strings.Contains(text, c[1]) {
			t.Errorf("no %q in\n%s", c[1], text)
		}
	}
}

func TestMistakesShowBeforeAnyWork(t *testing.T) {
	workspace(t, nil)
	for _, c := range []struct {
		line, want string
		status     int
	}{
		{"help rendr", "did you mean render?", exitUsage},
		{"help presets zither", `no help on "presets zither"`, exitUsage},
		{"help presets show", "", 0},
		{"help", "", 0},
		{"learn --mic -o absent/mug.toml", "cannot write absent/mug.toml", exitFailure},
		{"jumps absent.mp3 -o absent/song.csv", "cannot write absent/song.csv", exitFailure},
	} {
		if status, _, stderr := invoke(t.Context(), c.line); status != c.status || !strings.Contains(stderr, c.want) {
			t.Errorf("%s: status %d, %q", c.line, status, stderr)
		}
	}
}
