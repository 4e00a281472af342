package tomldoc

import (
	"fmt"
	"math"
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
	file  string
}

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
	return fmt.Errorf("%s:%d: %w", v.file, v.Line, err)
}

// Want returns an error unless the value is of the given kind.
func (v *Value) Want(kind Kind) error {
	if v.Kind == kind {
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
	x, err := strconv.ParseFloat(strings.ReplaceAll(v.Text, "_", ""), 64)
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
