// Package setfile reads and writes a set: the songs, sections, gates and cues
// of a performance, in one TOML file.
package setfile

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"stringphone/internal/backing/jumps"
	"stringphone/internal/file/tomldoc"
	"stringphone/internal/notename"
)

// Format is the newest version of the file that this package reads, and the
// one that it writes.
const Format = 1

// Limits of a set file.
const (
	MaxBytes    = 1 << 20
	MaxSongs    = 200
	MaxGain     = 24 // dB either way
	MaxHoldBars = 1000

	maxSections    = 64 // in one song
	maxGates       = 16 // in one song
	maxCues        = 256
	maxTransitions = 1000
	maxName        = 80 // characters
	maxSeconds     = jumps.MaxSeconds
	maxActivity    = 100 // notes a second
)

// defaultHoldBars is how long the holding loop lasts unless it is extended.
const defaultHoldBars = 4

// Set is a whole file. In memory its paths are absolute. Every Extra field
// holds the unknown keys of one table as TOML lines, to be written back.
type Set struct {
	Name        string
	Songs       []Song
	Hold        Hold
	Transitions []Transition
	Cues        []Cue
	Extra       []string

	Comments tomldoc.Comments // Save puts them back.
}

// Recording is a sound file, and what is known of its beat.
type Recording struct {
	File     string
	Checksum string      // of the file when the set was saved; may be empty
	Gain     float64     // dB
	BPM      float64     // 0 finds it
	Count    jumps.Count // corrects the tempo that is found
	Beats    int         // in a bar; 0 finds it
	Offset   float64     // seconds to a bar line, if Pinned
	Pinned   bool
	Legacy   bool // the first release saved it, so it keeps the bars that it had then
}

// Song is one entry of the list.
type Song struct {
	Recording
	Table      string  // a jump table to use in place of the jumps found; may be empty
	Strictness float64 // 0 to 1
	Loop       bool    // with no sections, it loops even though other songs follow
	Hold       string  // the section that serves as its holding loop; may be empty
	Sections   []Section
	Gates      []Gate
	Extra      []string
}

// Section is a named stretch of a song. The player moves its ends to the
// nearest bar lines.
type Section struct {
	Name       string
	Start, End float64 // seconds
	Once       bool    // it plays through instead of looping
	Extra      []string
}

// Measure is what a gate listens to.
type Measure string

// The measures, with their units.
const (
	Controller Measure = "controller" // 0 to 127
	Loudness   Measure = "loudness"   // dBFS RMS of the instrument
	Activity   Measure = "activity"   // notes a second
)

// Range returns the least and greatest threshold of a measure.
func (m Measure) Range() (low, high float64) {
	switch m {
	case Loudness:
		return -90, 0
	case Activity:
		return 0, maxActivity
	default:
		return 0, 127
	}
}

// Gate swaps an alternative in for a section while a condition holds.
type Gate struct {
	Section    string    // the gate stands at its first bar line
	Swap       string    // the section to play in its place; empty to play Other
	Other      Recording // the recording to play in its place
	Start      float64   // the time in Other, in seconds, to play from; or NoStart
	When       Measure
	Controller int
	Threshold  float64
	Below      bool // it opens below the threshold instead of above
	Extra      []string
}

// NoStart is the Start of a gate that gives none: another mix of the song plays
// the section's own bars, and any other recording its first.
const NoStart = -1

// Hold is the loop that joins one song to the next. Without a file, some bars of each song are
// used.
type Hold struct {
	Recording
	Bars  int // it ends by itself after this many; 0 waits for the performer
	Extra []string
}

// Transition is a recording that plays once between two songs, after the holding loop.
type Transition struct {
	Recording
	From, To string // the songs' files
	Extra    []string
}

// Action is what a cue does.
type Action string

// The actions.
const (
	GoTo    Action = "section" // travel to the named section of the current song
	Hurry   Action = "hurry"   // cut to the cued section on the next bar line
	Stay    Action = "hold"    // switch whether the holding loop lasts until it is left
	Leave   Action = "leave"   // leave the current loop
	Next    Action = "next"    // go on to the next song, through the holding loop
	Restart Action = "restart" // go back to the start of the song
	Toggle  Action = "play"    // start or stop
	Choose  Action = "song"    // go on to the named song, through the holding loop
	Halve   Action = "halve"   // count the song at half its tempo
	Double  Action = "double"  // count it at twice its tempo
)

// Actions lists the actions that name neither a section nor a song.
func Actions() []Action { return []Action{Hurry, Stay, Leave, Next, Restart, Toggle, Halve, Double} }

// Trigger is a MIDI key, or a controller such as a pedal.
type Trigger struct {
	Controller bool
	Number     int // 0 to 127
	Channel    int // 1 to 16, or 0 for any
}

// String names the trigger for a label.
func (t Trigger) String() string {
	if t.Controller {
		return fmt.Sprintf("CC %d", t.Number)
	}
	return notename.Of(t.Number)
}

// Cue binds a trigger to an action.
type Cue struct {
	Trigger
	Action  Action
	Section string // for GoTo
	Song    string // for Choose: its file
	Hurry   bool   // for GoTo: cut on the next bar line instead of finding a route
	Extra   []string
}

// DefaultStrictness is a song's Strictness unless the file gives one.
const DefaultStrictness = 0.5

// NewSong returns a song with nothing marked.
func NewSong(path string) Song {
	return Song{Recording: Recording{File: absolute(path)}, Strictness: DefaultStrictness}
}

// Of returns a set of plain songs.
func Of(paths ...string) Set {
	set := Set{Hold: Hold{Bars: defaultHoldBars}}
	for _, path := range paths {
		set.Songs = append(set.Songs, NewSong(path))
	}
	return set
}

// IsSet reports whether path names a set file rather than a song.
func IsSet(path string) bool { return strings.EqualFold(filepath.Ext(path), ".toml") }

// Title is a file's name without its folder and extension. That of no file is empty.
func Title(file string) string {
	_, name := filepath.Split(file)
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Title is the Title of its file.
func (r Recording) Title() string { return Title(r.File) }

// Target returns the name of the section or the song that a cue leads to, if any.
func (c Cue) Target() string { return c.Section + Title(c.Song) }

// Find returns the index of the named section, whatever its case, or -1.
func (s Song) Find(name string) int {
	return slices.IndexFunc(s.Sections, func(c Section) bool { return strings.EqualFold(c.Name, name) })
}

// Find returns the index of the first song that has a file, or -1.
func (s Set) Find(file string) int {
	return slices.IndexFunc(s.Songs, func(song Song) bool { return song.File == file })
}

// Transition returns the transition between the songs of two files. It has no File if there is none.
func (s Set) Transition(from, to string) Transition {
	if i := slices.IndexFunc(s.Transitions, Transition{From: from, To: to}.samePair); i >= 0 {
		return s.Transitions[i]
	}
	return Transition{From: from, To: to}
}

func (x Transition) samePair(other Transition) bool { return x.From == other.From && x.To == other.To }

// Clone returns a copy that can be changed.
func (s Set) Clone() Set {
	s.Songs, s.Cues, s.Transitions = slices.Clone(s.Songs), slices.Clone(s.Cues), slices.Clone(s.Transitions)
	for i := range s.Songs {
		song := &s.Songs[i]
		song.Sections, song.Gates = slices.Clone(song.Sections), slices.Clone(song.Gates)
	}
	return s
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}
