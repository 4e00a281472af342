// Package held remembers what a stream of MIDI has left standing, so that it
// can be undone when the source vanishes, or redone for a fresh engine.
package held

import "stringphone/midiin"

const (
	channels = 16

	ccSustain, ccLegato = 64, 68 // the first and the last pedal
	ccAllNotesOff       = 123

	bendCentre = 64 // the high byte
)

// Keys is the keys, pedals, bends and pressures that are down. The zero value
// has none. No method allocates.
type Keys struct {
	channels [channels]keyChannel
}

type keyChannel struct {
	keys          [128]bool
	pedals        [ccLegato - ccSustain + 1]bool
	bent, pressed bool
}

// Follow takes note of a message.
func (k *Keys) Follow(m midiin.Message) {
	c := &k.channels[m.Channel()]
	switch m.Kind() {
	case midiin.NoteOn, midiin.NoteOff:
		c.keys[m.Data1&0x7F] = m.Kind() == midiin.NoteOn && m.Data2 > 0
	case midiin.PitchBend:
		c.bent = m.Data1 != 0 || m.Data2 != bendCentre
	case midiin.ChannelPressure:
		c.pressed = m.Data1 > 0
	case midiin.ControlChange:
		if m.Data1 >= ccSustain && m.Data1 <= ccLegato {
			c.pedals[m.Data1-ccSustain] = m.Data2 > 0
		} else if m.Data1 == ccAllNotesOff {
			c.keys = [128]bool{}
		}
	}
}

// PedalDown reports whether a controller is a pedal, and down.
func (k *Keys) PedalDown(channel int, controller byte) bool {
	return controller >= ccSustain && controller <= ccLegato && k.channels[channel].pedals[controller-ccSustain]
}

// KeyDown reports whether a key is down.
func (k *Keys) KeyDown(channel int, key byte) bool { return k.channels[channel].keys[key&0x7F] }

// Playing reports whether any key is down.
func (k *Keys) Playing() bool {
	for i := range k.channels {
		if k.channels[i].keys != [128]bool{} {
			return true
		}
	}
	return false
}

// Release forgets everything, and sends the messages that let go of it.
func (k *Keys) Release(send func(midiin.Message)) {
	for channel := range k.channels {
		c := k.channels[channel]
		k.channels[channel] = keyChannel{}
		for key, down := range c.keys {
			if down {
				send(midiin.NoteOff.On(channel, byte(key), 0))
			}
		}
		for pedal, down := range c.pedals {
			if down {
				send(midiin.ControlChange.On(channel, byte(ccSustain+pedal), 0))
			}
		}
		if c.bent {
			send(midiin.PitchBend.On(channel, 0, bendCentre))
		}
		if c.pressed {
			send(midiin.ChannelPressure.On(channel, 0, 0))
		}
	}
}
