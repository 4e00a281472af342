// Package patch wires the instrument's ports under JACK and PipeWire. It makes
// the connections to the chosen devices, and remembers how the player has changed
// them by hand, so that they come back after a restart or a replugging.
package patch

import (
	"cmp"
	"slices"
)

// Cable joins an output port to an input port, each named as client:port.
type Cable struct{ From, To string }

// Patch is how the wiring differs from what the engine makes by itself.
type Patch struct{ Added, Pulled []Cable }

// Graph is a server's ports and connections.
type Graph interface {
	Exists(port string) bool
	Connections(port string) []string
	// Plug connects or disconnects two ports, and reports whether they are now so.
	Plug(from, to string, connected bool) bool
	// NewPorts returns the ports that were registered since its last call.
	NewPorts() []string
}

func (p Patch) equal(q Patch) bool {
	return slices.Equal(p.Added, q.Added) && slices.Equal(p.Pulled, q.Pulled)
}

func sorted(cables []Cable) []Cable {
	slices.SortFunc(cables,
		func(a, b Cable) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return slices.Compact(cables)
}
