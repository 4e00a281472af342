package held

import (
	"slices"
	"testing"

	"stringphone/midiin"
)

func cc(channel int, pairs ...byte) (stream []midiin.Message) {
	for pair := range slices.Chunk(pairs, 2) {
		stream = append(stream, midiin.ControlChange.On(channel, pair[0], pair[1]))
	}
	return stream
}

func TestReleaseUndoesOnlyWhatIsDown(t *testing.T) {
	var k Keys
	for _, m := range append(cc(2, 64, 40, 66, 127, 66, 0),
		midiin.NoteOn.On(2, 60, 90), midiin.NoteOn.On(2, 62, 90), midiin.NoteOn.On(2, 62, 0),
		midiin.PitchBend.On(9, 0, 127)) {
		k.Follow(m)
	}
	var got []midiin.Message
	k.Release(func(m midiin.Message) { got = append(got, m) })
	want := []midiin.Message{midiin.NoteOff.On(2, 60, 0), midiin.ControlChange.On(2, 64, 0),
		midiin.PitchBend.On(9, 0, 64)}
	if !slices.Equal(got, want) || k.Playing() {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSetupRepeatsTheLastWordOnEachThing(t *testing.T) {
	var s Setup
	for _, m := range cc(0,
		101, 0, 100, 0, 6, 12, 38, 50, 96, 0, // a bend range, replaced below
		100, 6, 6, 15, // an MPE zone
		100, 0, 6, 7, 97, 0,
		127, 0, 126, 1, // poly, then mono
		99, 0, 98, 0, 6, 99, // an NRPN
		7, 10, 7, 80, 11, 30, 121, 0) {
		s.Follow(m)
	}
	want := cc(0, 101, 0, 100, 6, 6, 15, 101, 127, 100, 127, 101, 0, 100, 0, 6, 7, 101, 127, 100, 127,
		101, 0, 100, 0, 97, 0, 101, 127, 100, 127, 126, 1, 7, 80)
	if got := s.Messages(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
