package voice

import "stringphone/internal/dsp"

// control is a parameter that has been bound by its ID.
type control struct{ at *float64 }

// value returns the parameter's present value, in its own unit.
func (c control) value() float64 { return *c.at }

// choice is a parameter whose value is the number of one of some names.
type choice struct {
	control
	names []string
}

func (c *choice) index() int { return dsp.Clamp(int(c.value()), 0, len(c.names)-1) }

func (c *choice) is(name string) bool { return c.names[c.index()] == name }

// controlSet holds a value for each parameter that any part of a synth has bound.
// The synth has one set, and each voice has its own, so that notes can differ.
type controlSet struct {
	// All the sets of a synth share these two maps, which are keyed by ID.
	index   map[string]int // into values
	choices map[string][]string
	values  []*float64
}

// bind returns the control for a parameter. It allocates, so only constructors call it.
func (c *controlSet) bind(id string) control {
	if _, known := c.index[id]; !known {
		c.index[id] = len(c.index)
	}
	c.grow()
	return control{c.values[c.index[id]]}
}

// bindChoice is bind for a parameter with choices. The Synth's API takes a choice
// by its number, so give the names in the order of package presets. A test compares the two.
func (c *controlSet) bindChoice(id string, names ...string) choice {
	c.choices[id] = names
	return choice{c.bind(id), names}
}

// grow makes room for every parameter that has been bound so far, in any set.
func (c *controlSet) grow() {
	for len(c.values) < len(c.index) {
		c.values = append(c.values, new(float64))
	}
}
