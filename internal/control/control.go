// Package control says what a source of control can do with the instrument. A
// source is a package below this one. It turns its input, such as MIDI, into
// commands, and knows nothing else of the program.
package control

import (
	"slices"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/settings"
	"stringphone/presets"
)

// Instrument is what a source controls. Both the engine's process and its client offer one.
type Instrument interface {
	// Do carries out a command that was given at a certain time.
	Do(at time.Time, c command.Command)
	// Value returns the parameter at an index in Params, as it was last set. It
	// may lag Do by a block of audio.
	Value(param int) float64
	// Complain tells the player of a problem, in a clause without a full stop.
	Complain(problem string)
}

// Params are the preset's parameters, and after them the master volume. Do not change them.
var Params = append(presets.Params(), settings.MasterParam())

// Master is the master volume's index in Params. It belongs to the machine, so no preset holds it.
var Master = len(Params) - 1

// Index returns the index in Params of the parameter with an ID, or -1.
func Index(id string) int {
	return slices.IndexFunc(Params, func(p presets.Param) bool { return p.ID == id })
}

// Perform carries out an action.
func Perform(instrument Instrument, at time.Time, action command.NamedAction) {
	if param := Index(action.Toggles); param >= 0 {
		instrument.Do(at, command.Set(param, 1-instrument.Value(param)))
		return
	}
	instrument.Do(at, command.Do(action.Action))
}
