package midiin

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gitlab.com/gomidi/midi/v2/smf"

	"stringphone/internal/file/atomicfile"
)

// writtenTicksPerBeat is the finest division that sequencers commonly take.
const writtenTicksPerBeat = 960

// WriteFile saves events, in order of time, as a Standard MIDI File of format 0
// at 120 beats a minute. Times run from 0 to 24 hours, and are rounded to 1/1920 s.
// It leaves out whatever is not a channel message. An existing file is replaced
// only once the new one is complete.
func WriteFile(path string, events []Event) error {
	events = slices.DeleteFunc(slices.Clone(events), func(e Event) bool { return e.Status == SysEx })
	return WriteSequence(path, events, nil)
}

// WriteSequence is WriteFile with system exclusive messages, which events and sysEx hold as a Sequence does.
func WriteSequence(path string, events []Event, sysEx [][]byte) error {
	data, err := marshal(events, sysEx)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return atomicfile.Write(path, data)
}

// wireEvent is a message as a cable carries it, and its time in seconds.
type wireEvent struct {
	time  float64
	bytes []byte
}

// toWire returns the events that a file can hold, in order of time.
func toWire(events []Event, sysEx [][]byte) (wire []wireEvent, err error) {
	for _, e := range events {
		switch {
		case e.valid():
			wire = append(wire, wireEvent{e.Time, []byte{e.Status, e.Data1, e.Data2}[:1+dataBytes(e.Status)]})
		case e.Status != SysEx:
		case len(sysEx) == 0:
			return nil, fmt.Errorf("the system exclusive message at %g s has no bytes given for it", e.Time)
		case slices.ContainsFunc(sysEx[0], func(b byte) bool { return b >= firstStatus }):
			return nil, fmt.Errorf("the system exclusive message at %g s has a byte over 127", e.Time)
		default:
			wire = append(wire, wireEvent{e.Time, slices.Concat([]byte{SysEx}, sysEx[0], []byte{endOfSysEx})})
			sysEx = sysEx[1:]
		}
	}
	if len(sysEx) > 0 {
		return nil, fmt.Errorf("%d system exclusive messages have no event", len(sysEx))
	}
	slices.SortStableFunc(wire, func(a, b wireEvent) int { return cmp.Compare(a.time, b.time) })
	return wire, nil
}

func marshal(events []Event, sysEx [][]byte) ([]byte, error) {
	wire, err := toWire(events, sysEx)
	if err != nil {
		return nil, err
	}
	var track smf.Track
	track.Add(0, smf.MetaTempo(60e6/defaultTempo))
	var last uint32
	for _, e := range wire {
		if !(e.time >= 0 && e.time <= maxHours*3600) {
			return nil, fmt.Errorf("an event at %g s lies outside 0 to %d hours", e.time, maxHours)
		}
		tick := uint32(math.Round(e.time * writtenTicksPerBeat * 1e6 / defaultTempo))
		track.Add(tick-last, e.bytes)
		last = tick
	}
	track.Close(0)
	file := smf.New()
	file.TimeFormat = smf.MetricTicks(writtenTicksPerBeat)
	if err := file.Add(track); err != nil {
		return nil, err
	}
	return file.Bytes()
}
