package tomldoc

import (
	"fmt"
	"math"
	"regexp"
	"sort"
	"strconv"
	"strings"
)

// Kind is the type of a Value.
type Kind int

// These are the kinds of value.
const (
	Table Kind = iota
	Array
	String
	Number
	Bool
	Date
)

// Value is one node of a document.
type Value struct {
	Kind  Kind
	Key   string   // This is its key in the parent table.
	Line  int      // Lines count from 1.
	Text  string   // This is a string's content, or another scalar as it was written.
	Items []*Value // These are a table's entries or an array's elements, in file order.
	doc   *document
}

// document is what the values of one file share.
type document struct {
	name, text string
	lineEnds   []int    // These are the offsets of the line feeds.
	starts     []*Value // These are the keys, tables and elements that start a line, in order.
	warnings   []string
	warned     map[string]bool
}

// lineAt returns the number of the line that holds an offset.
func (d *document) lineAt(offset int) int { return 1 + sort.SearchInts(d.lineEnds, offset) }

// warn reports each problem once, at the first line where it is found.
func (d *document) warn(line int, problem string) {
	if !d.warned[problem] {
		d.warned[problem] = true
		d.warnings = append(d.warnings, fmt.Sprintf("%s:%d: %s", d.name, line, problem))
	}
}

// Warnings lists what was not proper TOML, or not of the proper kind, and was read all the same.
// Call it after the values have been read.
func (v *Value) Warnings() []string { return v.doc.warnings }

// Get returns a table's entry, whatever the case of its key, or nil.
func (v *Value) Get(key string) *Value {
	for _, item := range v.Items {
		if v.Kind == Table && strings.EqualFold(item.Key, key) {
			return item
		}
	}
	return nil
}

// Wrap puts the value's file and line before err.
func (v *Value) Wrap(err error) error {
	return fmt.Errorf("%s:%d: %w", v.doc.name, v.Line, err)
}

var plainNumber = regexp.MustCompile(`^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?\s*$`)

// Want returns an error unless the value is of the given kind. A number, true or false in quotes passes with a warning.
func (v *Value) Want(kind Kind) error {
	switch quoted := v.Kind == String; {
	case v.Kind == kind:
		return nil
	case quoted && kind == Number && plainNumber.MatchString(v.Text):
		v.doc.warn(v.Line, "a number in quotes was read as a number; remove the quotes")
		return nil
	case quoted && kind == Bool && (v.Text == "true" || v.Text == "false"):
		v.doc.warn(v.Line, "true or false in quotes was read as a switch; remove the quotes")
		return nil
	}
	names := [...]string{"a table", "a list", "text in quotes", "a number", "true or false", "a date"}
	what := v.Key
	if what == "" {
		what = "this entry"
	}
	return v.Wrap(fmt.Errorf("%s must be %s, not %s", what, names[kind], names[v.Kind]))
}

// Float returns a number that lies between low and high.
func (v *Value) Float(low, high float64) (float64, error) {
	if err := v.Want(Number); err != nil {
		return 0, err
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(v.Text), "_", ""), 64)
	if n, intErr := strconv.ParseInt(v.Text, 0, 64); err != nil && intErr == nil {
		x, err = float64(n), nil // It is hexadecimal, octal or binary.
	}
	if err != nil || math.IsNaN(x) || x < low || x > high {
		given := strings.TrimPrefix(v.Key+" = "+v.Text, " = ")
		return 0, v.Wrap(fmt.Errorf("%s is out of range: use %g to %g", given, low, high))
	}
	return x, nil
}

// CheckFormat reads a document's format key. A missing one counts as 1.
func (v *Value) CheckFormat(newest int) error {
	format := v.Get("format")
	if format == nil {
		return nil
	}
	n, err := format.Float(math.Inf(-1), math.Inf(1))
	switch {
	case err != nil:
		return err
	case n > float64(newest):
		const tooNew = "format %s is newer than this program, which reads up to format %d; update StringPhone"
		return format.Wrap(fmt.Errorf(tooNew, format.Text, newest))
	case n < 1 || n != math.Trunc(n):
		return format.Wrap(fmt.Errorf("there is no format %s; write format = %d", format.Text, newest))
	}
	return nil
}
