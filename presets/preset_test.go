package presets

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"
)

func parse(t *testing.T, text string) (*Preset, []string) {
	t.Helper()
	p, warnings, err := Parse("x.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p, warnings
}

func TestEveryParameterIsWellDeclared(t *testing.T) {
	for _, p := range Params() {
		if p.Label == "" || p.Help == "" || p.check(p.Default) != nil || p.At(0) != p.Min || p.At(1) != p.Max {
			t.Errorf("%+v", p)
		}
		if got := p.At(math.NaN()); got != p.Default {
			t.Errorf("%s: NaN gives %g", p.ID, got)
		}
		if got := p.At(p.Position(p.Default)); math.Abs(got-p.Default) > 1e-9*(p.Max-p.Min) {
			t.Errorf("%s: the taper turns %g into %g", p.ID, p.Default, got)
		}
	}
}

func TestSavingAndLoadingChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, unit := rapid.String(), rapid.Float64Range(0, 1)
		p := &Preset{Name: text.Draw(t, "name"), Author: text.Draw(t, "author")}
		p.Description = text.Draw(t, "description")
		p.Tags = rapid.SliceOfN(text, 1, 3).Draw(t, "tags")
		source := rapid.SampledFrom(Sources()).Draw(t, "source")
		p.Routes = []Route{{Source: source, Target: "wah.mix", Depth: -unit.Draw(t, "depth")}, {
			Source: source, Target: "macro.a", Centre: unit.Draw(t, "centre"), Via: source,
			Side: rapid.SampledFrom([]Side{BothSides, Above, Below}).Draw(t, "side"),
		}}
		p.MacroNames[2] = strings.TrimSpace(text.Draw(t, "macro"))
		gains := []float64{unit.Draw(t, "gain")}
		p.Object = Object{61, []Mode{{Frequency: 1 + unit.Draw(t, "hz"), Decay: 2, Gains: gains}}}
		p.Tuning.Scale = `"a\b"""` + strings.ReplaceAll(strings.ReplaceAll(p.Name, "\n", ""), "\r", "") + "\n1\n3/2\n"
		for _, param := range table {
			if err := p.Set(param.ID, param.At(unit.Draw(t, param.ID))); err != nil {
				t.Fatal(err)
			}
		}
		again, warnings, err := Parse("x", p.Marshal())
		if err != nil || warnings != nil || !reflect.DeepEqual(again, p) || !again.Equal(p) {
			t.Fatalf("%v %v\n%s", err, warnings, p.Marshal())
		}
	})
}

func TestPresetsAreEqualWhenTheirFilesAre(t *testing.T) {
	const object = "[object]\nmodes = [{frequency = 9, decay = 1, gains = [1]"
	const route = "[[route]]\nsource = 'key'\ntarget = 'wah.mix'\n"
	texts := []string{
		"", "voices = 32", "voices = 2", "name = 'a'", "author = 'a'", "description = 'a'", "tags = ['a']", "mood = 1",
		"tuning.scale = \"a\\n1\\n2/1\"", "object.root = 3", route, route + "depth = 0", route + "curve = 1",
		"macro.a_name = 'a'", "macro.b_name = 'a'",
		route + "centre = 1", route + "side = 'above'", route + "via = 'lfo1'",
		object + "}]", object + "}]\nroot = 3", object + ", phase = 1}]", strings.Replace(object, "[1]", "[2]}]", 1),
	}
	for _, a := range texts {
		for _, b := range texts {
			p, _ := parse(t, "format = 1\n"+a)
			q, _ := parse(t, "format = 1\n"+b)
			if want := string(p.Marshal()) == string(q.Marshal()); p.Clone().Equal(q) != want {
				t.Errorf("%q and %q: Equal should be %v", a, b, want)
			}
		}
	}
}

// These files stand for those that players have saved. They must never change.
func TestFormatOneFilesOpenWithTheSameValues(t *testing.T) {
	for _, name := range []string{"full.toml", "defaults.toml"} {
		path := filepath.Join("..", "testdata", "presets", "format1", name)
		text, err := os.ReadFile(path)
		p, warnings, loadErr := Load(path)
		if err != nil || loadErr != nil || warnings != nil {
			t.Fatal(err, loadErr, warnings)
		}
		section, count := "", 0
		for line := range strings.Lines(string(text)) {
			line, _, _ = strings.Cut(line, "#")
			if strings.HasPrefix(line, "[") {
				section = strings.Trim(line, "[]\n") + "."
			}
			key, value, _ := strings.Cut(strings.TrimSpace(line), " = ")
			if param, err := Lookup(section + key); err == nil {
				count++
				got := param.Format(p.Get(param.ID))
				if got != strings.Trim(value, `"`) || name == "defaults.toml" && got != param.Format(param.Default) {
					t.Errorf("%s: %s is %s with the default %g, and was saved as %s",
						name, param.ID, got, param.Default, value)
				}
			}
		}
		if count < 80 {
			t.Errorf("%s: only %d of its parameters are known", name, count)
		}
		if name == "full.toml" && (p.Routes[1] != Route{Source: "cc64", Target: "formant.freeze", Depth: 1} ||
			p.Object.Root != 72 || p.Object.Modes[1].Gains[1] != -0.25 || !strings.Contains(p.Tuning.Keymap, "432")) {
			t.Errorf("%s: %+v", name, p)
		}
	}
}

func TestEditorsFormsGiveTheSamePreset(t *testing.T) {
	const clean = "format = 1\nname = \"Café\"\nmodel = \"saber\"\n[saber]\ndecay = 4.5\n[formant]\nfreeze = \"on\"\n"
	wide := func(bom bool, high, low int) (text string) {
		for _, unit := range utf16.Encode([]rune(map[bool]string{true: "\ufeff"}[bom] + clean)) {
			text += string([]byte{byte(unit >> high), byte(unit >> low)})
		}
		return text
	}
	want, _ := parse(t, clean)
	for form, text := range map[string]string{
		"BOM and CRLF": "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":           strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16LE":     wide(true, 0, 8), "UTF-16BE": wide(true, 8, 0), "UTF-16 without a BOM": wide(false, 0, 8),
		"Latin-1":    strings.Replace(clean, "é", "\xe9", 1),
		"upper case": strings.NewReplacer("saber", "SABER", "decay", "Decay", `"on"`, "true").Replace(clean),
		"flat":       "name = 'Café'\nmodel = 'saber'\nsaber.decay = '4.5 s'\n'formant.freeze' = 1",
	} {
		got, warnings := parse(t, text)
		if !reflect.DeepEqual(got, want) || (warnings != nil) != (form == "Latin-1") {
			t.Errorf("%s: %v\n%s", form, warnings, got.Marshal())
		}
	}
}

func TestBadFilesAreRefusedWithLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"format = 999": "x.toml:1: format 999 is newer",
		"[string]\n\ndecay = 99": "x.toml:3: string.decay = 99 is out of range: " +
			"use 0.02 to 30 s",
		"[string]\ndecay = nan":                            "x.toml:2: string.decay = NaN is out of range",
		"[string]\ndecay = 4,5":                            "x.toml:2: not valid TOML: a decimal comma",
		"[string]\ndecay = '4,5'":                          "x.toml:2: string.decay: \"4,5\" is not a number",
		"[string]\ndecay = 1\ndecay = 2":                   "x.toml:3:",
		"[string]\ndecay = 1\nDECAY = 2":                   "x.toml:3: string.decay is given twice",
		"[object]\nroot = 1\nRoot = 2":                     "x.toml:3: root is given twice",
		"[object]\nroot = 60.5":                            "x.toml:2: root = 60.5 must be a whole number",
		"name = \"\x95\x5c\"":                              "not UTF-8",
		"voices = 2.5":                                     "a whole number from 1 to 128",
		"model = 'harp'":                                   "one of string, saber",
		"model = saber":                                    "text needs quotes",
		"name = 3":                                         "x.toml:1: name must be text",
		"[[route]]\nsource = 'key'\ntarget='string.decy'":  "did you mean string.decay?",
		"[[route]]\nsource = 'key'\ntarget='model'":        "cannot move model",
		"[object]\nmodes = [\n{frequency = 1, decay = 1}]": "x.toml:3: a mode needs",
		"[tuning]\nscale = 'nonsense'":                     "x.toml:1:",
		"":                                                 "not a preset",
		"[package]\nedition = '2021'":                      "not a preset",
		"a = " + strings.Repeat("[", 100000):               "nested deeper",
		strings.Repeat("a.", 100000) + "b = 1":             "nested deeper",
		strings.Repeat("#", 2<<20):                         "over the limit",

		"[[route]]\nsource = 'modweel'\ntarget='wah.mix'": "x.toml:1: unknown source \"modweel\" in a route; " +
			"did you mean modwheel?",
		"[[route]]\nsource = 'key'\ntarget='wah.mix'\nvia = 'lfo 1'": "did you mean lfo1?",
		"[[route]]\nsource = 'key'\ntarget='wah.mix'\nside = 'up'":   "x.toml:4: a route has no side \"up\"",
		"[[route]]\nsource = 'key'\ntarget='wah.mix'\ncentre = 50":   "x.toml:4: centre",
		"[macro]\na_name = 1":                 "x.toml:2: a_name must be text",
		"[macro]\na_name = 'x'\nA_Name = 'y'": "x.toml:3: macro.a_name is given twice",
	} {
		if _, _, err := Parse("x.toml", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestUnknownKeysWarnAndSurviveSaving(t *testing.T) {
	p, warnings := parse(t, "format = 1\nmood = [1, 'a']\n[string]\ndecy = 3\n"+
		"[phaser]\nrate = 2\n[[lfo]]\nhz = 1\n[[lfo]]\nhz = 2\n"+
		"[[route]]\nsource = 'key'\ntarget = 'wah.mix'\ncurve = 2\n"+
		"[object]\nmodes = [{frequency = 9, decay = 1, gains = [1], phase = 3}]")
	const misspelt = `x.toml:4: unknown parameter "string.decy"; did you mean string.decay?`
	if len(warnings) != 6 || !strings.Contains(warnings[1], misspelt) {
		t.Errorf("warnings: %q", warnings)
	}
	saved := string(p.Marshal())
	for _, kept := range []string{
		`mood = [1, "a"]`, "decy = 3", "phaser = {rate = 2}", "lfo = [{hz = 1}, {hz = 2}]", "curve = 2", "phase = 3",
	} {
		if !strings.Contains(saved, kept) {
			t.Errorf("%s was lost from\n%s", kept, saved)
		}
	}
	if again, _ := parse(t, saved); string(again.Marshal()) != saved {
		t.Errorf("a second save differs:\n%s", again.Marshal())
	}
}

func TestAPresetNamesItsMacros(t *testing.T) {
	p, warnings := parse(t, "[macro]\nb = 0.25\nB_Name = ' Space '\ncname = 'Grit'")
	for id, want := range map[string]string{"macro.a": "Macro A", "macro.b": "Space", "tempo": "Tempo"} {
		if got := p.Label(table[indexByID[id]]); got != want {
			t.Errorf("%s is called %q, want %q", id, got, want)
		}
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0], "did you mean macro.c_name?") || p.Get("macro.b") != 0.25 {
		t.Errorf("macro.b is %g, with the warnings %q", p.Get("macro.b"), warnings)
	}
}

func FuzzPreset(f *testing.F) {
	seed, err := os.ReadFile("../testdata/presets/format1/full.toml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Add([]byte("format = 1\nx.y = [{a = 1979-05-27}]\n[String]\nz = '''\n'''\n" +
		"[[route]]\nsource='key'\ntarget='wah.mix'\n[route.deep]\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, _, err := Parse("x", data)
		if err != nil {
			return
		}
		saved := p.Marshal()
		again, _, err := Parse("x", saved)
		if err != nil || p.Validate() != nil || string(again.Marshal()) != string(saved) {
			t.Fatalf("%v, %v:\n%s", err, p.Validate(), saved)
		}
	})
}
