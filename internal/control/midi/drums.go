package midi

import (
	"stringphone/internal/settings"
	"stringphone/midiin"
)

// DrumWatch looks for a General MIDI drum part, which the instrument would play as pitches. The zero value is
// ready to use.
type DrumWatch struct{ done bool }

// Found takes the next message, and reports whether it is the first note on the drum channel. Once an MPE zone
// has been set up, that channel is one like any other.
func (w *DrumWatch) Found(m midiin.Message) bool {
	const rpnLow, zone = 100, 6
	if w.done {
		return false
	}
	found := isPress(m) && m.Channel()+1 == settings.DrumChannel
	w.done = found || m.Kind() == midiin.ControlChange && m.Data1 == rpnLow && m.Data2 == zone
	return found
}

func isPress(m midiin.Message) bool { return m.Kind() == midiin.NoteOn && m.Data2 > 0 }
