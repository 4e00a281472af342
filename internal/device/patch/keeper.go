package patch

import (
	"slices"
	"sync/atomic"
)

// Keeper restores a patch, and then follows the player's changes to it.
type Keeper struct {
	client, input, output string
	patch                 atomic.Pointer[Patch]

	// These belong to the goroutine that scans.
	connected map[Cable]bool // how each known cable should be
	automatic map[Cable]bool // the engine made it; nil before the first scan
	waiting   map[Cable]bool // not yet restored; true if its ports were there at the last scan
	last      []Cable
}

// NewKeeper is for a client that has just connected itself to the clients input
// and output.
func NewKeeper(client, input, output string, restore Patch) *Keeper {
	k := &Keeper{client: client, input: input, output: output, connected: map[Cable]bool{}, waiting: map[Cable]bool{}}
	for _, c := range restore.Added {
		k.connected[c], k.waiting[c] = true, true
	}
	for _, c := range restore.Pulled {
		k.connected[c], k.waiting[c] = false, true
	}
	k.patch.Store(&restore)
	return k
}

// Patch returns the same pointer until the patch changes. It is safe on any goroutine.
func (k *Keeper) Patch() *Patch { return k.patch.Load() }

// Scan must be called a few times a second.
func (k *Keeper) Scan(g Graph) {
	now := sorted(g.Cables(k.client))
	if k.automatic == nil {
		k.automatic = map[Cable]bool{}
		for _, c := range now {
			k.automatic[c] = belongs(c.From, k.input) || belongs(c.To, k.output)
		}
	}
	// A client or a server that is going down pulls cables too. So a wiring is
	// the player's only if it lasts, and leaves the instrument an output.
	lasting := slices.Equal(now, k.last)
	heard := slices.ContainsFunc(now, func(c Cable) bool { return belongs(c.From, k.client) })
	if k.last = now; k.restore(g) {
		k.last = nil
	} else if lasting && heard {
		k.follow(g, now)
	}
}

// restore reports whether it changed the graph. A program that comes late gets
// one scan's time to make its own connections, which would fail if they existed.
func (k *Keeper) restore(g Graph) (changed bool) {
	for c, existed := range k.waiting {
		if k.waiting[c] = g.Exists(c); existed && k.waiting[c] && g.Plug(c, k.connected[c]) {
			delete(k.waiting, c)
			changed = true
		}
	}
	return changed
}

func (k *Keeper) follow(g Graph, now []Cable) {
	for c := range k.connected {
		if _, waits := k.waiting[c]; !waits {
			delete(k.connected, c)
		}
	}
	for c, automatic := range k.automatic {
		if !g.Exists(c) {
			delete(k.automatic, c) // its device left, so nobody pulled it
		} else if automatic {
			k.connected[c] = false
		}
	}
	for _, c := range now {
		k.connected[c] = true
	}
	var p Patch
	for c, connected := range k.connected {
		if !connected {
			p.Pulled = append(p.Pulled, c)
		} else if !k.automatic[c] {
			p.Added = append(p.Added, c)
		}
	}
	if p = (Patch{sorted(p.Added), sorted(p.Pulled)}); !p.equal(*k.Patch()) {
		k.patch.Store(&p)
	}
}
