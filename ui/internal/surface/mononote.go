package surface

import (
	"stringphone/internal/command"
	"stringphone/midiin"
)

// monoNote holds one note at a time on surfaceChannel.
type monoNote struct {
	*Shared
	key      int
	velocity byte
	down     bool
	legato   bool
}

// noteOn starts a note with an attack of its own.
func (f *monoNote) noteOn(key int, velocity byte) {
	f.noteOff()
	f.key, f.velocity, f.down = key, velocity, true
	f.Send(midiin.NoteOn.On(surfaceChannel, byte(key), velocity))
}

// slide takes the held note to another key without a new attack.
func (f *monoNote) slide(key int) {
	if !f.down || key == f.key {
		return
	}
	if !f.legato {
		f.legato = true
		f.control(command.CCLegato, 127)
	}
	f.Send(midiin.NoteOn.On(surfaceChannel, byte(key), f.velocity))
	f.Send(midiin.NoteOff.On(surfaceChannel, byte(f.key), 0))
	f.key = key
}

func (f *monoNote) noteOff() {
	if f.down {
		f.Send(midiin.NoteOff.On(surfaceChannel, byte(f.key), 0))
	}
	if f.legato {
		f.control(command.CCLegato, 0)
	}
	f.down, f.legato = false, false
}
