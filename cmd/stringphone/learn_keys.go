package main

import (
	"strconv"
	"strings"
)

// The two ways to spell an octave.
const (
	sharps = "C C# D D# E F F# G G# A A# B"
	flats  = "C Db D Eb E F Gb G Ab A Bb B"
)

// keyName calls key 60 C4.
func keyName(key int, spelling string) string {
	return strings.Fields(spelling)[key%12] + strconv.Itoa(key/12-1)
}

// parseKey takes a MIDI key's number, or its name in either spelling.
func parseKey(text string) (key int, ok bool) {
	for key := range 128 {
		if text == strconv.Itoa(key) || strings.EqualFold(text, keyName(key, sharps)) || strings.EqualFold(text, keyName(key, flats)) {
			return key, true
		}
	}
	return 0, false
}
