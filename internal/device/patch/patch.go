// Package patch remembers how the player has rewired the instrument's JACK
// ports, so that a fresh engine can be wired in the same way.
package patch

import (
	"cmp"
	"slices"
	"strings"
)

// Cable joins an output port to an input port, each named as client:port.
type Cable struct{ From, To string }

// Patch is how the wiring differs from what the engine makes by itself.
type Patch struct{ Added, Pulled []Cable }

// Graph is a JACK server's wiring.
type Graph interface {
	// Cables returns those at an audio client's ports and at the MIDI input.
	Cables(client string) []Cable
	// Exists reports whether both of a cable's ports are there.
	Exists(Cable) bool
	// Plug connects a cable or disconnects it, and reports whether it is now so.
	Plug(c Cable, connected bool) bool
}

func (p Patch) equal(q Patch) bool {
	return slices.Equal(p.Added, q.Added) && slices.Equal(p.Pulled, q.Pulled)
}

func sorted(cables []Cable) []Cable {
	slices.SortFunc(cables, func(a, b Cable) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return cables
}

func belongs(port, client string) bool { return strings.HasPrefix(port, client+":") }
