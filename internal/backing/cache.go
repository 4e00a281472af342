package backing

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"stringphone/internal/backing/pcm"
	"stringphone/internal/backing/setfile"
)

const maxLoads = 2

// cache loads the recordings that are needed and forgets the rest. Live, all
// that touches a disk runs in goroutines that nothing waits for.
type cache struct {
	rate      int
	offline   bool
	resident  int64 // frames; see pcm.Open
	loadSlots chan struct{}
	entries   map[cacheKey]*cacheEntry
}

// cacheEntry is one recording, from the wish for it on.
type cacheEntry struct {
	cancel   context.CancelFunc
	progress atomic.Uint64 // float64 bits
	done     atomic.Bool   // rec, tape and err may be read
	rec      *recording
	pcm      *pcm.Buffer
	err      error
	wanted   chan []pcm.Span
	readErr  atomic.Pointer[error] // of a later read

	noticed, needed bool // the conductor has seen it done; and still needs it
}

func (entry *cacheEntry) failed() bool { return entry.noticed && entry.err != nil }

func newCache(rate int, offline bool) cache {
	return cache{
		rate: rate, offline: offline, resident: pcm.Resident,
		loadSlots: make(chan struct{}, maxLoads), entries: map[cacheKey]*cacheEntry{},
	}
}

// need starts to load a source unless it has, and keeps it through the next sweep.
func (c *cache) need(key cacheKey) *cacheEntry {
	entry := c.entries[key]
	if entry == nil {
		ctx, cancel := context.WithCancel(context.Background())
		entry = &cacheEntry{cancel: cancel, wanted: make(chan []pcm.Span, 1)}
		c.entries[key] = entry
		if c.offline {
			c.load(ctx, key, entry)
		} else {
			go c.serve(ctx, key, entry)
		}
	}
	entry.needed = true
	return entry
}

func (c *cache) needGates(song setfile.Song) {
	for _, g := range song.Gates {
		if g.Other.File != "" {
			c.need(recordingKey(g.Other))
		}
	}
}

// peek returns a recording if it is ready, and whether it never will be.
func (c *cache) peek(key cacheKey) (rec *recording, failed bool) {
	if entry := c.entries[key]; entry != nil && entry.done.Load() {
		return entry.rec, entry.err != nil
	}
	return nil, false
}

func (c *cache) load(ctx context.Context, key cacheKey, entry *cacheEntry) {
	defer entry.done.Store(true)
	rec, err := analyse(ctx, key, func(done float64) { entry.progress.Store(math.Float64bits(done)) })
	if err == nil {
		entry.pcm, err = pcm.Open(ctx, key.file, c.resident)
	}
	entry.err = err
	if err == nil {
		rec.reader = pcm.NewReader(entry.pcm, c.rate)
		entry.rec = rec
	}
}

// serve loads a recording, and then feeds a long one until it is dropped.
func (c *cache) serve(ctx context.Context, key cacheKey, entry *cacheEntry) {
	select {
	case c.loadSlots <- struct{}{}:
	case <-ctx.Done():
		return
	}
	release := sync.OnceFunc(func() { <-c.loadSlots })
	context.AfterFunc(ctx, release) // a read that hangs must not keep its slot
	c.load(ctx, key, entry)
	release()
	if entry.err != nil || entry.pcm.Whole() {
		return
	}
	defer entry.pcm.Close()
	for {
		select {
		case spans := <-entry.wanted:
			entry.fetch(spans)
		case <-ctx.Done():
			return
		}
	}
}

func (entry *cacheEntry) fetch(spans []pcm.Span) {
	if err := entry.pcm.Fetch(spans); err != nil {
		entry.readErr.Store(&err)
	}
}

// prefetch asks for the parts of each long recording that will soon be played.
func (c *cache) prefetch(soon func(*recording) []pcm.Span) {
	for _, entry := range c.entries {
		switch {
		case !entry.noticed || entry.err != nil || entry.pcm.Whole():
		case c.offline:
			entry.fetch(soon(entry.rec))
		case len(entry.wanted) == 0:
			entry.wanted <- soon(entry.rec)
		}
	}
}

// sweep drops what was not needed since the last sweep. Failures are
// remembered, so that a missing song is not tried again at every turn.
func (c *cache) sweep() {
	c.drop(func(entry *cacheEntry) bool { return !entry.needed && !entry.failed() })
	for _, entry := range c.entries {
		entry.needed = false
	}
}

// invalidate makes need read every recording of a set again, as any may have changed.
func (c *cache) invalidate(set setfile.Set) {
	stale := map[*cacheEntry]bool{c.entries[holdKey(set.Hold)]: true}
	for _, song := range set.Songs {
		stale[c.entries[songKey(song)]] = true
		for _, g := range song.Gates {
			stale[c.entries[recordingKey(g.Other)]] = true
		}
	}
	c.drop(func(entry *cacheEntry) bool { return stale[entry] || entry.failed() })
}

func (c *cache) drop(unwanted func(*cacheEntry) bool) {
	for key, entry := range c.entries {
		if unwanted(entry) {
			entry.cancel()
			if c.offline && entry.err == nil { // live, serve closes it
				entry.pcm.Close()
			}
			delete(c.entries, key)
		}
	}
}
