package dialogs

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"stringphone/ui/internal/control"
)

// Limits say what a Number accepts.
type Limits struct {
	Low, High float64
	Whole     bool
	Empty     string // what an empty field means; if "", a number is required
}

// Number is a form's field for a number.
type Number struct{ field *control.Field }

// Number adds a field that holds a value if it is given. The form is not accepted
// while the field is outside its limits.
func (f *Form) Number(label string, value float64, given bool, limits Limits) Number {
	n := Number{f.Field(label, "", limits.Empty)}
	if given {
		n.Set(value)
	}
	f.checks = append(f.checks, func() error {
		if !n.Given() && limits.Empty != "" {
			return nil
		}
		x, err := control.ParseNumber(n.field.Text)
		if err == nil && x >= limits.Low && x <= limits.High && (!limits.Whole || x == math.Trunc(x)) {
			return nil
		}
		kind := "number"
		if limits.Whole {
			kind = "whole number"
		}
		return fmt.Errorf("%s: type a %s from %g to %g", label, kind, limits.Low, limits.High)
	})
	return n
}

// Set writes a value into the field.
func (n Number) Set(value float64) { n.field.SetText(strconv.FormatFloat(value, 'f', -1, 64)) }

// Given reports whether the field holds anything.
func (n Number) Given() bool { return strings.TrimSpace(n.field.Text) != "" }

// Value returns the number of an accepted form, or 0 if none is given.
func (n Number) Value() float64 {
	x, _ := control.ParseNumber(n.field.Text) // the form has checked it
	return x
}
