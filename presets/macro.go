package presets

import (
	"slices"
	"strings"
)

// macroIDs are the macros' IDs as parameters, and their names as sources.
var macroIDs = [...]string{"macro.a", "macro.b", "macro.c", "macro.d"}

// macroNameKeys are the keys of a preset file that name the macros.
var macroNameKeys = [len(macroIDs)]string{"macro.a_name", "macro.b_name", "macro.c_name", "macro.d_name"}

// macroParams are not smoothed, because the parameters that they move are.
func macroParams() (params []Param) {
	for _, id := range macroIDs {
		label := "Macro " + strings.ToUpper(strings.TrimPrefix(id, "macro."))
		params = append(params, amount(id, label, 0, "Moves whatever the preset routes it to.").unsmoothed())
	}
	return params
}

// Label returns what the preset calls a parameter: its name for a macro, or else the parameter's own label.
func (p *Preset) Label(param Param) string {
	if i := slices.Index(macroIDs[:], param.ID); i >= 0 && p.MacroNames[i] != "" {
		return p.MacroNames[i]
	}
	return param.Label
}
