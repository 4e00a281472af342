package tuning

import (
	"fmt"
	"math"
	"strconv"
)

const (
	unmapped  = math.MinInt32 // A silent key has this degree.
	maxDegree = 100_000
	maxKey    = 1000 // A map may start its pattern beyond the keyboard.
)

// keymap is a Scala keyboard map, which assigns a scale's degrees to the keys.
type keymap struct {
	first, last int     // Only the keys in this range sound.
	middle      int     // The pattern starts on this key.
	reference   int     // This key has the given frequency.
	frequency   float64 // Hz
	octave      int     // Each repeat of the pattern lies this many degrees higher; 0 means the scale's period.
	pattern     []int   // It holds a degree for each key, or is empty for a linear map.
}

func linearKeymap() keymap {
	const middleC, concertA = 60, 440
	return keymap{last: 127, middle: middleC, reference: middleC, frequency: concertA * math.Exp2(-9.0/12)}
}

// cents returns a key's pitch above degree 0.
func (m keymap) cents(key int, s scale) (cents float64, mapped bool) {
	if len(m.pattern) == 0 {
		return s.cents(key - m.middle), true
	}
	patterns, step := divide(key-m.middle, len(m.pattern))
	if m.pattern[step] == unmapped {
		return 0, false
	}
	octave := m.octave
	if octave == 0 {
		octave = len(s)
	}
	return float64(patterns)*s.cents(octave) + s.cents(m.pattern[step]), true
}

func parseKeymap(text string) (m keymap, err error) {
	lines, _, err := splitLines(text)
	if err != nil {
		return m, err
	}
	var size int
	header := []struct {
		name      string
		value     *int // It is nil for the frequency.
		low, high int
	}{
		{"the size of the map", &size, 0, maxNotes},
		{"the first key", &m.first, -maxKey, maxKey},
		{"the last key", &m.last, -maxKey, maxKey},
		{"the middle key", &m.middle, -maxKey, maxKey},
		{"the reference key", &m.reference, -maxKey, maxKey},
		{name: "the reference frequency"},
		{"the degree of the formal octave", &m.octave, -maxDegree, maxDegree},
	}
	for i, field := range header {
		switch {
		case i == len(lines):
			err = fmt.Errorf("line %d: it ends before %s; check that this is a whole .kbm file",
				lines[i-1].number, field.name)
		case field.value == nil:
			m.frequency, err = parseFrequency(lines[i])
		default:
			*field.value, err = lines[i].integer(field.name, field.low, field.high)
		}
		if err != nil {
			return m, err
		}
	}
	m.pattern, err = parsePattern(lines[len(header):], size)
	if err != nil {
		return m, err
	}
	if m.last < m.first {
		return m, lines[2].fault(fmt.Sprintf("is the last key, but lies below the first, %d", m.first))
	}
	if _, mapped := m.cents(m.reference, nil); !mapped {
		return m, lines[4].fault("is the reference key, but is unmapped; choose a key that has a degree")
	}
	return m, nil
}

func parseFrequency(l line) (float64, error) {
	const expected = "the reference frequency: give it in Hz, above 0, as in 440.0"
	value, err := l.value(expected)
	if err != nil {
		return 0, err
	}
	hz, err := strconv.ParseFloat(value, 64)
	if err != nil || hz <= 0 {
		return 0, l.fault("is not " + expected)
	}
	return hz, nil
}

// parsePattern reads the degrees. Unmapped keys at the end may be left out.
func parsePattern(lines []line, size int) (pattern []int, err error) {
	pattern = make([]int, size)
	for i := range pattern {
		if i >= len(lines) || lines[i].text[0] == 'x' || lines[i].text[0] == 'X' {
			pattern[i] = unmapped
			continue
		}
		pattern[i], err = lines[i].integer("x or a degree of the scale", -maxDegree, maxDegree)
		if err != nil {
			return nil, err
		}
	}
	return pattern, nil
}
