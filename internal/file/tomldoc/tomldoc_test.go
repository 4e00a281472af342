package tomldoc

import (
	"strings"
	"testing"
)

func parsed(t *testing.T, text string) *Value {
	t.Helper()
	root, err := Parse("a.toml", text)
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func TestPastedTextIsReadWithAWarning(t *testing.T) {
	const clean = "name = \"it’s a\u202f“test” – #1\"\n[eq]\n  low = -3 # “a”\u00a0b\ntag = 'x'\n"
	want := parsed(t, clean)
	if want.Warnings() != nil {
		t.Errorf("clean text gave %q", want.Warnings())
	}
	for _, c := range [][2]string{
		{"```toml\n" + clean + "```\n", "a.toml:1: a code fence"},
		{"Try this, it's great:\n\n~~~\n" + clean + "~~~\nHave fun [really]!", "a.toml:3: a code fence"},
		{clean + "```", "a.toml:5: a code fence"},
		{strings.Replace(clean, "[eq]", "```\n[eq]", 1) + "```", "a.toml:2: a code fence"},
		{strings.ReplaceAll(clean, " = ", "\u00a0=\u202f"), "a.toml:1: a no-break space"},
		{strings.ReplaceAll(clean, " ", "\u00a0"), "a.toml:1: a no-break space"},
		{strings.Replace(clean, "low", "\u200blow", 1), "a.toml:3: an invisible"},
		{strings.Replace(clean, "'x'", "“x”", 1), "a.toml:4: curly quotes"},
		{strings.Replace(clean, "'x'", "‘x’", 1), "a.toml:4: curly quotes"},
		{strings.Replace(clean, "-3", "−3", 1), "a.toml:3: a typeset minus"},
	} {
		got := parsed(t, c[0])
		if w := got.Warnings(); got.String() != want.String() || len(w) != 1 || !strings.HasPrefix(w[0], c[1]) {
			t.Errorf("%q gave %s and %q", c[0], got, w)
		}
	}
}

func TestWhatCouldMeanTwoThingsIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"```\na = 1\n```\nor\n```\na = 2\n```": "a.toml:1: not valid TOML: several code fences",
		"```\na = 1\nb = 2,5\n```":             "a.toml:3: not valid TOML: a decimal comma",
		"a = 1\u00a0000":                       "a.toml:1: not valid TOML",
	} {
		if _, err := Parse("a.toml", text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestQuotedNumbersAndSwitches(t *testing.T) {
	root := parsed(t, `a = " -2.5"`+"\n"+`b = "010"`+"\n"+`c = "true"`+"\n"+`d = ["1,5", "nan", "", "0x10", "4 s"]`)
	a, errA := root.Get("a").Float(-10, 10)
	b, errB := root.Get("b").Float(-10, 10)
	if a != -2.5 || b != 10 || errA != nil || errB != nil || root.Get("c").Want(Bool) != nil {
		t.Errorf("%g, %v; %g, %v", a, errA, b, errB)
	}
	for _, v := range root.Get("d").Items {
		if x, err := v.Float(-100, 100); err == nil {
			t.Errorf("%s was read as %g", v, x)
		}
	}
	if w := root.Warnings(); len(w) != 2 || !strings.HasPrefix(w[0], "a.toml:1: a number in quotes") {
		t.Errorf("warnings %q", w)
	}
}

func TestCommentsGoWithTheirValues(t *testing.T) {
	// Each case has the player's file, the program's version of it, the next version, and the result.
	// A bar stands for a line end.
	for name, c := range map[string][4]string{
		"above, beside and below": {
			"# top||a = 1 # one||# about t|[t]|# about b|b = 2|# c = 3||[u]|d = '#'|# end|", "",
			"f = 0|a = 5||[t]|b = 6||[u]|d = '#'|",
			"# top|f = 0|a = 5  # one||# about t|[t]|# about b|b = 6|# c = 3||[u]|d = '#'|# end|",
		},
		"the program's own are written afresh": {
			"# header|a = 60  # C4|b = 1  # s, for the ballad|c = 1  # Hz|",
			"# header|a = 60 # C4|b = 1 # s|c = 1 # Hz|",
			"# header|a = 62  # D4|b = 2  # s|", "# header|a = 62  # D4|b = 2  # s, for the ballad|",
		},
		"another spelling": {
			"T.B = 2 # two|s = {x = 1} # song|", "", "[t]|b = 2||[[s]]|x = 1|",
			"[t]|b = 2  # two||[[s]]  # song|x = 1|",
		},
		"a list is reordered and edited": {
			"# first|[[s]]|f = 'a'|g = 1 # loud||# second|[[s]]|f = 'b'|g = 1|", "",
			"[[s]]|f = 'new'||[[s]]|f = 'b'|g = 1||[[s]]|f = 'a'|g = 2|",
			"[[s]]|f = 'new'||# second|[[s]]|f = 'b'|g = 1||# first|[[s]]|f = 'a'|g = 2  # loud|",
		},
		"elements on their own lines": {
			"m = [|  {f = 1}, # low|  # the ring|  {f = 2},|]|", "",
			"m = [|  {f = 2},|  {f = 1},|]|", "m = [|  # the ring|  {f = 2},|  {f = 1},  # low|]|",
		},
		"a list joins one line": {"m = [|'a', # x|'b', # y|]|", "", "m = ['a', 'b']|", "# y|m = ['a', 'b']  # x|"},
		"a key is gone":         {"a = 1|b = 0 # keep low|c = 1|", "", "a = 1|c = 1|", "a = 1|# b: keep low|c = 1|"},
		"text of several lines": {
			"a = 0|s = 'x' # just|# after||b = 1|", "", `a = 0|s = """|# no|x"""||b = 1|`,
			`a = 0|# just|s = """|# no|x"""|# after||b = 1|`,
		},
	} {
		for i := range c {
			c[i] = strings.ReplaceAll(c[i], "|", "\n")
		}
		got := parsed(t, c[0]).Comments(c[1]).Apply(c[2])
		if got != c[3] {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, c[3])
		}
		if again := parsed(t, got).Comments(c[2]).Apply(c[2]); again != got {
			t.Errorf("%s: a second save gave\n%s", name, again)
		}
	}
}

func FuzzComments(f *testing.F) {
	f.Add("# a\n[[s]]\nx = [1, # b\n{y = '''\n#'''}]\n# c\n\n[t.u] # d\n[t]\n",
		"s = [{x = [1]}] # e\nt.u = \"\"\"\n\"\"\"\n")
	f.Add("```\na\u00a0= “b” # c\n```", "[a]\n")
	f.Fuzz(func(t *testing.T, old, text string) {
		from, oldErr := Parse("", old)
		to, err := Parse("", text)
		if oldErr != nil || err != nil || to.Warnings() != nil || strings.Contains(text, "\r") {
			return
		}
		got := parsed(t, from.Comments("").Apply(text))
		if got.String() != to.String() || len(got.doc.comments()) < len(from.doc.comments()) {
			t.Errorf("got %q", got.doc.text)
		}
	})
}
