package midiin

import (
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// paired takes one letter for each event, and returns the letters with a dot for each event that is removed.
// A capital is a note-on and a small letter its note-off. C is the key of A on another channel, 0 is a
// note-on of velocity 0 for A, and ! is all notes off.
func paired(letters string) string {
	messages := map[rune]Message{
		'A': {0x90, 60, 100}, 'a': {0x80, 60, 0}, '0': {0x90, 60, 0}, 'B': {0x90, 62, 100}, 'b': {0x80, 62, 0},
		'C': {0x91, 60, 100}, 'c': {0x81, 60, 0}, '!': {0xB0, 123, 0},
	}
	var events []Event
	for i, letter := range letters {
		events = append(events, Event{float64(i), messages[letter]})
	}
	result := []byte(strings.Repeat(".", len(letters)))
	for _, e := range pairNotes(events) {
		result[int(e.Time)] = letters[int(e.Time)]
	}
	return string(result)
}

func TestNoteOffsArePairedWithTheirNoteOns(t *testing.T) {
	for name, c := range map[string][2]string{
		"repeats":               {"AaAa", "AaAa"},
		"an overlap":            {"AAaa", "AA.a"},
		"a chain of overlaps":   {"AA0A0a", "AA.A.a"},
		"three at once":         {"AAAaaa", "AAA..a"},
		"other keys, channels":  {"ABCabc", "ABCabc"},
		"a lost note-off":       {"AAaAaAa", "AAaAaAa"},
		"a spare note-off":      {"aAaaAaa", "aAaaAaa"},
		"after all notes off":   {"A!Aaa", "A!Aaa"},
		"another channel's end": {"CC!cc", "CC!.c"},
	} {
		if got := paired(c[0]); got != c[1] {
			t.Errorf("%s: %s gave %s, want %s", name, c[0], got, c[1])
		}
	}
}

func TestPairingLeavesNoKeyStuck(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		letters := rapid.StringMatching(`[Aa]{0,20}a`).Draw(t, "events")
		got := paired(letters)
		if !strings.HasSuffix(got, "a") || strings.Count(got, "A") != strings.Count(letters, "A") {
			t.Fatalf("%s gave %s", letters, got)
		}
	})
}

func TestAFileOfTooManyEventsIsRefusedBeforeItIsBuilt(t *testing.T) {
	data := []byte(song(0, 100, "\x00\xd0\x00"+strings.Repeat("\x00\x00", maxEvents)))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := parseFile(data)
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > 1<<20 {
		t.Errorf("%d bytes were allocated: %v", allocated, err)
	}
}
