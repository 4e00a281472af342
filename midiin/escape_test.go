package midiin

import (
	"slices"
	"testing"
)

func TestAnEscapeHoldsSystemMessages(t *testing.T) {
	const escape, damaged = "\x00\xF7\x04\xF2\x04\x00\xF8", "\x00\xF0\x02\xFF\x01"
	s, err := parseFile([]byte(song(0, 100, escape+damaged)), true)
	if err != nil {
		t.Fatal(err)
	}
	want := []Event{{0, Message{SongPosition, 4, 0}}, {0, Message{Status: TimingClock}}}
	if !slices.Equal(s.Events, want) {
		t.Errorf("got %v, want %v", s.Events, want)
	}
}
