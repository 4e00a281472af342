package engine

import (
	"stringphone/internal/command"
	"stringphone/midiin"
)

// handle acts on a MIDI message. Keys go through the pipeline instead.
func (k *keyboard) handle(m midiin.Message) {
	ch, data1, data2 := m.Channel(), m.Data1&fullValue, m.Data2&fullValue
	k.dirty = true
	switch kind := m.Kind(); {
	case kind == midiin.KeyPressure:
		k.last.keyPressure = unipolar(data2)
		for i := range k.notes {
			if n := &k.notes[i]; n.touched() && n.pressed == (key{byte(ch), data1}) {
				n.keyPressure = unipolar(data2)
			}
		}
	case kind == midiin.ChannelPressure:
		k.channels[ch].pressure, k.last.pressure = data1, unipolar(data1)
	case kind == midiin.PitchBend:
		k.channels[ch].bend = float64(int(data2)<<7|int(data1)-centre14) / centre14
	case kind == midiin.ControlChange && data1 >= ccAllSoundOff:
		k.channelMode(ch, data1)
	case kind == midiin.ControlChange:
		k.controlChange(ch, data1, data2)
	}
}

// setTouch keeps the touch that comes with a note-on or a key pressure. All the notes of that key's chord or arpeggio
// follow it.
func (k *keyboard) setTouch(m midiin.Message, t command.Touch) {
	if m.Kind() == midiin.KeyPressure || m.Kind() == midiin.NoteOn && m.Data2 > 0 {
		k.channels[m.Channel()].touches[m.Data1&fullValue] = t
	}
}

func (k *keyboard) controlChange(ch int, number, value byte) {
	c := &k.channels[ch]
	wasDown := c.pedal(int(number))
	c.cc[number], k.latest[number] = value, value
	switch number {
	case ccPan: // 0 and 1 are both hard left, so that 64 is the middle
		c.pan = max(-1, (float64(value)-centreValue)/(fullValue-centreValue))
	case ccSustain:
		k.releaseUnheld()
	case ccSostenuto:
		for i := range k.notes {
			if n := &k.notes[i]; k.reaches(ch, n.channel) && wasDown != c.pedal(ccSostenuto) {
				n.sostenuto = !wasDown && !n.released
			}
		}
		k.releaseUnheld()
	case ccSlide:
		k.last.slide = unipolar(value)
	case command.CCPoint:
		for i := range k.notes {
			if n := &k.notes[i]; n.touched() && int(n.channel) == ch {
				k.applyPoint(n)
			}
		}
	case ccNRPNLSB, ccNRPNMSB, ccRPNLSB, ccRPNMSB:
		c.nrpn = number <= ccNRPNMSB
	case ccDataEntry, ccDataEntryLSB, ccIncrement, ccDecrement:
		k.dataEntry(ch, number, value)
	}
}

func (k *keyboard) dataEntry(ch int, controller, value byte) {
	c := &k.channels[ch]
	switch parameter := c.selected(); parameter {
	case rpnBendRange, rpnFineTuning, rpnCoarseTuning:
		c.dataEntry(parameter, controller, value, k.settings.BendRange)
		master := k.zones.master(ch)
		for i := range k.channels { // a zone's members share one bend range
			if parameter == rpnBendRange && master >= 0 && k.zones.master(i) == master {
				k.channels[i].registered[rpnBendRange] = c.registered[rpnBendRange]
			}
		}
	case rpnTuningProgram:
		switch controller {
		case ccDataEntry:
			k.selectTuning(ch, value)
		case ccIncrement:
			k.selectTuning(ch, min(c.program+1, fullValue))
		case ccDecrement:
			k.selectTuning(ch, max(c.program, 1)-1)
		}
	case rpnZone:
		if controller == ccDataEntry && (ch == lowerMaster || ch == upperMaster) {
			k.resizeZone(ch, int(value))
		}
	}
}

// channelMode acts on a channel mode message. On an MPE master channel it covers the whole zone.
func (k *keyboard) channelMode(ch int, number byte) {
	switch {
	case number == ccAllSoundOff:
		k.allSoundOff(ch)
	case number == ccResetControllers:
		k.resetControllers(ch)
	case number >= ccAllNotesOff:
		if number >= ccMonoOn {
			k.channels[ch].mono = number != ccPolyOn && k.zones == zones{}
		}
		k.allNotesOff(ch)
	}
}

func (k *keyboard) resetControllers(ch int) {
	k.latest.reset()
	k.last.pressure, k.last.keyPressure = 0, 0
	for i := range k.channels {
		if k.reaches(ch, byte(i)) {
			k.channels[i].resetControllers()
		}
	}
	for i := range k.notes {
		if n := &k.notes[i]; k.reaches(ch, n.channel) {
			n.sostenuto, n.keyPressure = false, 0
		}
	}
	k.releaseUnheld()
}

// panic stops every note, and resets the controllers, volumes and pans. Bend ranges,
// tunings and zones stay, since a keyboard sends them only once.
func (k *keyboard) panic() {
	for ch := range k.channels {
		k.resetControllers(ch)
		k.channels[ch].cc[ccVolume], k.channels[ch].pan = fullValue, 0
		k.allSoundOff(ch)
	}
	k.setup.attenuation, k.dirty = 0, true
}

// reset releases every note, and forgets all that MIDI has set.
func (k *keyboard) reset() {
	k.releaseAll()
	for ch := range k.channels {
		k.detachNotes(ch)
		k.channels[ch] = newChannel()
	}
	k.zones, k.setup, k.latest, k.last = zones{}, setup{}, k.channels[0].cc, gesture{}
}

func (k *keyboard) releaseAll() {
	for ch := range k.channels {
		k.controlChange(ch, ccSustain, 0)
		k.controlChange(ch, ccSostenuto, 0)
		k.allNotesOff(ch)
	}
}
