package presets

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"stringphone/internal/file/textfile"
	"stringphone/internal/file/tomldoc"
)

// Taper says how a slider's travel maps to a parameter's range.
type Taper string

// The tapers.
const (
	Linear      Taper = "linear"
	Logarithmic Taper = "log"   // equal travel, equal ratio
	Cubic       Taper = "cubic" // fine near the minimum, which may be 0
)

// Role says which gesture of a playing surface moves a model's parameter, note by note.
type Role string

// The roles. Most parameters have none.
const (
	RoleForce  Role = "force"  // how hard a bow or a stick presses
	RolePoint  Role = "point"  // how a blow lands: where on an object, or which way across a string
	RoleAction Role = "action" // a choice of what a key does to an object
)

// Param declares one parameter. A parameter with Choices has the index of the
// chosen one as its value.
type Param struct {
	ID, Label, Help, Unit string
	Min, Max, Default     float64
	Choices               []string
	Taper                 Taper
	Integer               bool     // whole numbers only; true of choices too
	Smoothing             float64  // seconds that a change takes to arrive
	Models                []string // the models that it applies to; empty for all
	PerNote               bool     // a route from a per-note source moves it on that note alone
	Role                  Role
	NoMicMin              float64 // unless 0, its least value while there is no microphone, so that the keys are heard
}

// Params returns every parameter, in the order of the signal chain.
func Params() []Param {
	params := slices.Clone(table)
	for i := range params {
		params[i] = params[i].clone()
	}
	return params
}

// Lookup finds a parameter by ID. The error for an unknown one names the nearest.
func Lookup(id string) (Param, error) {
	i, err := indexOf(id)
	if err != nil {
		return Param{}, err
	}
	return table[i].clone(), nil
}

func (p Param) clone() Param {
	p.Choices, p.Models = slices.Clone(p.Choices), slices.Clone(p.Models)
	return p
}

func indexOf(id string) (int, error) {
	if i, ok := indexByID[strings.ToLower(id)]; ok {
		return i, nil
	}
	return 0, unknownParam(id)
}

// unknownParam returns an error that names the nearest of the parameters' IDs and some other keys.
func unknownParam(id string, keys ...string) error {
	for _, p := range table {
		keys = append(keys, p.ID)
	}
	return fmt.Errorf("unknown parameter %q; did you mean %s?", id, textfile.Nearest(id, keys))
}

// AppliesTo reports whether the parameter has an effect on the named model.
func (p Param) AppliesTo(model string) bool {
	return len(p.Models) == 0 || slices.Contains(p.Models, model)
}

// Position returns where a value lies on the slider, from 0 to 1.
func (p Param) Position(value float64) float64 {
	value = min(max(value, p.Min), p.Max)
	switch p.Taper {
	case Logarithmic:
		return math.Log(value/p.Min) / math.Log(p.Max/p.Min)
	case Cubic:
		return math.Cbrt((value - p.Min) / (p.Max - p.Min))
	default:
		return (value - p.Min) / (p.Max - p.Min)
	}
}

// At returns the value at a position of the slider. It is always in range: NaN
// gives the default.
func (p Param) At(position float64) float64 {
	if math.IsNaN(position) {
		return p.Default
	}
	position = min(max(position, 0), 1)
	var value float64
	switch p.Taper {
	case Logarithmic:
		value = p.Min * math.Pow(p.Max/p.Min, position)
	case Cubic:
		value = p.Min + (p.Max-p.Min)*position*position*position
	default:
		value = p.Min + (p.Max-p.Min)*position
	}
	if p.Integer {
		value = math.Round(value)
	}
	return min(max(value, p.Min), p.Max)
}

// Parse reads a choice in any case, or a number in range, with or without the
// parameter's unit.
func (p Param) Parse(text string) (float64, error) {
	word := strings.ToLower(strings.TrimSpace(text))
	if p.Choices != nil {
		if truth, err := strconv.ParseBool(word); err == nil && p.isSwitch() {
			word = "off"
			if truth {
				word = "on"
			}
		}
		if i := slices.Index(p.Choices, word); i >= 0 {
			return float64(i), nil
		}
		return 0, fmt.Errorf("%s has no choice %q: use %s", p.ID, text, p.rangeText())
	}
	word = strings.TrimSpace(strings.TrimSuffix(word, strings.ToLower(p.Unit)))
	value, err := strconv.ParseFloat(strings.Replace(word, "−", "-", 1), 64)
	if err != nil {
		return 0, fmt.Errorf("%s: %q is not a number: use %s, with a point for decimals", p.ID, text, p.rangeText())
	}
	return value, p.check(value)
}

// Format writes a value so that Parse reads it back exactly.
func (p Param) Format(value float64) string {
	if p.Choices != nil {
		return p.Choices[int(p.At(p.Position(value)))]
	}
	return tomldoc.Float(value)
}

func (p Param) check(value float64) error {
	if inRange := value >= p.Min && value <= p.Max; !inRange || p.Integer && value != math.Trunc(value) {
		return fmt.Errorf("%s = %g is out of range: use %s", p.ID, value, p.rangeText())
	}
	return nil
}

func (p Param) isSwitch() bool { return slices.Equal(p.Choices, []string{"off", "on"}) }

func (p Param) rangeText() string {
	if p.Choices != nil {
		return "one of " + strings.Join(p.Choices, ", ")
	}
	limits := strings.TrimSpace(fmt.Sprintf("%g to %g %s", p.Min, p.Max, p.Unit))
	if p.Integer {
		return "a whole number from " + limits
	}
	return limits
}
