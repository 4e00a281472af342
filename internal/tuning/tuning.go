// Package tuning gives each key its frequency, from a Scala scale (.scl) and
// keyboard map (.kbm).
package tuning

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"stringphone/internal/file/textfile"
)

// These are the limits on a file. The largest published scales have about a thousand notes.
const (
	maxTextBytes = 256 << 10
	maxNotes     = 10_000
)

// A key tuned beyond these frequencies is silent, because no bend could make it audible.
const lowestHz, highestHz = 0.01, 1e6

// Table returns the frequency of each key in Hz, or 0 for one that is silent.
// An empty scale is twelve-tone equal temperament. An empty keymap puts degree
// 0 on key 60, at middle C, and one degree on each key.
func Table(scale, keymap string) ([128]float64, error) {
	var table [128]float64
	s, m := equalTemperament(), linearKeymap()
	var err error
	if strings.TrimSpace(scale) != "" {
		s, err = parseScale(scale)
		if err != nil {
			return table, fmt.Errorf("Scala scale: %w", err)
		}
	}
	if strings.TrimSpace(keymap) != "" {
		m, err = parseKeymap(keymap)
		if err != nil {
			return table, fmt.Errorf("Scala keyboard map: %w", err)
		}
	}
	reference, _ := m.cents(m.reference, s)
	for key := max(m.first, 0); key <= min(m.last, len(table)-1); key++ {
		cents, mapped := m.cents(key, s)
		hz := m.frequency * math.Exp2((cents-reference)/centsPerOctave)
		if mapped && hz >= lowestHz && hz <= highestHz {
			table[key] = hz
		}
	}
	return table, nil
}

// Load reads and checks a scale and a keyboard map, and returns their texts in
// UTF-8. An empty path gives an empty text.
func Load(sclPath, kbmPath string) (scale, keymap string, err error) {
	scale, sclErr := load(sclPath, parseScale)
	keymap, kbmErr := load(kbmPath, parseKeymap)
	if err := cmp.Or(sclErr, kbmErr); err != nil {
		return "", "", err
	}
	return scale, keymap, nil
}

func load[T scale | keymap](path string, parse func(string) (T, error)) (string, error) {
	if path == "" {
		return "", nil
	}
	text, err := textfile.Read(path, maxTextBytes)
	if err != nil {
		return "", err
	}
	if _, err := parse(text); err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// divide rounds down, so that the remainder is never negative.
func divide(a, b int) (quotient, remainder int) {
	remainder = (a%b + b) % b
	return (a - remainder) / b, remainder
}
