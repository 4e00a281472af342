package midiin

import "slices"

// Sequence is a File with its tempo map and its system exclusive messages. Each of those messages has its time and
// its place in Events, as an event whose status is SysEx.
type Sequence struct {
	File
	// SysEx holds the bytes between 0xF0 and 0xF7. The first belong to the first such event, and so on.
	SysEx [][]byte
	// Tempos is the tempo map, in order of time from 0. It is empty if the file sets no tempo.
	Tempos []Tempo
}

// Tempo is a tempo in beats a minute, which holds from a time in seconds.
type Tempo struct{ Time, BPM float64 }

// ReadSequence is ReadFile for playing. It keeps system exclusive messages of up to 1024 bytes, and it pairs each
// note-off with its note-on: where notes of one key and channel overlap, each note-on strikes the key again and
// only the last note-off is kept, so that no note is cut short.
func ReadSequence(path string) (*Sequence, error) {
	s, err := readFile(path, true)
	if err != nil {
		return nil, err
	}
	s.Events = pairNotes(s.Events)
	return s, nil
}

// pairNotes removes, in place, each note-off that lies inside another note of its key and channel. It goes
// backward, so that it knows which note-offs are still to come: a note-on whose note-off is lost then holds nothing.
func pairNotes(events []Event) []Event {
	const allSoundOff, allNotesOff = 120, 123 // Controllers above the latter end all notes too.
	// A key's stack holds the indexes of the later note-offs that no note-on has claimed yet, the earliest on top.
	var stacks [16][128][]int32
	// struck[i] tells whether a note-on has claimed the note-off at i. enclosing[i] is the note-off below it.
	struck, enclosing := make([]bool, len(events)), make([]int32, len(events))
	for i, e := range slices.Backward(events) {
		stack := &stacks[e.Channel()][e.Data1]
		switch kind, top := e.Kind(), len(*stack)-1; {
		case kind == NoteOff, kind == NoteOn && e.Data2 == 0:
			if top >= 0 {
				enclosing[i] = (*stack)[top]
			}
			*stack = append(*stack, int32(i))
		case kind == NoteOn && top >= 0:
			struck[(*stack)[top]] = true
			*stack = (*stack)[:top]
		case kind == ControlChange && (e.Data1 == allSoundOff || e.Data1 >= allNotesOff):
			clear(stacks[e.Channel()][:])
		}
	}
	kept := events[:0]
	for i, e := range events {
		if !struck[enclosing[i]] { // The event at 0 is never claimed, so an index of 0 serves for none.
			kept = append(kept, e)
		}
	}
	return kept
}
