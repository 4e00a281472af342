package midiin

import (
	"bytes"
	"errors"
)

// These status bytes and meta event types mark what a file stores other than channel messages.
const (
	sysExEscape = 0xF7
	meta        = 0xFF
	metaEnd     = 0x2F
	metaTempo   = 0x51
)

// trackEvent is a message or a tempo change. With neither, it marks the end of a track.
type trackEvent struct {
	tick    int64
	tempo   uint32 // µs per beat
	message Message
}

// trackReader walks the events of one track.
type trackReader struct {
	data          []byte
	tick          int64
	runningStatus byte
	packetStatus  byte
	packet        []byte // This is the body of the latest event if that was SysEx or an escape, or else nil.
	ended         bool
	skipped       int   // This counts the events that were skipped for their impossible values.
	err           error // It says why nothing further can be read.
}

// readTrack reads the chunk that data starts with, and returns what follows it.
func (r *fileReader) readTrack(data []byte) []byte {
	r.tracks++
	r.packets.inSysEx = false
	body, rest, _ := splitChunk(data)
	t, first, end := trackReader{data: body}, len(r.Events), int64(0)
	for !t.ended {
		e := t.next()
		if t.err != nil {
			r.warn("track %d %v; playing what comes before", r.tracks, t.err)
			r.releaseHeld(r.Events[first:], end)
			break
		}
		end = t.tick
		if e.tempo != 0 || e.message.Status != 0 {
			r.add(e)
		}
		if t.packet != nil && r.keepSysEx {
			r.addPacket(&t)
		}
	}
	r.add(trackEvent{tick: end})
	if t.skipped > 0 {
		r.warn("track %d: skipped %d events with impossible values", r.tracks, t.skipped)
	}
	if t.ended && bytes.HasPrefix(t.data, []byte("MTrk")) { // The chunk's stated length was too great.
		return data[chunkHeader+len(body)-len(t.data):]
	}
	if t.ended && len(bytes.Trim(t.data, "\x00")) > 0 {
		r.warn("track %d: skipped %d bytes after its end", r.tracks, len(t.data))
	}
	return rest
}

func (r *fileReader) add(e trackEvent) {
	r.count++
	r.lastTick = max(r.lastTick, e.tick)
	switch {
	case r.counting:
	case e.tempo != 0:
		r.tempos = append(r.tempos, atTick[uint32]{e.tick, e.tempo})
	case e.message.Status != 0:
		r.Events = append(r.Events, Event{float64(e.tick), e.message})
	}
}

// addPacket adds each system message that the track's latest packet completes. A file may split a system exclusive
// message over several packets, so they go through the parser as they would go through a cable. Only an escape
// may hold the others, such as clock: in a system exclusive packet their bytes are damage.
func (r *fileReader) addPacket(t *trackReader) {
	if t.packetStatus == SysEx {
		r.packets.Feed(SysEx)
	}
	for _, b := range t.packet {
		switch m, ok := r.packets.Feed(b); {
		case !ok || m.Kind() != System:
		case m.Status == SysEx:
			r.add(trackEvent{tick: t.tick, message: m})
			if !r.counting {
				r.sysEx = append(r.sysEx, atTick[[]byte]{t.tick, bytes.Clone(r.packets.SysEx())})
			}
		case t.packetStatus == sysExEscape:
			r.add(trackEvent{tick: t.tick, message: m})
		}
	}
}

// releaseHeld releases the keys and pedals that a damaged track leaves down. They
// would otherwise sound on under the other tracks.
func (r *fileReader) releaseHeld(track []Event, tick int64) {
	const sustain, sostenuto = 64, 66
	seen := map[Message]bool{} // Only the last message for each key or pedal counts.
	for i := len(track) - 1; i >= 0; i-- {
		m := track[i].Message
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
			r.add(trackEvent{tick: tick, message: up})
		}
		seen[up] = true
	}
}

// next reads one event. Running status continues across meta and SysEx events: the
// standard says otherwise, but real files rely on it.
func (t *trackReader) next() trackEvent {
	t.packet = nil
	t.tick += int64(t.variableLength())
	e, status := trackEvent{tick: t.tick}, t.runningStatus
	if len(t.data) == 0 || t.data[0] >= firstStatus {
		status = t.byte()
	}
	switch {
	case status == 0:
		t.fail("is damaged (data with no status byte)")
	case status == meta:
		e.tempo = t.meta()
	case status == SysEx || status == sysExEscape:
		t.packetStatus, t.packet = status, t.take(t.variableLength())
	case status >= firstSystem:
		t.take(dataBytes(status))
	default:
		t.runningStatus = status
		m := Message{Status: status, Data1: t.byte()}
		if dataBytes(status) == 2 {
			m.Data2 = t.byte()
		}
		if m.valid() {
			e.message = m
		} else {
			t.skipped++
		}
	}
	return e
}

// meta reads a meta event, and returns the tempo that it sets, or 0.
func (t *trackReader) meta() (tempo uint32) {
	kind := t.byte()
	body := t.take(t.variableLength())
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

// variableLength reads a variable-length quantity.
func (t *trackReader) variableLength() (n int) {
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
