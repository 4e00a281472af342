package tuning

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"stringphone/internal/file/textfile"
)

// line is a line of a Scala file that is neither blank nor a comment.
type line struct {
	number int
	text   string
}

// splitLines returns the lines that are neither blank nor comments, and whether a blank one comes before them.
func splitLines(text string) (lines []line, blankFirst bool, err error) {
	if len(text) > maxTextBytes {
		return nil, false, fmt.Errorf("over the limit of %d KiB", maxTextBytes>>10)
	}
	const dosEnd = "\x1a"
	number := 0
	for raw := range strings.Lines(strings.TrimSuffix(textfile.Decode([]byte(text)), dosEnd)) {
		number++
		raw = strings.Join(strings.Fields(raw), " ") // A no-break space must not end a ratio such as 4 / 3.
		if raw == "" {
			blankFirst = blankFirst || lines == nil
		} else if raw[0] != '!' {
			lines = append(lines, line{number, raw})
		}
	}
	if lines == nil {
		return nil, false, errors.New("it is empty, or has only comments; check that it is the right file")
	}
	return lines, blankFirst, nil
}

func (l line) fault(cause string) error {
	return fmt.Errorf("line %d: %.40q %s", l.number, l.text, cause)
}

var (
	leadingNumber = regexp.MustCompile(`^[+-]?(?:\d+\.\d*|\.\d+|\d+(?:\s*/\s*\d+)?)`)
	// Scala ignores what follows a value. These match text that was meant as part of the number.
	moreNumber = regexp.MustCompile(`^(?:\s*[/\\]|[.:'’٫^*]\d|[eE][+-]?\d)`)
	comma      = regexp.MustCompile(`^,\d`)
)

// value returns the integer, decimal or ratio that the line starts with.
func (l line) value(expected string) (string, error) {
	value := leadingNumber.FindString(l.text)
	rest := l.text[len(value):]
	// After a space, "3 /" is a broken ratio, but "3/2 /" and "701.9 /" start a remark.
	runsOn := moreNumber.MatchString(rest) && (rest[0] > ' ' || !strings.ContainsAny(value, "./"))
	switch {
	case value != "" && comma.MatchString(rest):
		return "", l.fault("has a comma in a number; write decimals with a point, as in 701.955")
	case value == "" || runsOn:
		return "", l.fault("is not " + expected)
	}
	return value, nil
}

// integer reads a whole number from low to high.
func (l line) integer(what string, low, high int) (int, error) {
	expected := fmt.Sprintf("%s: use a whole number from %d to %d", what, low, high)
	value, err := l.value(expected)
	if err != nil {
		return 0, err
	}
	n, err := strconv.Atoi(value)
	if err != nil || n < low || n > high {
		return 0, l.fault("is not " + expected)
	}
	return n, nil
}
