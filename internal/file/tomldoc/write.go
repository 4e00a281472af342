package tomldoc

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// String writes the value as TOML on one line.
func (v *Value) String() string {
	parts := make([]string, len(v.Items))
	for i, item := range v.Items {
		if v.Kind == Table {
			parts[i] = item.Pair()
		} else {
			parts[i] = item.String()
		}
	}
	switch v.Kind {
	case Table:
		return "{" + strings.Join(parts, ", ") + "}"
	case Array:
		return "[" + strings.Join(parts, ", ") + "]"
	case String:
		return Quote(v.Text)
	default:
		return v.Text
	}
}

// Pair writes a table's entry as key = value, on one line.
func (v *Value) Pair() string { return QuoteKey(v.Key) + " = " + v.String() }

// Quote writes s as a TOML string on one line, with no raw control codes.
func Quote(s string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case r == '\n':
			b.WriteString(`\n`)
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String() + `"`
}

// QuoteLines writes s as a TOML string that keeps its line breaks.
func QuoteLines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		quoted := Quote(line)
		lines[i] = quoted[1 : len(quoted)-1]
	}
	return `"""` + "\n" + strings.Join(lines, "\n") + `"""`
}

var bareKey = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

// QuoteKey writes a key, in quotes if it needs them.
func QuoteKey(key string) string {
	if bareKey.MatchString(key) {
		return key
	}
	return Quote(key)
}

// Float writes the shortest TOML number that reads back as x.
func Float(x float64) string {
	if a := math.Abs(x); a != 0 && (a < 1e-6 || a >= 1e15) {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
