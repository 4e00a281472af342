package settings

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func fixture(t testing.TB) []byte {
	data, err := os.ReadFile("../../testdata/settings/format1.toml")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func format1() Settings {
	return Settings{
		Master: -4.5, Calibration: Calibration{Trim: 7.5, GateOffset: -3},
		Audio: Audio{API: "alsa", Input: "Micrófono USB: Audio (hw:2,0)", Output: "Interface: USB Audio (hw:1,0)",
			Rate: 96000, Buffer: 64, MicChannel: 2},
		MIDI: MIDI{
			Inputs: []string{"Keys 49", "/dev/snd/midiC1D0"}, Channels: 1 << 2, MPE: Default().MIDI.MPE,
			ProgramChange: true, Programs: []string{"talkbox", "glass-choir"},
			Bindings: []Binding{{Target: Master, Number: 7}, {Target: "string.decay", Number: 21, Channel: 3}},
		},
	}
}

func TestFormat1ReadsTheSameHoweverItWasSaved(t *testing.T) {
	clean := fixture(t)
	encode := func(e encoding.Encoding) []byte {
		data, err := e.NewEncoder().Bytes(clean)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	otherCase := strings.NewReplacer("[midi]", "[MIDI]", `"all"`, `"ALL"`,
		"buffer", "Buffer", "false", `"Off"`, "alsa", "ALSA")
	for name, data := range map[string][]byte{
		"clean": clean, "BOM": encode(unicode.UTF8BOM), "Latin-1": encode(charmap.ISO8859_1),
		"UTF-16":     encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"CRLF":       bytes.ReplaceAll(clean, []byte("\n"), []byte("\r\n")),
		"upper case": []byte(otherCase.Replace(string(clean))),
	} {
		got, warnings, err := Parse(name, data)
		if err != nil || (warnings != nil) != (name == "Latin-1") || !reflect.DeepEqual(got, format1()) {
			t.Errorf("%s: %+v, %v, %v", name, got, warnings, err)
		}
	}
}

func TestUnknownKeysWarnAndSurvive(t *testing.T) {
	s, warnings, err := Parse("s", []byte("theme = 'dark'\n[audio]\nbufer = 64\n[future]\nx = [1, 2]\n"+
		"[[midi.bindings]]\ntarget = 'master'\ncontroller = 7\ncurve = 2\n"))
	const warning = `s:3: unknown setting "bufer"; did you mean buffer?`
	if err != nil || !strings.Contains(strings.Join(warnings, "\n"), warning) {
		t.Fatal(warnings, err)
	}
	for _, want := range []string{`theme = "dark"`, "bufer = 64", "future = {x = [1, 2]}", "curve = 2}"} {
		if saved := string(s.Marshal()); !strings.Contains(saved, want) {
			t.Errorf("%s was lost from\n%s", want, saved)
		}
	}
}

func TestEachMistakeInABindingIsWarnedOfAtItsLine(t *testing.T) {
	_, warnings, err := Parse("s", []byte("[MIDI]\nBindings = [\n{target = 'master', controller = 7, chanel = 2},\n"+
		"{target = 'decay', controller = 8},\n]\n"))
	if err != nil || len(warnings) != 2 || warnings[0] != `s:3: unknown setting "chanel"; did you mean channel?` ||
		!strings.HasPrefix(warnings[1], "s:4: a binding does nothing") {
		t.Errorf("%q, %v", warnings, err)
	}
}

func TestErrorsNameLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"format = 2":                          "s:1: format 2 is newer",
		"\nmaster = 20":                       "s:2: master = 20 is out of range: use -60 to 6",
		"master = -4,5":                       "s:1:",
		"[audio]\nbuffer = 64.5":              "s:2: buffer = 64.5 must be a whole number",
		"[midi]\nchannel = 'omni'":            "s:2: channel: use a channel from 1 to 16, a list",
		"audio = 3":                           "s:1: audio must be a table",
		"[midi]\nbindings = [{target = 'x'}]": "s:2: write a binding as",
	} {
		if _, _, err := Parse("s", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestDamagedFilesAreSetAsideByLoadAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "settings.toml")
	for _, aside := range []string{path + ".damaged", path + ".damaged-2"} {
		content := "master = = " + aside
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if s, warnings := Read(path); !reflect.DeepEqual(s, Default()) || len(warnings) != 1 {
			t.Errorf("reading alone gave %+v, %v", s, warnings)
		}
		s, warnings := Load(path)
		kept, _ := os.ReadFile(aside)
		named := len(warnings) == 1 && strings.Contains(warnings[0], filepath.Base(aside))
		if !reflect.DeepEqual(s, Default()) || !named || string(kept) != content {
			t.Errorf("got %+v, %v; kept %q", s, warnings, kept)
		}
	}
}

func TestSaveKeepsTheOldFileRatherThanWriteABadOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "settings.toml")
	s := format1()
	if err := s.Save(path); err != nil {
		t.Fatal(err)
	}
	s.Audio.Buffer = 0
	if s.Save(path) == nil {
		t.Error("a buffer of 0 was saved")
	}
	if got, warnings := Load(path); warnings != nil || !reflect.DeepEqual(got, format1()) {
		t.Errorf("got %+v, %v", got, warnings)
	}
}

func TestBindReplacesTheTargetAndTheKnob(t *testing.T) {
	m := format1().MIDI
	b := Binding{Target: Master, Number: 21, Channel: 3}
	m.Bind(b)
	if !reflect.DeepEqual(m.Bindings, []Binding{b}) {
		t.Errorf("got %v", m.Bindings)
	}
}

func TestAllAndNoneAreNotNames(t *testing.T) {
	s, _, err := Parse("s", []byte("audio.input = 'None'\nmidi.inputs = ['ALL', 'Keys']"))
	all, names := s.MIDI.Ports()
	if err != nil || s.Audio.Input != None || !all || !reflect.DeepEqual(names, []string{"Keys"}) {
		t.Errorf("%+v gives %v and %q: %v", s, all, names, err)
	}
	if all, names := (MIDI{Inputs: []string{"NONE"}}).Ports(); all || names != nil {
		t.Errorf("none gives %v and %q", all, names)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(fixture(f))
	f.Add([]byte("x.y = 1\n[AUDIO]\nz = {a = 1}\n[[midi.bindings]]\ntarget = 'q'\ncontroller = 0x10\nn = 1979-05-27\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		first, _, err := Parse("first", data)
		if err != nil {
			return
		}
		second, _, err := Parse("second", first.Marshal())
		if err != nil || !reflect.DeepEqual(first, second) {
			t.Fatalf("saving changed %+v to %+v: %v", first, second, err)
		}
	})
}
