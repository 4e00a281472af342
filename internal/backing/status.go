package backing

import (
	"cmp"

	"stringphone/internal/backing/setfile"
)

// Status is all that a Player reports. It is plain data, which gob can encode, and nothing that it
// points to is ever changed. Times are in seconds.
type Status struct {
	// Overview is nil while nothing is open, and after Since. Revision changes
	// whenever it does, and is 0 while nothing is open.
	Overview *Overview
	Revision uint64

	Opening  *Command // what opens a file, until that has loaded or failed
	Loading  string   // the title of the song that is being analysed to take over
	Progress float64  // of that analysis, 0 to 1

	Playing  bool
	Level    float64 // dB
	Position float64 // in the sheet's song
	Section  string  // the section at Position, if any
	Swapped  string  // the alternative that a gate has swapped in, if any
	Holding  bool    // the holding loop is playing
	Held     bool    // the holding loop will not end by itself

	Route   []Jump  // the jumps planned next, in order
	Goal    string  // where a cue or the list is taking the music, if anywhere
	Arrival float64 // the time left until it is there
	Cued    string  // the section that a cue asked for, until it is reached
	Queued  int     // the number, from 1, of the song that was chosen to come next; or 0
	Cut     bool    // the way there includes a plain cut on a bar line

	Loudness float64 // of the instrument, dBFS RMS, as gates hear it
	Activity float64 // notes a second, as gates count them

	Learning   bool
	Heard      setfile.Trigger // the answer to the last Learn
	HeardCount int             // grows with each answer

	// Problem says in words what is wrong, if anything, and what to do about it.
	// It stays until the next Open or Edit; show it when it changes.
	Problem string
}

// Jump is a jump from one time in a song to another.
type Jump struct{ From, To float64 }

// Overview is the part of a Status that seldom changes: the set, and the waveform, bars and jumps of
// its current song. It takes some 20 kB.
type Overview struct {
	Set    setfile.Set
	Path   string // of the set file; empty if there is none yet
	Song   int    // index in Set.Songs
	Edited bool   // Set came from an edit of the one before

	// The rest is zero until the song has been analysed.
	Length   float64
	BPM      float64   // 0 if the song has no steady beat
	Beats    int       // in a bar
	Bars     []float64 // the bar lines
	Peak     []uint8   // the waveform in even slices; 255 is the song's peak
	RMS      []uint8   // likewise
	Jumps    []Jump
	Sections []setfile.Section // as in the set, with their ends on bar lines
}

// QueuedTitle returns the title of the song that was chosen to come next, if any. s must have its sheet.
func (s Status) QueuedTitle() string {
	if s.Queued == 0 {
		return ""
	}
	return s.Overview.Set.Songs[s.Queued-1].Title()
}

// Since returns s without its sheet if the last status that was sent to another process had the
// same one. That saves sending it again; After restores it at the other end.
func (s Status) Since(sent Status) Status {
	if s.Revision == sent.Revision {
		s.Overview = nil
	}
	return s
}

// After returns s with its sheet put back from previous, the last result of
// After. Every status that went through Since must go through After.
func (s Status) After(previous Status) Status {
	if s.Overview == nil && s.Revision == previous.Revision {
		s.Overview = previous.Overview
	}
	return s
}

// Resume returns the command that makes a new Player, at any rate, carry on
// from s with its unsaved edits. s must have its sheet, if there is one.
func (s Status) Resume() Command {
	if s.Overview == nil || s.Opening != nil {
		opening := cmp.Or(s.Opening, &Command{})
		return Command{Op: Restore, Path: opening.Path, Song: opening.Song, On: opening.On, Level: s.Level}
	}
	return Command{
		Op: Restore, Set: &s.Overview.Set, Path: s.Overview.Path, Song: s.Overview.Song,
		Seconds: s.Position, Level: s.Level, Section: s.Cued, Queued: s.Queued, Held: s.Held, On: s.Playing,
	}
}
