package surface

import (
	"fmt"
	"slices"
	"strings"

	"stringphone/internal/notename"
)

// The range of a Layout's keys, which leaves room for the frets above them.
const (
	LowestRoot  = 12
	HighestRoot = 96
)

// Layout is the player's arrangement of the surfaces.
type Layout struct {
	Octave  int    // of the computer keyboard
	Strings [6]int // the fretboard's open keys, from the bottom up
	Novice  bool   // the fretboard has two strings that keep to the scale
	Scale   int    // index in Scales
	Root    int    // the scale's lowest key
	Note    int    // the key that the modal object plays
	Action  int    // index in Actions
}

// DefaultLayout returns the layout of a first launch.
func DefaultLayout() Layout {
	return Layout{Octave: 3, Strings: Tunings()[0].Strings, Root: 48, Note: 60}
}

// Scale is a named set of semitones within an octave.
type Scale struct {
	Name  string
	Steps []int
}

// Scales returns the scales of the wall and the novice fretboard.
func Scales() []Scale {
	return []Scale{
		{"major", []int{0, 2, 4, 5, 7, 9, 11}},
		{"minor", []int{0, 2, 3, 5, 7, 8, 10}},
		{"harmonic minor", []int{0, 2, 3, 5, 7, 8, 11}},
		{"dorian", []int{0, 2, 3, 5, 7, 9, 10}},
		{"phrygian", []int{0, 1, 3, 5, 7, 8, 10}},
		{"lydian", []int{0, 2, 4, 6, 7, 9, 11}},
		{"mixolydian", []int{0, 2, 4, 5, 7, 9, 10}},
		{"major pentatonic", []int{0, 2, 4, 7, 9}},
		{"minor pentatonic", []int{0, 3, 5, 7, 10}},
		{"blues", []int{0, 3, 5, 6, 7, 10}},
	}
}

// ScaleNames returns the name of each of Scales.
func ScaleNames() (names []string) {
	for _, scale := range Scales() {
		names = append(names, scale.Name)
	}
	return names
}

// SetScale chooses a scale by name, in any case.
func (l *Layout) SetScale(name string) error {
	i := slices.Index(ScaleNames(), strings.ToLower(strings.TrimSpace(name)))
	if i < 0 {
		return fmt.Errorf("there is no scale %q: use one of %s", name, strings.Join(ScaleNames(), ", "))
	}
	l.Scale = i
	return nil
}

// degree returns the key so many steps up the scale from its root.
func (l *Layout) degree(n int) int {
	steps := Scales()[l.Scale].Steps
	return l.Root + 12*(n/len(steps)) + steps[n%len(steps)]
}

// Tuning is a named set of open strings.
type Tuning struct {
	Name    string
	Strings [6]int
}

// Tunings returns the usual tunings of a guitar.
func Tunings() []Tuning {
	return []Tuning{
		{"Standard", [6]int{40, 45, 50, 55, 59, 64}},
		{"Drop D", [6]int{38, 45, 50, 55, 59, 64}},
		{"DADGAD", [6]int{38, 45, 50, 55, 57, 62}},
		{"Open D", [6]int{38, 45, 50, 54, 57, 62}},
		{"Open G", [6]int{38, 43, 50, 55, 59, 62}},
		{"Fourths", [6]int{40, 45, 50, 55, 60, 65}},
	}
}

// FormatStrings writes open strings as note names.
func FormatStrings(keys [6]int) string {
	var names []string
	for _, key := range keys {
		names = append(names, notename.Of(key))
	}
	return strings.Join(names, " ")
}

// Tune sets the open strings from six note names, such as "E2 A2 D3 G3 B3 E4".
func (l *Layout) Tune(text string) error {
	var keys [len(l.Strings)]int
	names := strings.Fields(strings.ReplaceAll(text, ",", " "))
	if len(names) != len(keys) {
		return fmt.Errorf("six strings need six notes, not %d: write them like E2 A2 D3 G3 B3 E4", len(names))
	}
	for i, name := range names {
		var ok bool
		keys[i], ok = notename.Parse(name)
		if !ok || keys[i] < LowestRoot || keys[i] > HighestRoot {
			return fmt.Errorf("%q is not a note from %s to %s: write a letter, # or b if needed, and an octave",
				name, notename.Of(LowestRoot), notename.Of(HighestRoot))
		}
	}
	l.Strings = keys
	return nil
}
