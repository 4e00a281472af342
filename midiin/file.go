package midiin

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"stringphone/internal/file/textfile"
)

// These are the limits on a file. Ten minutes of piano take about 100 KiB and 30,000 events.
const (
	maxFileBytes = 16 << 20
	maxEvents    = 2_000_000
	maxHours     = 24
	maxWarnings  = 8
)

// These sizes are in bytes. A chunk's header holds its type and its length.
const (
	chunkHeader = 8
	fileHeader  = chunkHeader + 6
)

// File is what a Standard MIDI File plays.
type File struct {
	// Events are in order of time. Those at the same time keep the file's order.
	Events []Event
	// Duration is the time in seconds of the last event of any kind, the end of
	// a track included.
	Duration float64
	// Warnings each name the file and a part of it that could not be read.
	Warnings []string
}

// ReadFile reads a Standard MIDI File of format 0, 1 or 2, bare or inside a RIFF
// RMID file. The tracks of format 2 play one after another. A damaged file gives
// its readable part and a warning. ReadFile refuses a file of over 16 MiB,
// 2 million events or 24 hours.
func ReadFile(path string) (*File, error) {
	s, err := readFile(path, false)
	if err != nil {
		return nil, err
	}
	return &s.File, nil
}

func readFile(path string, keepSysEx bool) (*Sequence, error) {
	data, err := textfile.ReadBytes(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	file, err := parseFile(data, keepSysEx)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for i, warning := range file.Warnings {
		file.Warnings[i] = path + ": " + warning
	}
	return file, nil
}

// fileReader gathers a file's tracks. An event's Time is in ticks until schedule converts it,
// so that one list serves for both.
type fileReader struct {
	Sequence
	counting  bool // Events are counted, and not kept.
	keepSysEx bool
	packets   SystemParser
	count     int // This counts the events of all tracks so far, with tempo changes and ends of tracks.
	tracks    int

	scheduled int // The events before this index have their times in seconds. The fields below belong to the rest.
	tempos    []atTick[uint32]
	sysEx     []atTick[[]byte]
	lastTick  int64
}

type atTick[T any] struct {
	tick  int64
	value T
}

func byTick[T any](a, b atTick[T]) int { return cmp.Compare(a.tick, b.tick) }

func parseFile(data []byte, keepSysEx bool) (*Sequence, error) {
	data, err := unwrap(data)
	if err != nil {
		return nil, err
	}
	be := binary.BigEndian
	header, rest, whole := splitChunk(data)
	if !whole || len(header) < fileHeader-chunkHeader {
		return nil, errors.New("the MIDI header is cut off or damaged; copy or export the file again")
	}
	format, declared := be.Uint16(header), int(be.Uint16(header[2:]))
	if format > 2 {
		return nil, fmt.Errorf("MIDI format %d is unknown; export the file as format 0 or 1", format)
	}
	start, err := newClock(be.Uint16(header[4:]))
	if err != nil {
		return nil, err
	}
	// The first pass only counts, so that a file over the limit takes no memory and any other no more than it needs.
	counter := fileReader{counting: true, keepSysEx: keepSysEx}
	counter.readTracks(rest, start, format)
	if counter.count > maxEvents {
		return nil, fmt.Errorf("over the limit of %d events; split the file or thin out its controllers", maxEvents)
	}
	r := fileReader{keepSysEx: keepSysEx}
	r.Events = make([]Event, 0, counter.count)
	r.readTracks(rest, start, format)
	switch {
	case r.tracks == 0:
		return nil, errors.New("the MIDI file has no tracks, or is cut off before the first; copy or export it again")
	case r.Duration > maxHours*3600:
		return nil, fmt.Errorf("it lasts %.0f hours, over the limit of %d; look for a stray event or tempo",
			r.Duration/3600, maxHours)
	case r.tracks < declared:
		r.warn("only %d of its %d tracks are there; it may be cut off", r.tracks, declared)
	}
	return &r.Sequence, nil
}

func (r *fileReader) readTracks(data []byte, start clock, format uint16) {
	for data = r.findTrack(data); data != nil; data = r.findTrack(data) {
		data = r.readTrack(data)
		if format == 2 {
			r.schedule(start)
		}
	}
	r.schedule(start)
}

// unwrap strips a RIFF or MacBinary wrapper, and returns the data from the MIDI header on.
func unwrap(data []byte) ([]byte, error) {
	const riffHeader, macBinaryHeader = 12, 128
	if len(data) >= riffHeader && string(data[:4]) == "RIFF" && string(data[8:riffHeader]) == "RMID" {
		for data = data[riffHeader:]; len(data) >= chunkHeader; {
			name, size := string(data[:4]), int64(binary.LittleEndian.Uint32(data[4:]))
			data = data[chunkHeader:]
			if name == "data" {
				data = data[:min(size, int64(len(data)))]
				break
			}
			data = data[min(size+size%2, int64(len(data))):]
		}
	}
	for _, at := range []int{0, macBinaryHeader} {
		if bytes.HasPrefix(data[min(at, len(data)):], []byte("MThd")) {
			return data[at:], nil
		}
	}
	return nil, errors.New("not a MIDI file; give a Standard MIDI File (.mid, .kar or .rmi)")
}

// splitChunk returns the body of the chunk that data starts with, and what follows it.
func splitChunk(data []byte) (body, rest []byte, whole bool) {
	if len(data) < chunkHeader {
		return nil, nil, false
	}
	size := int64(binary.BigEndian.Uint32(data[4:]))
	data = data[chunkHeader:]
	if size > int64(len(data)) {
		return data, nil, false
	}
	return data[:size], data[size:], true
}

// findTrack skips unknown chunks and stray bytes. It returns nil if no track is left.
func (r *fileReader) findTrack(data []byte) []byte {
	for len(data) >= chunkHeader {
		if string(data[:4]) == "MTrk" {
			return data
		}
		named := !slices.ContainsFunc(data[:4], func(b byte) bool { return b < ' ' || b > '~' })
		if _, rest, whole := splitChunk(data); named && whole {
			data = rest
			continue
		}
		at := bytes.Index(data, []byte("MTrk"))
		if at < 0 {
			break
		}
		r.warn("skipped %d stray bytes before track %d", at, r.tracks+1)
		data = data[at:]
	}
	return nil
}

// schedule merges the tracks that were read since its last call, and puts them after all earlier ones.
func (r *fileReader) schedule(c clock) {
	events, tempos := r.Events[r.scheduled:], r.tempos
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
	slices.SortStableFunc(tempos, byTick)
	slices.SortStableFunc(r.sysEx, byTick)
	c.tempoTime = r.Duration
	if len(r.Tempos) > 0 && r.lastTick > 0 { // Each track of format 2 starts afresh.
		r.addTempo(r.Duration, defaultTempo)
	}
	seconds := func(tick int64) float64 {
		for ; len(tempos) > 0 && tempos[0].tick < tick; tempos = tempos[1:] {
			r.addTempo(c.seconds(tempos[0].tick), tempos[0].value)
			c.setTempo(tempos[0].tick, tempos[0].value)
		}
		return c.seconds(tick)
	}
	for i, e := range events {
		events[i].Time = seconds(int64(e.Time))
	}
	for _, message := range r.sysEx {
		r.SysEx = append(r.SysEx, message.value)
	}
	r.Duration = seconds(r.lastTick)
	r.scheduled, r.tempos, r.sysEx, r.lastTick = len(r.Events), nil, nil, 0
}

// addTempo adds a tempo, in µs per beat, to the end of the map.
func (r *fileReader) addTempo(seconds float64, microseconds uint32) {
	const minute = 60e6 // µs
	if len(r.Tempos) == 0 {
		r.Tempos = append(r.Tempos, Tempo{0, minute / defaultTempo})
	}
	if last := len(r.Tempos) - 1; r.Tempos[last].Time == seconds {
		r.Tempos = r.Tempos[:last]
	}
	r.Tempos = append(r.Tempos, Tempo{seconds, minute / float64(microseconds)})
}

func (r *fileReader) warn(format string, args ...any) {
	if len(r.Warnings) < maxWarnings {
		r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
	} else if len(r.Warnings) == maxWarnings {
		r.Warnings = append(r.Warnings, "there is more damage than is listed here")
	}
}
