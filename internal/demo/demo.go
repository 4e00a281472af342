// Package demo is a short performance that needs no hardware and no file: a
// synthesised singer over a chord progression.
package demo

import (
	"cmp"
	"slices"

	"stringphone/midiin"
)

// Performance is a voice and the keys that are held under it.
type Performance struct {
	Voice  []float32 // mono, to be played in place of the microphone
	Events []midiin.Event
}

const (
	beat    = 60.0 / 92 // s
	leadIn  = 0.1       // s
	lastBar = 6         // beats for which the final chord is held
)

// progression has one chord to a bar of four beats: Am9, Fmaj9, Cadd9, G6sus4
// and Am9 again, voiced so that the upper notes barely move.
func progression() [][]byte {
	return [][]byte{
		{45, 52, 59, 60, 64},
		{41, 48, 57, 64, 67},
		{48, 55, 62, 64, 67},
		{43, 50, 60, 64, 69},
		{33, 45, 52, 59, 64, 72},
	}
}

// syllable is one sung note.
type syllable struct {
	start, length float64 // beats
	key           float64
	consonant     consonant
	from, to      vowel
	level         float64 // amplitude, 1 being full voice
}

// song opens with long vowels, turns to rhythm, and closes on a slow "wow".
func song() []syllable {
	return []syllable{
		{0.25, 1.6, 57, none, oo, ah, 0.7}, {2, 0.9, 60, none, ee, ah, 0.8}, {3, 0.8, 59, none, oh, oo, 0.65},
		{4, 1.4, 57, sh, ah, ee, 0.9}, {5.5, 0.45, 55, none, ee, oh, 0.7}, {6, 1.7, 60, none, oo, eh, 0.85},
		{8, 0.4, 64, tt, ah, ah, 1}, {8.5, 0.2, 62, kk, ee, ee, 0.7}, {8.75, 0.5, 64, tt, oh, oo, 0.9},
		{9.5, 0.4, 60, ss, eh, ee, 0.85}, {10, 0.4, 62, tt, ah, ah, 1},
		{10.5, 0.2, 60, kk, oo, oo, 0.7}, {11, 0.75, 55, ss, oh, ah, 0.9},
		{12, 0.7, 62, none, oo, ah, 1}, {12.75, 0.7, 64, none, oo, ah, 1},
		{13.5, 0.45, 62, tt, ee, ee, 0.8}, {14, 1.6, 59, sh, oh, ee, 0.9},
		{16, 1.6, 57, none, oo, ah, 1}, {17.6, 2.2, 57, none, ah, oo, 0.75},
	}
}

// New returns the performance at a sample rate. It lasts about 15 s.
func New(rate int) Performance {
	const strum = 0.028 // s from one string to the next
	var p Performance
	chords, end := progression(), 0.0
	for bar, chord := range chords {
		start := leadIn + float64(bar)*4*beat
		end = start + 4*beat - strum
		if bar == len(chords)-1 {
			end = start + lastBar*beat
		}
		for i, key := range chord {
			p.Events = append(p.Events,
				midiin.Event{Time: start + float64(i)*strum, Message: midiin.NoteOn.On(0, key, byte(100-3*i))},
				midiin.Event{Time: end, Message: midiin.NoteOff.On(0, key, 64)})
		}
	}
	slices.SortStableFunc(p.Events, func(a, b midiin.Event) int { return cmp.Compare(a.Time, b.Time) })
	p.Voice = make([]float32, int((end+leadIn)*float64(rate)))
	singer := singer{rate: float64(rate), out: p.Voice}
	for _, s := range song() {
		singer.sing(s)
	}
	return p
}
