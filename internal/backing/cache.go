package backing

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"stringphone/internal/backing/pcm"
	"stringphone/internal/backing/setfile"
)

// maxLoads is how many recordings may be analysed and decoded at once.
const maxLoads = 2

// cache loads the recordings that are needed and drops the rest. In a live player, all that touches
// a disk runs in goroutines that nothing waits for.
type cache struct {
	rate      int
	offline   bool
	resident  int64 // frames; see pcm.Open
	loadSlots chan struct{}
	entries   map[cacheKey]*cacheEntry
}

// cacheKey is a file and all the options that affect its analysis.
type cacheKey struct {
	setfile.Recording
	table      string
	strictness float64
	isSample   bool // if it is short, it is taken to be trimmed to whole bars
}

func recordingKey(r setfile.Recording, isSample bool) cacheKey {
	r.Checksum, r.Gain = "", 0
	return cacheKey{Recording: r, strictness: setfile.DefaultStrictness, isSample: isSample}
}

func songKey(s setfile.Song) cacheKey {
	key := recordingKey(s.Recording, false)
	key.table, key.strictness = s.Table, s.Strictness
	return key
}

// cacheEntry is one recording, which may still be loading or have failed to load.
type cacheEntry struct {
	cacheKey
	cancel   context.CancelFunc
	progress atomic.Uint64 // of the analysis, 0 to 1, as float64 bits
	done     atomic.Bool   // rec, buffer and err may be read
	rec      *recording
	buffer   *pcm.Buffer
	err      error
	wanted   chan []pcm.Span       // the parts of a long recording to read next
	readErr  atomic.Pointer[error] // from reading such a part

	noticed, needed bool // the planner has seen that it is done; need was called since the last sweep
}

func (entry *cacheEntry) failed() bool { return entry.noticed && entry.err != nil }

func newCache(rate int, offline bool) cache {
	return cache{rate, offline, pcm.Resident, make(chan struct{}, maxLoads), map[cacheKey]*cacheEntry{}}
}

// need returns a recording's entry, starts to load it if it is new, and keeps it through the next
// sweep.
func (c *cache) need(key cacheKey) *cacheEntry {
	entry := c.entries[key]
	if entry == nil {
		ctx, cancel := context.WithCancel(context.Background())
		entry = &cacheEntry{cacheKey: key, cancel: cancel, wanted: make(chan []pcm.Span, 1)}
		c.entries[key] = entry
		if c.offline {
			c.load(ctx, entry)
		} else {
			go c.serve(ctx, entry)
		}
	}
	entry.needed = true
	return entry
}

// needOptional is need for a recording that may have no file.
func (c *cache) needOptional(r setfile.Recording, isSample bool) {
	if r.File != "" {
		c.need(recordingKey(r, isSample))
	}
}

// peek returns a recording, or nil if it is not ready, and whether it has failed to load.
func (c *cache) peek(key cacheKey) (rec *recording, failed bool) {
	if entry := c.entries[key]; entry != nil && entry.done.Load() {
		return entry.rec, entry.err != nil
	}
	return nil, false
}

func (c *cache) load(ctx context.Context, entry *cacheEntry) {
	defer entry.done.Store(true)
	rec, err := analyse(ctx, entry.cacheKey, func(done float64) { entry.progress.Store(math.Float64bits(done)) })
	if err == nil {
		entry.buffer, err = pcm.Open(ctx, entry.File, c.resident)
	}
	entry.err = err
	if err == nil {
		rec.reader = pcm.NewReader(entry.buffer, c.rate)
		entry.rec = rec
	}
}

// serve loads a recording. If it is too long for memory, serve then reads the wanted parts until
// ctx ends.
func (c *cache) serve(ctx context.Context, entry *cacheEntry) {
	select {
	case c.loadSlots <- struct{}{}:
	case <-ctx.Done():
		return
	}
	release := sync.OnceFunc(func() { <-c.loadSlots })
	context.AfterFunc(ctx, release) // a read that hangs must not keep its slot
	c.load(ctx, entry)
	release()
	if entry.err != nil || entry.buffer.Whole() {
		return
	}
	defer entry.buffer.Close()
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
	if err := entry.buffer.Fetch(spans); err != nil {
		entry.readErr.Store(&err)
	}
}

// prefetch asks for the parts of each long recording that will soon be played.
func (c *cache) prefetch(upcoming func(*recording) []pcm.Span) {
	for _, entry := range c.entries {
		switch {
		case !entry.noticed || entry.err != nil || entry.buffer.Whole():
		case c.offline:
			entry.fetch(upcoming(entry.rec))
		case len(entry.wanted) == 0:
			entry.wanted <- upcoming(entry.rec)
		}
	}
}

// sweep drops what is not sounding and was not needed since the last sweep. It keeps failures, so that
// a missing song is not tried again each time that the list comes round.
func (c *cache) sweep(sounding *recording) {
	c.drop(func(entry *cacheEntry) bool {
		needed := entry.needed || entry.noticed && (entry.err != nil || entry.rec == sounding)
		entry.needed = false
		return !needed
	})
}

func (c *cache) drop(unwanted func(*cacheEntry) bool) {
	for key, entry := range c.entries {
		if unwanted(entry) {
			entry.cancel()
			if c.offline && entry.err == nil { // in a live player, serve closes it
				entry.buffer.Close()
			}
			delete(c.entries, key)
		}
	}
}
