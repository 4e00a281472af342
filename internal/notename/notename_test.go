package notename

import "testing"

func TestEveryKeyIsFoundByItsName(t *testing.T) {
	for key := range 128 {
		if got, ok := Parse(Of(key)); !ok || got != key {
			t.Errorf("key %d is named %s, which is read as %d, %t", key, Of(key), got, ok)
		}
	}
}

func TestSpellings(t *testing.T) {
	keys := map[string]int{"C4": 60, "c-1": 0, "f♯5": 78, "bb3": 58, "B♭3": 58, "b3": 59, "Cb4": 59, "G9": 127}
	for name, want := range keys {
		if key, ok := Parse(name); !ok || key != want {
			t.Errorf("%s: got %d, %t; want %d", name, key, ok, want)
		}
	}
	for _, name := range []string{"", "C", "H3", "C#b4", "C10", "G#9", "Cb-1", "60"} {
		if key, ok := Parse(name); ok {
			t.Errorf("took %q as %d", name, key)
		}
	}
}
