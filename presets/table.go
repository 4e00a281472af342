package presets

import "slices"

// table declares every parameter once. The defaults are the preset init, and
// stand in for missing keys, so none may change within a format version.
var table = slices.Concat(keyParams, inputParams, modelParams, envelopeParams, effectParams, sourceParams)

var indexByID, defaults = func() (map[string]int, []float64) {
	index, values := map[string]int{}, make([]float64, len(table))
	for i, p := range table {
		index[p.ID], values[i] = i, p.Default
	}
	return index, values
}()

// sliderSmoothing is long enough to hide a jump and too short to feel.
const sliderSmoothing = 0.03 // s

func linear(id, label, unit string, low, high, initial float64, help string) Param {
	return Param{
		ID: id, Label: label, Help: help, Unit: unit,
		Min: low, Max: high, Default: initial, Taper: Linear, Smoothing: sliderSmoothing,
	}
}

// amount declares a slider from 0 to 1.
func amount(id, label string, initial float64, help string) Param {
	return linear(id, label, "", 0, 1, initial, help)
}

func logarithmic(id, label, unit string, low, high, initial float64, help string) Param {
	p := linear(id, label, unit, low, high, initial, help)
	p.Taper = Logarithmic
	return p
}

// duration declares a time in seconds from 0 up, which is not smoothed.
func duration(id, label string, high, initial float64, help string) Param {
	p := linear(id, label, "s", 0, high, initial, help).unsmoothed()
	p.Taper = Cubic
	return p
}

func integer(id, label, unit string, low, high, initial float64, help string) Param {
	p := linear(id, label, unit, low, high, initial, help).unsmoothed()
	p.Integer = true
	return p
}

// choice declares a selector whose default is its first choice.
func choice(id, label, help string, choices ...string) Param {
	p := integer(id, label, "", 0, float64(len(choices)-1), 0, help)
	p.Choices = choices
	return p
}

// only declares a model's own parameters. Each note can have its own value of the sliders among them.
func only(model string, params ...Param) []Param {
	for i, p := range params {
		params[i] = p.only(model)
		params[i].PerNote = !p.Integer
	}
	return params
}

func (p Param) only(models ...string) Param { p.Models = models; return p }
func (p Param) perNote() Param              { p.PerNote = true; return p }
func (p Param) unsmoothed() Param           { p.Smoothing = 0; return p }
func (p Param) role(r Role) Param           { p.Role = r; return p }
func (p Param) noMicMin(v float64) Param    { p.NoMicMin = v; return p }
