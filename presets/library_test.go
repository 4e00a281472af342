package presets

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnyNameIsSavedInsideTheLibraryAndOpensAgain(t *testing.T) {
	l := Library{filepath.Join(t.TempDir(), "new", "音")}
	for _, name := range []string{
		"../../escape", `C:\x`, "/etc/passwd", "..", "a\x00\x1b[2J\"", "CON", "Ünï 音", strings.Repeat("𠀀", 500),
	} {
		saved, err := l.Save(&Preset{Name: name})
		if err != nil || filepath.Dir(saved.Path) != l.Dir {
			t.Fatalf("%q went to %s: %v", name, saved.Path, err)
		}
		if again, err := l.Open(saved.Name); err != nil || again.Preset.Name != name {
			t.Errorf("%q does not open again: %v", name, err)
		}
	}
	saved, err := l.Save(&Preset{Name: "Talkbox"})
	if err != nil || saved.Name != "my-talkbox" {
		t.Errorf("a factory name is saved as %s: %v", saved.Name, err)
	}
}

func TestOneBadFileHidesNoOthers(t *testing.T) {
	l := Library{t.TempDir()}
	for name, text := range map[string]string{"a.toml": "voices = 0", "B.TOML": "voices = 2", "notes.txt": "?"} {
		if err := os.WriteFile(filepath.Join(l.Dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	entries, problems := l.List()
	last := entries[len(entries)-1]
	if last.Preset.Name != "B" || len(problems) != 1 || !strings.Contains(problems[0].Error(), "a.toml:1") {
		t.Errorf("last is %s; problems: %v", last.Name, problems)
	}
	if _, err := l.Open("talkbx"); err == nil || !strings.Contains(err.Error(), "did you mean talkbox?") {
		t.Errorf("a misspelt name gives %v", err)
	}
}

func TestAFolderThatCannotBeReadIsNamed(t *testing.T) {
	l := Library{"library_test.go"}
	if _, err := l.Open("mine"); err == nil || !strings.Contains(err.Error(), l.Dir) {
		t.Errorf("got %v", err)
	}
	if entries, problems := l.List(); len(entries) == 0 || len(problems) != 1 {
		t.Errorf("%d presets; problems: %v", len(entries), problems)
	}
}

func TestARefusedSaveLeavesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.toml")
	if err := (&Preset{Name: "good"}).Save(path); err != nil {
		t.Fatal(err)
	}
	err := (&Preset{Name: "bad", Routes: []Route{{Source: "nothing"}}}).Save(path)
	if p, _, loadErr := Load(path); err == nil || loadErr != nil || p.Name != "good" {
		t.Errorf("saving gave %v, and loading %v", err, loadErr)
	}
}
