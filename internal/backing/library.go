package backing

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/backing/tape"
)

const loadsAtOnce = 2

// library loads the recordings that are needed and forgets the rest. Live, all
// that touches a disk runs in goroutines that nothing waits for.
type library struct {
	rate     int
	offline  bool
	resident int64 // frames; see tape.Open
	slots    chan struct{}
	loans    map[source]*loan
}

// loan is one recording, from the wish for it on.
type loan struct {
	cancel   context.CancelFunc
	progress atomic.Uint64 // float64 bits
	done     atomic.Bool   // rec, tape and err may be read
	rec      *recording
	tape     *tape.Tape
	err      error
	wanted   chan []tape.Span
	fault    atomic.Pointer[error] // of a later read

	known, needed bool // the conductor has seen it done; and still needs it
}

func (n *loan) failed() bool { return n.known && n.err != nil }

func newLibrary(rate int, offline bool) library {
	return library{rate: rate, offline: offline, resident: tape.Resident, slots: make(chan struct{}, loadsAtOnce), loans: map[source]*loan{}}
}

// need starts to load a source unless it has, and keeps it through the next sweep.
func (l *library) need(src source) *loan {
	n := l.loans[src]
	if n == nil {
		ctx, cancel := context.WithCancel(context.Background())
		n = &loan{cancel: cancel, wanted: make(chan []tape.Span, 1)}
		l.loans[src] = n
		if l.offline {
			l.load(ctx, src, n)
		} else {
			go l.serve(ctx, src, n)
		}
	}
	n.needed = true
	return n
}

func (l *library) needGates(song setfile.Song) {
	for _, g := range song.Gates {
		if g.Other.File != "" {
			l.need(sourceOf(g.Other))
		}
	}
}

// peek returns a recording if it is ready, and whether it never will be.
func (l *library) peek(src source) (rec *recording, failed bool) {
	if n := l.loans[src]; n != nil && n.done.Load() {
		return n.rec, n.err != nil
	}
	return nil, false
}

func (l *library) load(ctx context.Context, src source, n *loan) {
	defer n.done.Store(true)
	rec, err := analyse(ctx, src, func(done float64) { n.progress.Store(math.Float64bits(done)) })
	if err == nil {
		n.tape, err = tape.Open(ctx, src.file, l.resident)
	}
	n.err = err
	if err == nil {
		rec.head = tape.NewHead(n.tape, l.rate)
		n.rec = rec
	}
}

// serve loads a recording, and then feeds a long one until it is dropped.
func (l *library) serve(ctx context.Context, src source, n *loan) {
	select {
	case l.slots <- struct{}{}:
	case <-ctx.Done():
		return
	}
	release := sync.OnceFunc(func() { <-l.slots })
	context.AfterFunc(ctx, release) // a read that hangs must not keep its slot
	l.load(ctx, src, n)
	release()
	if n.err != nil || n.tape.Whole() {
		return
	}
	defer n.tape.Close()
	for {
		select {
		case spans := <-n.wanted:
			n.fetch(spans)
		case <-ctx.Done():
			return
		}
	}
}

func (n *loan) fetch(spans []tape.Span) {
	if err := n.tape.Fetch(spans); err != nil {
		n.fault.Store(&err)
	}
}

// feed asks for the parts of each long recording that will soon be played.
func (l *library) feed(soon func(*recording) []tape.Span) {
	for _, n := range l.loans {
		switch {
		case !n.known || n.err != nil || n.tape.Whole():
		case l.offline:
			n.fetch(soon(n.rec))
		case len(n.wanted) == 0:
			n.wanted <- soon(n.rec)
		}
	}
}

// sweep drops what was not needed since the last sweep. Failures are
// remembered, so that a missing song is not tried again at every turn.
func (l *library) sweep() {
	l.drop(func(n *loan) bool { return !n.needed && !n.failed() })
	for _, n := range l.loans {
		n.needed = false
	}
}

// refresh makes need read every recording of a set again, as any may have changed.
func (l *library) refresh(set setfile.Set) {
	stale := map[*loan]bool{l.loans[holdSource(set.Hold)]: true}
	for _, song := range set.Songs {
		stale[l.loans[songSource(song)]] = true
		for _, g := range song.Gates {
			stale[l.loans[sourceOf(g.Other)]] = true
		}
	}
	l.drop(func(n *loan) bool { return stale[n] || n.failed() })
}

func (l *library) drop(unwanted func(*loan) bool) {
	for src, n := range l.loans {
		if unwanted(n) {
			n.cancel()
			if l.offline && n.err == nil { // live, serve closes it
				n.tape.Close()
			}
			delete(l.loans, src)
		}
	}
}
