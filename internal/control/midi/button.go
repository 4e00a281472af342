package midi

import (
	"stringphone/internal/command"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

// A pedal is down from pedalDown, and stays so until it is below pedalUp, so that one which wavers acts once.
const pedalDown, pedalUp, fullValue = 64, 48, 127

// button is a pedal, pad or key that performs an action.
type button struct {
	action command.NamedAction
	down   bool
	full   bool // its last value was fullValue
}

// follow reports whether a message is a press.
func (b *button) follow(mode settings.Mode, m midiin.Message) (pressed bool) {
	if m.Kind() != midiin.ControlChange {
		return isPress(m) || m.Kind() == midiin.ProgramChange
	}
	before := *b
	b.down, b.full = m.Data2 >= pedalDown || b.down && m.Data2 >= pedalUp, m.Data2 == fullValue
	if mode == settings.Latching {
		return b.down != before.down
	}
	// Some buttons send the full value at every press, and nothing between.
	return b.down && !before.down || b.full && before.full
}
