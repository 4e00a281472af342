// Package notename names MIDI keys, with middle C, key 60, as C4.
package notename

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	octave  = 12 // keys
	lastKey = 127
)

func names() []string { return strings.Fields("C C# D D# E F F# G G# A A# B") }

// Of names a key, with a sharp if it is black.
func Of(key int) string {
	return names()[(key%octave+octave)%octave] + strconv.Itoa(key/octave-1)
}

var pattern = regexp.MustCompile(`^([A-G])(?:([#♯])|([B♭]))?(-1|\d)$`)

// Parse returns the key of a name in either case, such as C4, f#5 or B♭3.
func Parse(name string) (key int, ok bool) {
	parts := pattern.FindStringSubmatch(strings.ToUpper(name))
	if parts == nil {
		return 0, false
	}
	letter, sharp, flat := parts[1], parts[2] != "", parts[3] != ""
	number, _ := strconv.Atoi(parts[4]) // the pattern has checked it
	key = octave*(number+1) + slices.Index(names(), letter)
	if sharp {
		key++
	} else if flat {
		key--
	}
	if key < 0 || key > lastKey {
		return 0, false
	}
	return key, true
}
