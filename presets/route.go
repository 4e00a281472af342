package presets

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"stringphone/internal/file/textfile"
)

// Route lets a source move a parameter. A source runs from 0 to 1, and moves the
// parameter by Depth × (source − Centre) × Via of its slider's travel. A switch
// flips once it has been moved half way.
type Route struct {
	Source    string  // one of Sources
	Target    string  // a parameter's ID; see Param.Routable
	Depth     float64 // -1 to 1
	Smoothing float64 // time constant, 0 to 10 s
	Centre    float64 // 0 to 1: the value of the source that leaves the parameter alone
	Side      Side    // of Centre, on which the source acts
	Via       string  // one of Sources, which scales the depth; empty for none

	unknown string
}

// Side says on which side of a route's centre its source acts.
type Side int

// The sides.
const (
	BothSides Side = iota
	Above
	Below
)

var sideNames = []string{"both", "above", "below"}

// String returns the side as a preset file has it.
func (s Side) String() string {
	if s < BothSides || s > Below {
		return strconv.Itoa(int(s))
	}
	return sideNames[s]
}

const maxRouteSmoothing = 10 // s

// Sources returns the names of what can move a parameter.
func Sources() []string { return slices.Clone(sources) }

var sources = func() []string {
	names := []string{
		"voice.level", "voice.pitch", "voice.brightness", "voice.noisiness", "voice.openness",
		"velocity", "key", "pressure", "slide", "modwheel", "breath", "expression", "lfo1", "lfo2",
	}
	names = append(names, macroIDs[:]...)
	const controllers = 120 // controllers 120 to 127 are channel mode messages
	for cc := range controllers {
		names = append(names, "cc"+strconv.Itoa(cc))
	}
	return names
}()

// Routable reports whether a Route can move the parameter: any slider but
// voices, and any selector with two choices.
func (p Param) Routable() bool {
	return p.ID != "voices" && len(p.Choices) <= 2
}

func (r Route) check() error {
	for _, name := range []string{r.Source, cmp.Or(r.Via, r.Source)} {
		if !slices.Contains(sources, name) {
			return fmt.Errorf("unknown source %q in a route; did you mean %s?", name, textfile.Nearest(name, sources))
		}
	}
	param, err := Lookup(r.Target)
	depthOK := r.Depth >= -1 && r.Depth <= 1 // NaN fails each of these tests
	smoothingOK := r.Smoothing >= 0 && r.Smoothing <= maxRouteSmoothing
	centreOK := r.Centre >= 0 && r.Centre <= 1
	switch {
	case err != nil:
		return fmt.Errorf("a route names an %w", err)
	case !param.Routable():
		return fmt.Errorf("a route cannot move %s; choose a slider or a switch", param.ID)
	case !depthOK:
		return fmt.Errorf("a route's depth = %g is out of range: use -1 to 1", r.Depth)
	case !smoothingOK:
		return fmt.Errorf("a route's smoothing = %g is out of range: use 0 to %d s", r.Smoothing, maxRouteSmoothing)
	case !centreOK:
		return fmt.Errorf("a route's centre = %g is out of range: use 0 to 1", r.Centre)
	case !slices.Contains(sideNames, r.Side.String()):
		return fmt.Errorf("a route has no side %s: use BothSides, Above or Below", r.Side)
	}
	return nil
}
