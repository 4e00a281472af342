package session

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"stringphone/presets"
	"stringphone/ui/internal/surface"
)

// The view that testdata/window.toml holds, in format 1.
func format1View() View {
	return View{Width: 1600, Height: 900, Zoom: NoZoom, Recordings: "/takes/été", Layout: surface.Layout{
		Octave: 5, Strings: [6]int{38, 45, 50, 54, 57, 62}, Novice: true, Scale: 3, Root: 50, Note: 72,
	}}
}

func loadText(t *testing.T, windowText string) (*Document, View, []error) {
	t.Helper()
	m := Store{Dir: t.TempDir()}
	if err := os.WriteFile(filepath.Join(m.Dir, windowFile), []byte(windowText), 0o644); err != nil {
		t.Fatal(err)
	}
	return m.Load(presets.Library{})
}

func format1(t testing.TB) string {
	data, err := os.ReadFile("testdata/window.toml")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestFormat1AsEditorsSaveIt(t *testing.T) {
	clean := format1(t)
	for name, text := range map[string]string{
		"clean":         clean,
		"BOM and CRLF":  "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"Latin-1":       strings.ReplaceAll(clean, "é", "\xe9"),
		"capital names": strings.ReplaceAll(clean, "dorian", "DORIAN"),
	} {
		doc, view, problems := loadText(t, text)
		if !reflect.DeepEqual(view, format1View()) || doc.Origin() != "init" || problems != nil {
			t.Errorf("%s: %+v, %q, %v", name, view, doc.Origin(), problems)
		}
	}
}

func TestBadValueIsReportedAndTheRestIsKept(t *testing.T) {
	_, view, problems := loadText(t, strings.Replace(format1(t), "octave = 5", "octave = 50", 1))
	want := format1View()
	want.Octave = surface.DefaultLayout().Octave
	if !reflect.DeepEqual(view, want) || len(problems) != 1 || !strings.Contains(problems[0].Error(), "octave") {
		t.Errorf("%+v, %v", view, problems)
	}
}

func TestSavedSoundFollowsItsFileAndOutlivesIt(t *testing.T) {
	m, library := Store{Dir: t.TempDir()}, presets.Library{Dir: t.TempDir()}
	entry, err := library.Save(&presets.Preset{Name: "Mine"})
	if err == nil {
		err = m.Save(NewDocument(entry), format1View())
	}
	if err == nil {
		_, err = library.Save(&presets.Preset{Name: "Mine", Author: "an editor"})
	}
	if err != nil {
		t.Fatal(err)
	}
	if doc, _, problems := m.Load(library); doc.Preset().Author != "an editor" || doc.Unsaved() || problems != nil {
		t.Errorf("after an edit: %+v, %v", doc.Preset(), problems)
	}
	if err := os.Remove(entry.Path); err != nil {
		t.Fatal(err)
	}
	if doc, _, problems := m.Load(library); doc.Preset().Name != "Mine" || !doc.Unsaved() || len(problems) != 1 {
		t.Errorf("after a deletion: %+v, %v", doc.Preset(), problems)
	}
}

func TestTheLastTrackIsKept(t *testing.T) {
	m, view := Store{Dir: t.TempDir()}, format1View()
	view.Track = Track{Files: []string{`C:\gigs\"Café".toml`}, Song: 3, Level: -12.5}
	doc, _, _ := m.Load(presets.Library{})
	if err := m.Save(doc, view); err != nil {
		t.Fatal(err)
	}
	if _, again, problems := m.Load(presets.Library{}); !reflect.DeepEqual(again, view) || problems != nil {
		t.Errorf("it came back as %+v, %v", again.Track, problems)
	}
}

func FuzzWindowFile(f *testing.F) {
	f.Add(format1(f))
	f.Add(format1(f) + "page = \"Track\"\nzoom = 150\nfavourites = [\"init\", \"a \\\"b\\\"\", 3]\n")
	f.Add(format1(f) + "track = ['a.mp3', 'b.mp3']\ntrack-song = 2\ntrack-level = -12.5\n")
	f.Fuzz(func(t *testing.T, text string) {
		doc, view, _ := loadText(t, text)
		m := Store{Dir: t.TempDir()}
		if err := m.Save(doc, view); err != nil {
			t.Fatal(err)
		}
		if _, again, problems := m.Load(presets.Library{}); again.Text() != view.Text() || problems != nil {
			t.Errorf("%+v came back as %+v, %v", view, again, problems)
		}
	})
}

func TestASecondDamagedSoundLeavesTheFirst(t *testing.T) {
	m := Store{Dir: t.TempDir()}
	path := filepath.Join(m.Dir, soundFile)
	for _, text := range []string{"[[[ first", "[[[ second"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		m.Load(presets.Library{})
	}
	first, _ := os.ReadFile(path + ".damaged")
	second, _ := os.ReadFile(path + ".damaged-2")
	if string(first) != "[[[ first" || string(second) != "[[[ second" {
		t.Errorf("kept %q and %q", first, second)
	}
}

func TestZoomPageAndFavouritesAreKept(t *testing.T) {
	const more = "zoom = 140\npage = 'Track'\nfavourites = [\n  'talkbox', # the first\n  \"été\",\n]\n"
	doc, view, problems := loadText(t, format1(t)+more)
	want := format1View()
	want.Zoom, want.Page, want.Favourites = 140, "Track", []string{"talkbox", "été"}
	m := Store{Dir: t.TempDir()}
	if err := m.Save(doc, view); err != nil || problems != nil {
		t.Fatal(err, problems)
	}
	if _, again, problems := m.Load(presets.Library{}); !reflect.DeepEqual(again, want) || problems != nil {
		t.Errorf("%+v, %v", again, problems)
	}
	_, view, problems = loadText(t, "favourites = ['init', 7]\nzoom = 1.5\n")
	if len(view.Favourites) != 1 || view.Zoom != NoZoom || len(problems) != 1 {
		t.Errorf("%+v, %v", view, problems)
	}
}
