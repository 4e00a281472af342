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
	data, err := marshal(events)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return atomicfile.Write(path, data)
}

func marshal(events []Event) ([]byte, error) {
	events = slices.DeleteFunc(slices.Clone(events), func(e Event) bool { return !e.valid() })
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
	var track smf.Track
	track.Add(0, smf.MetaTempo(60e6/defaultTempo))
	var last uint32
	for _, e := range events {
		if !(e.Time >= 0 && e.Time <= maxHours*3600) {
			return nil, fmt.Errorf("an event at %g s lies outside 0 to %d hours", e.Time, maxHours)
		}
		tick := uint32(math.Round(e.Time * writtenTicksPerBeat * 1e6 / defaultTempo))
		track.Add(tick-last, []byte{e.Status, e.Data1, e.Data2}[:1+dataBytes(e.Status)])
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
