package midiin

import (
	"bytes"
	"errors"
)

// The events that only files have, or that files store differently.
const (
	sysEx       = 0xF0
	sysExEscape = 0xF7
	meta        = 0xFF
	metaEnd     = 0x2F
	metaTempo   = 0x51
)

// item is a message, a tempo, or with neither the end of a track.
type item struct {
	tick    int64
	tempo   uint32 // µs a beat
	message Message
}

// trackReader walks the events of one track.
type trackReader struct {
	data    []byte
	tick    int64
	running byte
	ended   bool
	skipped int   // events whose length is plain but whose values are impossible
	err     error // why nothing further can be read
}

// readTrack reads the chunk that data starts with, and returns what follows it.
func (r *fileReader) readTrack(data []byte) []byte {
	r.tracks++
	body, rest, _ := splitChunk(data)
	t, first, end := trackReader{data: body}, len(r.items), int64(0)
	for !t.ended && r.count <= maxEvents {
		it := t.next()
		if t.err != nil {
			r.warn("track %d %v; playing what comes before", r.tracks, t.err)
			r.release(r.items[first:], end)
			break
		}
		end = t.tick
		if it.tempo != 0 || it.message.Status != 0 {
			r.add(it)
		}
	}
	r.add(item{tick: end})
	if t.skipped > 0 {
		r.warn("track %d: skipped %d events with impossible values", r.tracks, t.skipped)
	}
	if t.ended && bytes.HasPrefix(t.data, []byte("MTrk")) { // the stated length was too great
		return data[chunkHeader+len(body)-len(t.data):]
	}
	if t.ended && len(bytes.Trim(t.data, "\x00")) > 0 {
		r.warn("track %d: skipped %d bytes after its end", r.tracks, len(t.data))
	}
	return rest
}

func (r *fileReader) add(it item) {
	r.items = append(r.items, it)
	r.count++
}

// release lets go of the keys and pedals that a broken track leaves down, which
// would otherwise drone under the other tracks.
func (r *fileReader) release(track []item, tick int64) {
	const sustain, sostenuto = 64, 66
	seen := map[Message]bool{} // only the last word on each key or pedal counts
	for i := len(track) - 1; i >= 0; i-- {
		m := track[i].message
		var up Message
		switch kind := m.Kind(); {
		case kind == NoteOn, kind == NoteOff:
			up = NoteOff.On(m.Channel(), m.Data1, 0)
		case kind == ControlChange && (m.Data1 == sustain || m.Data1 == sostenuto):
			up = ControlChange.On(m.Channel(), m.Data1, 0)
		default:
			continue
		}
		if !seen[up] && m.Kind() != NoteOff && m.Data2 > 0 {
			r.add(item{tick: tick, message: up})
		}
		seen[up] = true
	}
}

// next reads one event. Running status outlasts meta and SysEx events: the
// standard says otherwise, but real files rely on it.
func (t *trackReader) next() item {
	t.tick += int64(t.number())
	it, status := item{tick: t.tick}, t.running
	if len(t.data) == 0 || t.data[0] >= firstStatus {
		status = t.byte()
	}
	switch {
	case status == 0:
		t.fail("is damaged (data with no status byte)")
	case status == meta:
		it.tempo = t.meta()
	case status == sysEx || status == sysExEscape:
		t.take(t.number())
	case status >= firstSystem:
		t.take(dataBytes(status))
	default:
		t.running = status
		m := Message{Status: status, Data1: t.byte()}
		if dataBytes(status) == 2 {
			m.Data2 = t.byte()
		}
		if m.valid() {
			it.message = m
		} else {
			t.skipped++
		}
	}
	return it
}

// meta reads a meta event, and returns the tempo that it sets, or 0.
func (t *trackReader) meta() (tempo uint32) {
	kind := t.byte()
	body := t.take(t.number())
	t.ended = kind == metaEnd && t.err == nil
	if kind != metaTempo || t.err != nil {
		return 0
	}
	if len(body) >= 3 {
		tempo = uint32(body[0])<<16 | uint32(body[1])<<8 | uint32(body[2])
	}
	if tempo == 0 {
		t.skipped++
	}
	return tempo
}

// number reads a variable-length quantity.
func (t *trackReader) number() (n int) {
	for range 4 {
		b := t.byte()
		n = n<<7 | int(b&0x7F)
		if b < 0x80 {
			return n
		}
	}
	t.fail("is damaged (a number of over four bytes)")
	return 0
}

func (t *trackReader) byte() byte {
	if b := t.take(1); b != nil {
		return b[0]
	}
	return 0
}

func (t *trackReader) take(n int) (taken []byte) {
	if n > len(t.data) {
		t.fail("is cut off")
		return nil
	}
	taken, t.data = t.data[:n], t.data[n:]
	return taken
}

func (t *trackReader) fail(reason string) {
	if t.err == nil {
		t.err = errors.New(reason)
	}
}
