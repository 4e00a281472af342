package setfile

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"stringphone/internal/file/textfile"
	"stringphone/internal/file/tomldoc"
)

// parseState is the state of one Parse. Only the first error is kept, so that each key can be read
// in one line.
type parseState struct {
	folder   string
	err      error
	warnings []string
}

func (r *parseState) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// fields reads the keys of one table, and remembers which it was asked for.
type fields struct {
	*parseState
	table *tomldoc.Value
	known []string
}

func (f *fields) get(key string) *tomldoc.Value {
	f.known = append(f.known, key)
	return f.table.Get(key)
}

func (f *fields) has(key string) bool { return f.get(key) != nil }

// refuse records an error at the line of key, or of the table if it has no such key.
func (f *fields) refuse(key, format string, args ...any) {
	at := f.table.Get(key)
	if at == nil {
		at = f.table
	}
	f.fail(at.Wrap(fmt.Errorf(format, args...)))
}

// require fails unless the table has the key.
func (f *fields) require(what, key, example string) {
	if f.table.Get(key) == nil {
		f.refuse(key, "this %s has no %s; add a line such as %s = %s", what, key, key, example)
	}
}

func (f *fields) text(key string) string {
	v := f.get(key)
	if v == nil {
		return ""
	}
	f.fail(v.Want(tomldoc.String))
	return v.Text
}

func (f *fields) name(key string) string {
	name := strings.TrimSpace(f.text(key))
	if utf8.RuneCountInString(name) > maxName {
		f.refuse(key, "%s is longer than the limit of %d characters", key, maxName)
	}
	return name
}

// path reads a file name, relative to the set's folder. It takes either kind of slash, so that a
// set moves between systems.
func (f *fields) path(key string) string {
	path := filepath.FromSlash(strings.ReplaceAll(f.text(key), `\`, "/"))
	switch {
	case filepath.IsAbs(path):
		return filepath.Clean(path)
	case path != "":
		return filepath.Join(f.folder, path)
	case f.has(key):
		f.refuse(key, "%s is empty; give the name of a file", key)
	}
	return ""
}

func (f *fields) flag(key string, byDefault bool) bool {
	v := f.get(key)
	if v == nil {
		return byDefault
	}
	f.fail(v.Want(tomldoc.Bool))
	return v.Text == "true"
}

func (f *fields) number(key string, byDefault, low, high float64) float64 {
	v := f.get(key)
	if v == nil {
		return byDefault
	}
	x, err := v.Float(low, high)
	f.fail(err)
	return x
}

func (f *fields) integer(key string, byDefault, low, high int) int {
	x := f.number(key, float64(byDefault), float64(low), float64(high))
	if x != math.Trunc(x) {
		f.refuse(key, "%s must be a whole number", key)
	}
	return int(x)
}

// seconds takes a number, or minutes and seconds as in "1:23.5".
func (f *fields) seconds(key string, byDefault float64) float64 {
	v := f.table.Get(key)
	if v == nil || v.Kind != tomldoc.String || v.Want(tomldoc.Number) == nil {
		return f.number(key, byDefault, 0, maxSeconds)
	}
	minutes, rest, _ := strings.Cut(strings.TrimSpace(f.text(key)), ":")
	m, minutesErr := strconv.ParseUint(minutes, 10, 8)
	s, secondsErr := strconv.ParseFloat(rest, 64)
	if minutesErr != nil || secondsErr != nil || !(s >= 0 && s < 60) || 60*float64(m)+s > maxSeconds {
		f.refuse(key, `%s is not a time; write seconds, as in 83.5, or "1:23.5"`, key)
	}
	return 60*float64(m) + s
}

// choice reads one of some words, in any case.
func choice[T ~string](f *fields, key string, byDefault T, choices []T) T {
	if !f.has(key) {
		return byDefault
	}
	word := T(strings.ToLower(f.name(key)))
	if !slices.Contains(choices, word) {
		f.refuse(key, "%s is %q; use one of %q", key, word, choices)
	}
	return word
}

// each reads every table of a list. A single table counts as a list of one.
func (f *fields) each(key string, limit int, read func(*fields)) {
	v := f.get(key)
	if v == nil {
		return
	}
	tables := v.Items
	if v.Kind != tomldoc.Array {
		tables = []*tomldoc.Value{v}
	}
	if len(tables) > limit {
		f.refuse(key, "%s is given %d times; the limit is %d", key, len(tables), limit)
	}
	for _, table := range tables {
		f.fail(table.Want(tomldoc.Table))
		if f.err == nil {
			read(&fields{parseState: f.parseState, table: table})
		}
	}
}

// extra warns of the table's keys that were never read, and returns them as TOML lines.
func (f *fields) extra() (lines []string) {
	for _, v := range f.table.Items {
		if !slices.ContainsFunc(f.known, func(known string) bool { return strings.EqualFold(known, v.Key) }) {
			lines = append(lines, tomldoc.QuoteKey(v.Key)+" = "+v.String())
			f.warnOfUnknown(v)
		} else if f.table.Get(v.Key) != v {
			f.fail(v.Wrap(fmt.Errorf("%s is given twice; remove one", strings.ToLower(v.Key))))
		}
	}
	return lines
}

func (f *fields) warnOfUnknown(v *tomldoc.Value) {
	const maxWarnings = 20
	if n := len(f.warnings); n < maxWarnings {
		nearest := textfile.Nearest(strings.ToLower(v.Key), f.known)
		unknown := fmt.Errorf("unknown key %.40q; did you mean %q?", v.Key, nearest)
		f.warnings = append(f.warnings, v.Wrap(unknown).Error())
	} else if n == maxWarnings {
		f.warnings = append(f.warnings, v.Wrap(errors.New("more unknown keys follow")).Error())
	}
}
