package setfile

import (
	"cmp"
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

// document is what the tables of one file share. It keeps only the first error, so that each key takes one line.
type document struct {
	file, folder string
	err          error
	warnings     []string
}

func (d *document) fail(err error) { d.err = cmp.Or(d.err, err) }

// table reads the keys of a TOML table into variables or, if it has no source, writes them from those variables.
// So each key is declared once, with its default and its limits.
type table struct {
	*document
	header          string // such as song.section
	source          *tomldoc.Value
	known           []string        // the keys that were asked for
	pairs, children strings.Builder // what was written: its own keys, and the tables within it
}

// always is the default of a number that is written whatever its value.
const always = -1

// get returns the key's value, or nil if there is none to read.
func (t *table) get(key string) *tomldoc.Value {
	if t.source == nil {
		return nil
	}
	t.known = append(t.known, key)
	return t.source.Get(key)
}

func (t *table) has(key string) bool { return t.get(key) != nil }

// given ties a flag to whether the table has a key, and returns it.
func (t *table) given(key string, flag *bool) bool {
	*flag = *flag || t.has(key)
	return *flag
}

// refuse records an error at the line of key, or of the table if it has no such key. Nothing is refused in writing.
func (t *table) refuse(key, format string, args ...any) {
	if t.source != nil {
		t.fail(cmp.Or(t.source.Get(key), t.source).Wrap(fmt.Errorf(format, args...)))
	}
}

// require fails unless the table has the key.
func (t *table) require(key, example string) {
	if !t.has(key) {
		t.refuse(key, "this %s has no %s; add a line such as %s = %s",
			strings.TrimPrefix(t.header, "song."), key, key, example)
	}
}

// bind reads a key into a variable by parse, or writes it by format unless it has its default.
func bind[T comparable](t *table, key string, x *T, byDefault T, parse func(*tomldoc.Value) T, format func(T) string) {
	switch v := t.get(key); {
	case v != nil:
		*x = parse(v)
	case t.source != nil:
		*x = byDefault
	case *x != byDefault:
		fmt.Fprintf(&t.pairs, "%s = %s\n", key, format(*x))
	}
}

func (t *table) text(v *tomldoc.Value, kind tomldoc.Kind) string {
	t.fail(v.Want(kind))
	return v.Text
}

func (t *table) name(key string, name *string) {
	parse := func(v *tomldoc.Value) string { return strings.TrimSpace(t.text(v, tomldoc.String)) }
	bind(t, key, name, "", parse, tomldoc.Quote)
	if utf8.RuneCountInString(*name) > maxName {
		t.refuse(key, "%s is longer than the limit of %d characters", key, maxName)
	}
}

// path is a file name, relative to the set's folder. It takes either kind of slash, so that a set
// moves between systems.
func (t *table) path(key string, path *string) {
	bind(t, key, path, "", func(v *tomldoc.Value) string {
		name := filepath.FromSlash(strings.ReplaceAll(t.text(v, tomldoc.String), `\`, "/"))
		if name == "" {
			t.refuse(key, "%s is empty; give the name of a file", key)
		} else if filepath.IsAbs(name) {
			return filepath.Clean(name)
		}
		return filepath.Join(t.folder, name)
	}, func(path string) string { return tomldoc.Quote(t.relative(path)) })
}

func (d *document) relative(path string) string {
	if relative, err := filepath.Rel(d.folder, path); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

func (t *table) flag(key string, on *bool, byDefault bool) {
	parse := func(v *tomldoc.Value) bool { return t.text(v, tomldoc.Bool) == "true" }
	bind(t, key, on, byDefault, parse, strconv.FormatBool)
}

func (t *table) float(v *tomldoc.Value, low, high float64) float64 {
	x, err := v.Float(low, high)
	t.fail(err)
	return x
}

func (t *table) number(key string, x *float64, byDefault, low, high float64) {
	bind(t, key, x, byDefault, func(v *tomldoc.Value) float64 { return t.float(v, low, high) }, tomldoc.Float)
}

func (t *table) integer(key string, n *int, byDefault int, low, high float64, format func(int) string) {
	bind(t, key, n, byDefault, func(v *tomldoc.Value) int {
		x := t.float(v, low, high)
		if x != math.Trunc(x) {
			t.refuse(key, "%s must be a whole number", key)
		}
		return int(x)
	}, format)
}

// seconds takes a number, or minutes and seconds as in "1:23.5". Without the key it is NoStart.
func (t *table) seconds(key string, x *float64) {
	bind(t, key, x, NoStart, func(v *tomldoc.Value) float64 {
		if v.Kind != tomldoc.String || v.Want(tomldoc.Number) == nil {
			return t.float(v, 0, maxSeconds)
		}
		minutes, rest, _ := strings.Cut(strings.TrimSpace(v.Text), ":")
		m, minutesErr := strconv.ParseUint(minutes, 10, 8)
		s, secondsErr := strconv.ParseFloat(rest, 64)
		if minutesErr != nil || secondsErr != nil || !(s >= 0 && s < 60) || 60*float64(m)+s > maxSeconds {
			t.refuse(key, `%s is not a time; write seconds, as in 83.5, or "1:23.5"`, key)
		}
		return 60*float64(m) + s
	}, tomldoc.Float)
}

// choice is one of some words, in any case.
func choice[T ~string](t *table, key string, word *T, byDefault T, choices ...T) {
	bind(t, key, word, byDefault, func(v *tomldoc.Value) T {
		word := T(strings.ToLower(strings.TrimSpace(t.text(v, tomldoc.String))))
		if !slices.Contains(choices, word) {
			t.refuse(key, "%s is %.80q; use one of %q", key, word, choices)
		}
		return word
	}, func(word T) string { return tomldoc.Quote(string(word)) })
}

// list is a list of tables, which may also be read from a single table. With a limit of 1 it is written as one.
func list[T any](t *table, key string, limit int, items *[]T, keys func(*T, *table)) {
	header := strings.TrimPrefix(t.header+"."+key, ".")
	if t.source == nil {
		title := "[" + header + "]"
		if limit > 1 {
			title = "[" + title + "]"
		}
		for i := range *items {
			child := &table{document: t.document, header: header}
			keys(&(*items)[i], child)
			if child.pairs.Len() > 0 {
				fmt.Fprintf(&t.children, "\n%s\n%s%s", title, &child.pairs, &child.children)
			}
		}
		return
	}
	v := t.get(key)
	if v == nil {
		return
	}
	sources := v.Items
	if v.Kind != tomldoc.Array {
		sources = []*tomldoc.Value{v}
	}
	if len(sources) > limit {
		t.refuse(key, "%s is given %d times; the limit is %d", key, len(sources), limit)
	}
	for _, source := range sources {
		t.fail(source.Want(tomldoc.Table))
		if t.err == nil {
			var item T
			keys(&item, &table{document: t.document, header: header, source: source})
			*items = append(*items, item)
		}
	}
}

// extra is the table's other keys, as TOML lines. Reading warns of each.
func (t *table) extra(lines *[]string) {
	if t.source == nil {
		for _, line := range *lines {
			t.pairs.WriteString(line + "\n")
		}
		return
	}
	for _, v := range t.source.Items {
		if !slices.ContainsFunc(t.known, func(known string) bool { return strings.EqualFold(known, v.Key) }) {
			*lines = append(*lines, tomldoc.QuoteKey(v.Key)+" = "+v.String())
			t.warnOfUnknown(v)
		} else if t.source.Get(v.Key) != v {
			t.fail(v.Wrap(fmt.Errorf("%s is given twice; remove one", strings.ToLower(v.Key))))
		}
	}
}

func (t *table) warnOfUnknown(v *tomldoc.Value) {
	const maxWarnings = 20
	if n := len(t.warnings); n < maxWarnings {
		nearest := textfile.Nearest(strings.ToLower(v.Key), t.known)
		unknown := fmt.Errorf("unknown key %.40q; did you mean %q?", v.Key, nearest)
		t.warnings = append(t.warnings, v.Wrap(unknown).Error())
	} else if n == maxWarnings {
		t.warnings = append(t.warnings, v.Wrap(errors.New("more unknown keys follow")).Error())
	}
}
