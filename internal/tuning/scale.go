package tuning

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const centsPerOctave = 1200

// scale holds the cents of degrees 1 and up. The last is the period at which it repeats.
type scale []float64

func equalTemperament() scale {
	s := make(scale, 12)
	for i := range s {
		s[i] = 100 * float64(i+1)
	}
	return s
}

// cents returns the pitch of any degree, above degree 0.
func (s scale) cents(degree int) float64 {
	if len(s) == 0 {
		return 0
	}
	periods, step := divide(degree, len(s))
	cents := float64(periods) * s[len(s)-1]
	if step > 0 {
		cents += s[step-1]
	}
	return cents
}

func parseScale(text string) (scale, error) {
	lines, err := pitchLines(text)
	if err != nil {
		return nil, err
	}
	s := make(scale, len(lines))
	for i, l := range lines {
		s[i], err = parsePitch(l)
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Warnings returns a warning if a valid scale seems to give cents without a point, which Scala reads as ratios.
// name stands for the scale in the message.
func Warnings(name, scale string) []string {
	const highestHarmonic = 64 // This ratio is six octaves. Scales of harmonics do use lower whole numbers.
	lines, _ := pitchLines(scale)
	for _, l := range lines {
		value := leadingNumber.FindString(l.text)
		if n, err := strconv.Atoi(value); err == nil && n > highestHarmonic {
			const warning = "%s: line %d: %d has no point, so it is the ratio %[3]d/1, which is %.1f octaves up, " +
				"and most keys will be silent; for cents, write %[3]d.0, and likewise for each pitch"
			return []string{fmt.Sprintf(warning, name, l.number, n, math.Log2(float64(n)))}
		}
	}
	return nil
}

// pitchLines returns one line for each note of a scale.
func pitchLines(text string) ([]line, error) {
	lines, blankDescription, err := splitLines(text)
	if err != nil {
		return nil, err
	}
	// A blank first line is an empty description, but editors add and remove
	// blank lines. So if the count of notes fits only the other reading, that one is taken.
	standard, other := lines[1:], lines
	if blankDescription {
		standard, other = other, standard
	}
	if !countFits(standard) && countFits(other) {
		return countedLines(other)
	}
	if len(standard) == 0 {
		return nil, lines[0].fault("is not followed by a number of notes; check that this is a .scl file")
	}
	return countedLines(standard)
}

func noteCount(l line) (int, error) { return l.integer("the number of notes", 0, maxNotes) }

func countFits(lines []line) bool {
	if len(lines) == 0 {
		return false
	}
	count, err := noteCount(lines[0])
	return err == nil && count == len(lines)-1
}

// countedLines reads the count, and returns that many of the lines after it. Scala ignores any further lines.
func countedLines(lines []line) ([]line, error) {
	count, err := noteCount(lines[0])
	switch found := len(lines) - 1; {
	case err != nil:
		return nil, err
	case found < count:
		return nil, lines[0].fault(
			fmt.Sprintf("is the number of notes, but only %d follow; the file may be cut off", found))
	case count == 0 && found > 0:
		return nil, lines[0].fault(
			"is the number of notes, yet more lines follow; check that this is a .scl file and not a .kbm")
	}
	return lines[1:][:count], nil
}

// parsePitch returns cents. A value with a point is in cents; any other is a ratio.
func parsePitch(l line) (float64, error) {
	const expected = "a pitch: write cents with a point, as in 701.955, or a positive ratio, as in 3/2"
	value, err := l.value(expected)
	if err != nil {
		return 0, err
	}
	above, below, isFraction := strings.Cut(value, "/")
	// The syntax is checked, and an overflow gives Inf.
	pitch, _ := strconv.ParseFloat(strings.TrimSpace(above), 64)
	if isFraction {
		divisor, _ := strconv.ParseFloat(strings.TrimSpace(below), 64)
		pitch /= divisor
	}
	if !strings.Contains(value, ".") {
		pitch = centsPerOctave * math.Log2(pitch)
	}
	if math.IsNaN(pitch) || math.IsInf(pitch, 0) {
		return 0, l.fault("is not " + expected)
	}
	return pitch, nil
}
