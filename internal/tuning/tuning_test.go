package tuning

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
)

const (
	middleC = 261.6255653005986
	just    = "! just.scl\nJust major, café\n 7\n!\n9/8\n5/4 E\n4 / 3\n701.95500087 cents\n5/3\n15/8\n2\n"
	// white lays seven degrees on the white keys of a piano, with A at 432 Hz.
	white = "! white.kbm\n12\n21\n108\n60\n69\n432.0\n7\n0\nx\n1\nx\n2\n3\nx\n4\nX\n5\nx\n6\n"
)

func TestFrequencies(t *testing.T) {
	type hz = map[int]float64
	const c4 = middleC
	zeros := strings.Repeat("0", 30)
	for name, c := range map[string]struct {
		scale, keymap string
		want          hz
	}{
		"neither":           {"", "", hz{69: 440, 21: 27.5, 60: c4}},
		"scale alone":       {just, "", hz{60: c4, 62: c4 * 5 / 4, 64: c4 * 1.5, 67: 2 * c4, 59: c4 * 15 / 16}},
		"white keys":        {just, white, hz{69: 432, 60: 259.2, 61: 0, 64: 324, 59: 243, 21: 27, 19: 0, 110: 0}},
		"map alone":         {"", "0\n0\n127\n60\n69\n415\n0", hz{69: 415, 81: 830}},
		"tritave":           {"\n2\n5/3\n3/1", "", hz{62: 3 * c4, 57: c4 * 5 / 27}},
		"falling scale":     {"down\n1\n-1200.", "", hz{61: c4 / 2, 0: 0, 127: 0}},
		"no notes":          {"unison\n0", "", hz{0: c4, 127: c4}},
		"formal octave":     {just, "2\n0\n127\n60\n60\n100\n4\n0\n2", hz{61: 125, 62: 150, 63: 187.5, 58: 100 / 1.5}},
		"formal octave 0":   {just, "2\n0\n127\n60\n60\n100\n0\n0\n2", hz{62: 200}},
		"degrees past ends": {just, "4\n0\n127\n60\n60\n100\n7\n0\n-1\n9", hz{61: 93.75, 62: 250, 63: 0}},
		"huge ratio":        {"a\n1\n3" + zeros + "/2" + zeros, "", hz{61: 1.5 * c4}},
	} {
		table, err := Table(c.scale, c.keymap)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for key, want := range c.want {
			if math.Abs(table[key]-want) > 1e-8*want {
				t.Errorf("%s: key %d is %g Hz, want %g", name, key, table[key], want)
			}
		}
	}
}

func saved(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	want, _ := Table(just, white)
	for name, change := range map[string]func(string) string{
		"BOM and CRLF": func(s string) string { return "\ufeff" + strings.ReplaceAll(s, "\n", "\r\n") + "\x1a" },
		"Latin-1":      func(s string) string { return strings.ReplaceAll(s, "é", "\xe9") },
		"no-break":     func(s string) string { return strings.ReplaceAll(s, " ", "\u00a0") },
		"blank lines":  func(s string) string { return "\n" + strings.ReplaceAll(s, "\n", "\n \n") },
		"comments":     func(s string) string { return strings.ReplaceAll(s, "\n", "\t! 1,5\n") },
		"no title":     func(s string) string { return strings.ReplaceAll(s, "Just major, café\n", "") },
		"number title": func(s string) string { return strings.ReplaceAll(s, "Just", "\n5 limit") },
		"UTF-16": func(s string) string {
			data := []byte{0xff, 0xfe}
			for _, unit := range utf16.Encode([]rune(s)) {
				data = append(data, byte(unit), byte(unit>>8))
			}
			return string(data)
		},
	} {
		scale, keymap, err := Load(saved(t, "音.SCL", change(just)), saved(t, "a.KBM", change(white)))
		if got, _ := Table(scale, keymap); err != nil || got != want {
			t.Errorf("%s: another tuning; error %v", name, err)
		}
	}
}

func TestRefusalsNameFileLineAndCause(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.scl", "", "empty"},
		{"a.scl", "a\n1\n701,955", `line 3: "701,955" has a comma`},
		{"a.scl", "a\n3\n3/2\n2/1", "line 2: \"3\" is the number of notes, but only 2"},
		{"a.scl", "a\n1\n-3/2", "line 3"},
		{"a.scl", "a\n1\n3/0", "line 3"},
		{"a.scl", "a\n1\n3/", "line 3"},
		{"a.scl", "a\n1\n3/2.5", "line 3"},
		{"a.scl", "a\n1\n7\\12", "line 3"},
		{"a.scl", "a\n1\n1.2e3", "line 3"},
		{"a.scl", "a\n99999999999", "from 0 to 10000"},
		{"a.scl", "12\n0\n127\n60", "not a .kbm"},
		{"a.scl", strings.Repeat("!", maxTextBytes+1), "limit"},
		{"a.kbm", just, "line 2"},
		{"a.kbm", "0\n0\n127", "line 3: it ends before the middle key"},
		{"a.kbm", strings.Replace(white, "432.0", "432,5", 1), `line 7: "432,5" has a comma`},
		{"a.kbm", strings.Replace(white, "432.0", "0", 1), "line 7"},
		{"a.kbm", strings.Replace(white, "69", "70", 1), "line 6: \"70\" is the reference key, but is unmapped"},
		{"a.kbm", strings.Replace(white, "108", "10", 1), "below the first"},
	} {
		path := saved(t, c.name, c.text)
		paths := map[string]string{c.name: path}
		_, _, err := Load(paths["a.scl"], paths["a.kbm"])
		if err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.30q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestCentsWithoutAPointDrawAWarning(t *testing.T) {
	for scale, want := range map[string]string{
		"typed\n3\n400\n700\n1200":     "a.scl: line 3: 400 has no point, so it is the ratio 400/1, which is 8.6 oct",
		"one slip\n2\n700.0\n1200 top": "line 4: 1200",
		"harmonics\n3\n2\n3\n16":       "",
		"meant\n2\n128/125\n128/1":     "",
		"1200\n1\n1200.\n1200":         "",
		just:                           "",
		"":                             "",
	} {
		if got := strings.Join(Warnings("a.scl", scale), ""); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q, want %q", scale, got, want)
		}
	}
}

func FuzzTable(f *testing.F) {
	f.Add(just, white)
	f.Add("\n2\n-5.\n99999999999/7", "0\n0\n127\n60\n69\n440\n0")
	f.Fuzz(func(t *testing.T, scale, keymap string) {
		table, err := Table(scale, keymap)
		for key, hz := range table {
			if hz != 0 && (err != nil || !(hz >= lowestHz && hz <= highestHz)) {
				t.Fatalf("key %d is %g Hz; error %v", key, hz, err)
			}
		}
	})
}

func BenchmarkTable(b *testing.B) {
	for _, notes := range []int{100, 1000, maxNotes} {
		scale := fmt.Sprintf("steps\n%d\n%s", notes, strings.Repeat("701.955\n", notes))
		b.Run(fmt.Sprint(notes), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Table(scale, ""); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
