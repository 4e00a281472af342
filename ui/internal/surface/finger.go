package surface

import (
	"stringphone/internal/live"
	"stringphone/midiin"
)

// finger holds one note at a time on surfaceChannel.
type finger struct {
	*Stage
	key      int
	velocity byte
	down     bool
	legato   bool
}

// strike starts a note with an attack of its own.
func (f *finger) strike(key int, velocity byte) {
	f.lift()
	f.key, f.velocity, f.down = key, velocity, true
	f.Send(midiin.NoteOn.On(surfaceChannel, byte(key), velocity))
}

// slide takes the held note to another key without a new attack.
func (f *finger) slide(key int) {
	if !f.down || key == f.key {
		return
	}
	if !f.legato {
		f.legato = true
		f.control(live.CCLegato, 127)
	}
	f.Send(midiin.NoteOn.On(surfaceChannel, byte(key), f.velocity))
	f.Send(midiin.NoteOff.On(surfaceChannel, byte(f.key), 0))
	f.key = key
}

func (f *finger) lift() {
	if f.down {
		f.Send(midiin.NoteOff.On(surfaceChannel, byte(f.key), 0))
	}
	if f.legato {
		f.control(live.CCLegato, 0)
	}
	f.down, f.legato = false, false
}
