package midiin

import (
	"slices"
	"testing"
)

func TestASequenceHasItsTempoMap(t *testing.T) {
	for name, c := range map[string]struct {
		data string
		want []Tempo
	}{
		"no tempo":     {song(0, 100, on+beatOff), nil},
		"at the start": {song(0, 100, "\x00"+fast+on+beatOff), []Tempo{{0, 240}}},
		"later":        {song(1, 100, on+beatOff, "\x32"+fast), []Tempo{{0, 120}, {0.25, 240}}},
		"format 2":     {song(2, 100, "\x00"+fast+on+beatOff, on+beatOff), []Tempo{{0, 240}, {0.25, 120}}},
	} {
		s, err := parseFile([]byte(c.data), true)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(s.Tempos, c.want) {
			t.Errorf("%s: the map is %v, want %v", name, s.Tempos, c.want)
		}
	}
}
