package control

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// percent is the unit of a value from 0 to 1 that is shown in per cent.
const percent = "share"

// shownUnit returns the unit in which to show a value, and that unit's size in the parameter's own
// unit.
func shownUnit(p presets.Param, value float64) (unit string, size float64) {
	switch {
	case p.Unit == "s" && value < 1:
		return "ms", 1e-3
	case p.Unit == "Hz" && value >= 1000:
		return "kHz", 1e3
	case p.Unit == percent:
		return "%", 1e-2
	}
	return p.Unit, 1
}

// Readout writes a value as its control shows it.
func Readout(p presets.Param, value float64) string {
	if p.Choices != nil {
		return choiceName(p.Format(value))
	}
	unit, size := shownUnit(p, value)
	value /= size
	decimals := 2
	switch magnitude := math.Abs(value); {
	case p.Integer || p.Unit == percent || magnitude >= 100 || unit == "ct" ||
		unit == "ms" && (magnitude >= 10 || value == 0):
		decimals = 0
	case magnitude >= 10 || unit == "dB" || unit == "st" || unit == "ms" && magnitude >= 1 || unit == ":1":
		decimals = 1
	}
	// The theme's font has no minus sign, and a dash looks the same.
	text := strings.Replace(strconv.FormatFloat(value, 'f', decimals, 64), "-", "–", 1)
	if value > 0 && p.Min < 0 {
		text = "+" + text
	}
	if unit == "" || unit == ":1" || unit == "×" || unit == "°" || unit == "%" {
		return text + unit
	}
	return text + " " + unit
}

// choiceName writes a choice as a menu shows it.
func choiceName(choice string) string {
	if choice == "rms" {
		return "RMS"
	}
	if strings.Contains(choice, "minor") || strings.Contains(choice, "major") {
		choice = strings.ReplaceAll(choice, "-", " ")
	}
	return look.Capital(choice)
}

// units returns the size of each unit, in lower case, that a value may be typed in.
func units(p presets.Param) map[string]float64 {
	sizes := map[string]float64{strings.ToLower(p.Unit): 1}
	switch {
	case p.Unit == "s":
		sizes["ms"] = 1e-3
	case p.Unit == "Hz":
		sizes["k"], sizes["khz"] = 1e3, 1e3
	case p.Unit == "×":
		sizes["x"] = 1
	case p.Unit == "" && p.Max <= 1, p.Unit == percent:
		sizes["%"] = 1e-2
	}
	return sizes
}

// ParseNumber reads a number with a decimal point or comma, and any kind of minus sign.
func ParseNumber(text string) (float64, error) {
	return strconv.ParseFloat(strings.NewReplacer(",", ".", "−", "-", "–", "-").Replace(strings.TrimSpace(text)), 64)
}

// splitTyped reads a number, and returns what follows it.
func splitTyped(text string) (number float64, unit string, err error) {
	clean := strings.TrimSuffix(strings.ReplaceAll(strings.ToLower(text), " ", ""), ":1")
	digits := strings.TrimRightFunc(clean, func(r rune) bool { return !unicode.IsDigit(r) && r != '.' && r != ',' })
	number, err = ParseNumber(digits)
	return number, clean[len(digits):], err
}

// continuesUnit reports whether text is a number and the beginning of a unit.
func continuesUnit(p presets.Param, text string) bool {
	_, begun, err := splitTyped(text)
	for unit := range units(p) {
		if err == nil && strings.HasPrefix(unit, begun) {
			return true
		}
	}
	return false
}

// parseTyped reads a typed value. A number with no unit is in the unit shown for the present value
// if that puts it in range, and otherwise in the parameter's own.
func parseTyped(p presets.Param, text string, present float64) (float64, error) {
	number, unit, err := splitTyped(text)
	var sizes []float64
	if _, shown := shownUnit(p, present); unit == "" {
		sizes = []float64{shown, 1}
	} else if size, ok := units(p)[unit]; ok {
		sizes = []float64{size}
	}
	for _, size := range sizes {
		value := significant(number*size, 12)
		if err == nil && value >= p.Min && value <= p.Max && (!p.Integer || value == math.Trunc(value)) {
			return value, nil
		}
	}
	kind := "number"
	if p.Integer {
		kind = "whole number"
	}
	return 0, fmt.Errorf("%s cannot be “%s”: type a %s from %s to %s",
		p.Label, text, kind, Readout(p, p.Min), Readout(p, p.Max))
}

// roundDragged rounds a dragged value to what a person would write in a preset.
func roundDragged(p presets.Param, value float64) float64 {
	if p.Taper == presets.Linear {
		perUnit := 1000.0
		if p.Max-p.Min > 10 {
			perUnit = 10
		}
		value = math.Round(value*perUnit) / perUnit
	} else {
		value = significant(math.Round(value*1e5)/1e5, 3)
	}
	if value == 0 {
		value = 0 // not -0
	}
	return min(max(value, p.Min), p.Max)
}

// significant rounds a value to so many significant digits.
func significant(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64) // reads what was just written
	return rounded
}
