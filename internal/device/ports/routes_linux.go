package ports

import "time"

// address is a port of the ALSA sequencer.
type address struct{ client, port uint8 }

// link is a connection between two ports.
type link struct{ from, to address }

// routes follows the sequencer's connections, in step with its messages. It
// drops a message that also arrives by another way, and releases the notes of a
// sender whose way is cut. It belongs to the thread that reads the sequencer.
type routes struct {
	hub               *hub
	public, automatic address // the instrument's own ports
	links             map[link]bool
	sources           map[address]*source
}

func newRoutes(h *hub, self uint8, links []link) *routes {
	r := &routes{
		hub: h, public: address{self, publicPort}, automatic: address{self, automaticPort},
		links: map[link]bool{}, sources: map[address]*source{},
	}
	for _, l := range links {
		r.links[l] = true
	}
	return r
}

func (r *routes) receive(l link, at time.Time, data []byte) {
	if l.to == r.automatic && r.patched(l.from) {
		return
	}
	if r.sources[l.from] == nil {
		r.sources[l.from] = r.hub.newSource()
	}
	r.sources[l.from].receive(at, data)
}

// patched reports whether the player has connected a sender to the instrument,
// directly or by way of Midi Through.
func (r *routes) patched(sender address) bool {
	for l := range r.links {
		heardThrough := l.to.client == throughClient &&
			(r.links[link{l.to, r.automatic}] || r.links[link{l.to, r.public}])
		if l.from == sender && (l.to == r.public || heardThrough) {
			return true
		}
	}
	return false
}

func (r *routes) disconnect(l link) {
	delete(r.links, l)
	switch {
	case l.to.client == throughClient:
		r.release(l.to) // Midi Through does not say which sender a note came from
	case l.to == r.public || l.to == r.automatic:
		if !r.links[link{l.from, r.public}] && !r.links[link{l.from, r.automatic}] {
			r.release(l.from)
		}
	}
}

// remove forgets a port that has left. The kernel does not announce the end of its connections.
func (r *routes) remove(port address) {
	for l := range r.links {
		if l.from == port || l.to == port {
			r.disconnect(l)
		}
	}
	r.release(port) // it may have addressed the instrument with no connection
}

func (r *routes) release(sender address) {
	if s := r.sources[sender]; s != nil {
		s.gone()
		delete(r.sources, sender)
	}
}

// overflow releases everything, because the kernel has emptied a full queue.
func (r *routes) overflow() {
	r.hub.newSource().lost() // tells the player, even if no sender had been heard yet
	for sender := range r.sources {
		r.release(sender)
	}
}
