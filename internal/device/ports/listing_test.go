package ports

import (
	"slices"
	"testing"
)

func namesOf(ports []port) (names []string) {
	for _, p := range ports {
		names = append(names, p.name)
	}
	return names
}

func TestAPortKeepsItsIdentityWhenTheListShifts(t *testing.T) {
	pads, left, right := listing{"Pads", ""}, listing{"Keys", `\\?\usb#1`}, listing{"Keys", `\\?\usb#2`}
	before, after := tellTwinsApart(identify([]listing{left, right, pads})), identify([]listing{pads, right})
	if before[0].name == before[1].name {
		t.Errorf("the twins are both called %q", before[0].name)
	}
	if before[1].id != after[1].id || before[2].id != after[0].id {
		t.Errorf("the IDs changed from %+v to %+v", before, after)
	}
	if after = tellTwinsApart(after); !after[1].matches(before[1].name) || after[1].matches(before[0].name) {
		t.Errorf("%q must choose %+v, and %q must not", before[1].name, after[1], before[0].name)
	}
}

func TestTwinsWithoutPathsAreOpenedAfreshWhenOneLeaves(t *testing.T) {
	keys := listing{name: "Keys"}
	both, one := tellTwinsApart(named(identify([]listing{keys, {}, keys}))), identify([]listing{keys})
	if names := namesOf(both); !slices.Equal(names, []string{"Keys (#1)", "Keys (#2)"}) {
		t.Fatalf("the twins are called %q", names)
	}
	if one[0].id == both[0].id || one[0].id == both[1].id || both[0].id == both[1].id {
		t.Errorf("the one that stays, %q, may be taken for the one that left: %+v", one[0].id, both)
	}
}

func TestWordsTakeNoMoreExclusivePortsThanTheyMean(t *testing.T) {
	var ports []port
	for _, name := range []string{"Loop", "Loop 1", "Keys 49", "MIDIIN2 (Keys 49)"} {
		ports = append(ports, port{name: name, exclusive: true})
	}
	for words, want := range map[string][]string{
		"loop":      {"Loop"},
		"Loop 1":    {"Loop 1"},
		"Keys 49":   {"Keys 49"},
		"keys":      {"Keys 49", "MIDIIN2 (Keys 49)"},
		"Keys 49 3": {"Keys 49"}, // as release 1.0 saved it
		"Keys 61":   nil,
	} {
		if got := namesOf(chosenBy(words, ports)); !slices.Equal(got, want) {
			t.Errorf("%q chooses %q, want %q", words, got, want)
		}
	}
}
