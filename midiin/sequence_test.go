package midiin

import (
	"os"
	"path/filepath"
	"reflect"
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

func TestSysExKeepsItsTimeAndOrder(t *testing.T) {
	const whole, escaped = "\x00\xf0\x02\x01\xf7", "\x00\xf7\x03\xf0\x03\xf7"
	const split = "\x00\xf0\x01\x04" + "\x64\xf7\x02\x05\xf7" // Its second packet comes a beat later.
	path := filepath.Join(t.TempDir(), "song.mid")
	data := song(1, 100, whole+on+split+"\x00\xf0\x01\x06", "\x00\xf7\x01\xf7"+escaped+beatOff)
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	sysEx, down, up := Message{Status: SysEx}, Event{0, Message{0x90, 60, 100}}, Event{0.5, Message{0x80, 60, 0}}
	want := &Sequence{
		File{[]Event{{0, sysEx}, down, {0, sysEx}, {0.5, sysEx}, up}, 0.5, nil}, [][]byte{{1}, {3}, {4, 5}}, nil,
	}
	if got, err := ReadSequence(path); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v: %v", got, err)
	}
	if got, err := ReadFile(path); err != nil || !reflect.DeepEqual(got.Events, []Event{down, up}) {
		t.Errorf("ReadFile gave %v: %v", got, err)
	}

	want.SysEx[1] = make([]byte, 406) // This is the size of a bulk tuning dump.
	if err := WriteSequence(path, want.Events, want.SysEx); err != nil {
		t.Fatal(err)
	}
	want.Tempos = []Tempo{{0, 120}}
	if got, err := ReadSequence(path); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("written and read again, it is %v: %v", got, err)
	}
	for _, wrong := range [][][]byte{{{1}, {2}}, {{1}, {2}, {3}, {4}}, {{1}, {2}, {0xF7}}} {
		if WriteSequence(path, want.Events, wrong) == nil {
			t.Errorf("%v was written", wrong)
		}
	}
	if err := WriteFile(path, want.Events); err != nil {
		t.Errorf("WriteFile must leave them out: %v", err)
	}
}

func TestWrittenSysExCancelsRunningStatus(t *testing.T) {
	note := Event{0, Message{0x90, 60, 100}}
	data, err := marshal([]Event{note, {0, Message{Status: SysEx}}, note}, [][]byte{{0x7E}})
	if err != nil || !strings.HasSuffix(string(data), on+"\x00\xf0\x02\x7e\xf7"+on+endTrack) {
		t.Errorf("% x: %v", data, err)
	}
}

func TestAFileOfTooManyEventsIsRefusedBeforeItIsBuilt(t *testing.T) {
	data := []byte(song(0, 100, "\x00\xd0\x00"+strings.Repeat("\x00\x00", maxEvents)))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := parseFile(data, false)
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > 1<<20 {
		t.Errorf("%d bytes were allocated: %v", allocated, err)
	}
}
