package patch

import (
	"slices"
	"sync/atomic"
)

// Keeper makes the connections, and follows the player's changes to them.
type Keeper struct {
	patch atomic.Pointer[Patch]

	// These belong to the goroutine that scans.
	automatic []Cable
	pending   map[Cable]bool // yet to be plugged or pulled; true once both ports have been seen
	last      []Cable        // the wiring at the last scan
}

// NewKeeper starts from the changes that the player made under an earlier engine.
func NewKeeper(restore Patch) *Keeper {
	k := &Keeper{pending: map[Cable]bool{}}
	for _, c := range restore.Added {
		k.pending[c] = true
	}
	k.patch.Store(&restore)
	return k
}

// Patch returns the same pointer until the patch changes. It is safe on any goroutine.
func (k *Keeper) Patch() *Patch { return k.patch.Load() }

// Scan must be called a few times a second. inputs and outputs are the
// instrument's ports, and automatic is the cables to the devices now chosen.
func (k *Keeper) Scan(g Graph, inputs, outputs []string, automatic []Cable) {
	k.plan(g, automatic)
	if k.apply(g) {
		k.last = nil
		return
	}
	var now []Cable
	for _, port := range outputs {
		for _, peer := range g.Connections(port) {
			now = append(now, Cable{port, peer})
		}
	}
	heard := len(now) > 0
	for _, port := range inputs {
		for _, peer := range g.Connections(port) {
			now = append(now, Cable{peer, port})
		}
	}
	now = sorted(now)
	// A client or a server that is going down pulls cables too. So a wiring is
	// the player's only if it lasts, and leaves the instrument an output.
	if heard && slices.Equal(now, k.last) {
		k.follow(now)
	}
	k.last = now
}

// plan marks the cables that must be plugged or pulled: those of a device that
// was just chosen or given up, and those whose ports have left or come back.
func (k *Keeper) plan(g Graph, automatic []Cable) {
	for _, c := range slices.Concat(automatic, k.automatic) {
		if slices.Contains(automatic, c) != slices.Contains(k.automatic, c) {
			k.pending[c] = true
		}
	}
	k.automatic = automatic
	fresh := g.NewPorts()
	for _, c := range slices.Concat(automatic, k.Patch().Added) {
		_, waits := k.pending[c]
		if !waits && (slices.Contains(fresh, c.From) || slices.Contains(fresh, c.To) || !exists(g, c)) {
			k.pending[c] = slices.Contains(automatic, c)
		}
	}
}

// apply plugs and pulls what is pending, and reports whether it did any. A program
// that comes late gets one scan's time to make its own connections, which would
// fail if they existed.
func (k *Keeper) apply(g Graph) (changed bool) {
	p := k.Patch()
	for _, connecting := range []bool{false, true} { // so that two microphones are never heard at once
		for c, seen := range k.pending {
			wanted := slices.Contains(p.Added, c) || slices.Contains(k.automatic, c) && !slices.Contains(p.Pulled, c)
			if wanted != connecting {
				continue
			}
			k.pending[c] = exists(g, c)
			if !wanted && !k.pending[c] {
				delete(k.pending, c)
			} else if seen && k.pending[c] && g.Plug(c.From, c.To, wanted) {
				delete(k.pending, c)
				changed = true
			}
		}
	}
	return changed
}

// follow takes the wiring as the player's wish. What the player did to a device
// that is absent or no longer chosen is kept for its return.
func (k *Keeper) follow(now []Cable) {
	old := k.Patch()
	var p Patch
	for _, c := range slices.Concat(now, old.Added) {
		_, waits := k.pending[c]
		if !slices.Contains(k.automatic, c) && (waits || slices.Contains(now, c)) {
			p.Added = append(p.Added, c)
		}
	}
	for _, c := range slices.Concat(k.automatic, old.Pulled) {
		_, waits := k.pending[c]
		if !slices.Contains(now, c) && (!waits || slices.Contains(old.Pulled, c)) {
			p.Pulled = append(p.Pulled, c)
		}
	}
	p = Patch{sorted(p.Added), sorted(p.Pulled)}
	if !p.equal(*old) {
		k.patch.Store(&p)
	}
}

func exists(g Graph, c Cable) bool { return g.Exists(c.From) && g.Exists(c.To) }
