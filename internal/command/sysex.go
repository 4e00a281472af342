package command

import "bytes"

// The first byte of a system exclusive message says whose it is.
const (
	roland      = 0x41
	yamaha      = 0x43
	nonRealTime = 0x7E
	realTime    = 0x7F
)

// The kinds of universal message: their two sub-IDs, as one number.
const (
	masterVolume       = 0x0401
	masterFineTuning   = 0x0403
	masterCoarseTuning = 0x0404
	tuningDump         = 0x0801
	noteChange         = 0x0802
	bankTuningDump     = 0x0804
	bankNoteChange     = 0x0807
	octaveDump1        = 0x0805
	octaveDump2        = 0x0806
	octaveChange1      = 0x0808
	octaveChange2      = 0x0809
	generalMIDIOn      = 0x0901
	generalMIDI2On     = 0x0903
)

const (
	keyCount     = 128
	pitchClasses = 12
	nameBytes    = 16 // of a tuning program
	centre7      = 1 << 6
	centre14     = 1 << 13
)

// SysEx gives do the commands of a system exclusive message, whose body is the bytes between 0xF0 and 0xF7. It
// knows the GM, GS and XG resets, master volume and tuning, and the MIDI Tuning Standard, whatever device they
// address. Any other message, and one that is cut short, gives nothing. It does not allocate.
func SysEx(body []byte, do func(Command)) {
	const header = 4 // owner, device and two sub-IDs
	if len(body) < header {
		return
	}
	switch owner := body[0]; owner {
	case realTime, nonRealTime:
		universal(int(body[2])<<8|int(body[3]), body[header:], owner == realTime, do)
	case roland, yamaha:
		if isMakersReset(owner, body[2:]) {
			do(Do(Reset))
		}
	}
}

// isMakersReset recognises Roland's GS reset and system mode set, and Yamaha's XG system on and reset of all
// parameters. data follows the device number.
func isMakersReset(owner byte, data []byte) bool {
	starts := func(prefix ...byte) bool { return bytes.HasPrefix(data, prefix) }
	if owner == roland {
		return starts(0x42, 0x12, 0x40, 0x00, 0x7F, 0x00) || starts(0x42, 0x12, 0x00, 0x00, 0x7F)
	}
	return starts(0x4C, 0x00, 0x00, 0x7E, 0x00) || starts(0x4C, 0x00, 0x00, 0x7F, 0x00)
}

// universal decodes a universal message. One that is real-time retunes the notes that sound.
func universal(kind int, data []byte, isRealTime bool, do func(Command)) {
	switch kind {
	case generalMIDIOn, generalMIDI2On:
		if !isRealTime { // among real-time messages, these numbers choose a controller's destination
			do(Do(Reset))
		}
	case masterVolume, masterFineTuning, masterCoarseTuning:
		if isRealTime && len(data) >= 2 {
			do(master(kind, data[1], data[0]))
		}
	case noteChange:
		changeNotes(data, isRealTime, do)
	case bankNoteChange:
		changeNotes(withoutBank(data), isRealTime, do)
	case tuningDump:
		dumpKeys(data, do)
	case bankTuningDump:
		dumpKeys(withoutBank(data), do)
	case octaveDump1, octaveDump2:
		dumpOctave(withoutBank(data), 1+kind-octaveDump1, do)
	case octaveChange1, octaveChange2:
		changeOctave(data, 1+kind-octaveChange1, isRealTime, do)
	}
}

// withoutBank skips the tuning bank: all banks share the engine's 128 programs.
func withoutBank(data []byte) []byte { return data[min(1, len(data)):] }

func value14(high, low byte) float64 { return float64(int(high)<<7 | int(low)) }

func master(kind int, high, low byte) Command {
	switch kind {
	case masterVolume:
		return SetUp(Setup{Target: MasterVolume}, value14(high, low)/(2*centre14-1))
	case masterFineTuning:
		return SetUp(Setup{Target: MasterFine}, value14(high, low)/centre14-1)
	}
	return SetUp(Setup{Target: MasterCoarse}, float64(high)-centre7)
}

// pitchBytes is the length of a key's pitch: a semitone, and 14 bits of the way to the next.
const pitchBytes = 3

func tuneKey(s Setup, pitch []byte, do func(Command)) {
	const unchanged = "\x7F\x7F\x7F"
	if string(pitch[:pitchBytes]) != unchanged {
		s.Target = KeyPitch
		do(SetUp(s, float64(pitch[0])+value14(pitch[1], pitch[2])/(2*centre14)))
	}
}

// changeNotes reads a program, a count, and so many keys, each with its pitch.
func changeNotes(data []byte, retune bool, do func(Command)) {
	const header, entry = 2, 1 + pitchBytes
	if len(data) < header || len(data) < header+entry*int(data[1]) {
		return
	}
	for i := range int(data[1]) {
		change := data[header+entry*i:]
		tuneKey(Setup{Program: data[0], Key: change[0], Retune: retune}, change[1:], do)
	}
}

// dumpKeys reads a program, its name and every key's pitch. Senders disagree on the checksum, so it is not tested.
func dumpKeys(data []byte, do func(Command)) {
	const header = 1 + nameBytes
	if len(data) < header+keyCount*pitchBytes {
		return
	}
	for key := range keyCount {
		tuneKey(Setup{Program: data[0], Key: byte(key)}, data[header+key*pitchBytes:], do)
	}
}

// octaveOffset returns a pitch class's offset in semitones, from a table with one or two bytes for each.
func octaveOffset(table []byte, width, class int) float64 {
	const centsPerSemitone = 100
	if width == 1 {
		return (float64(table[class]) - centre7) / centsPerSemitone
	}
	return value14(table[2*class], table[2*class+1])/centre14 - 1
}

// dumpOctave reads a program, its name and the offsets of the pitch classes.
func dumpOctave(data []byte, width int, do func(Command)) {
	const header = 1 + nameBytes
	if len(data) < header+pitchClasses*width {
		return
	}
	for key := range keyCount {
		pitch := float64(key) + octaveOffset(data[header:], width, key%pitchClasses)
		do(SetUp(Setup{Target: KeyPitch, Program: data[0], Key: byte(key)}, pitch))
	}
}

// changeOctave reads a bit for each channel, and the offsets of the pitch classes.
func changeOctave(data []byte, width int, retune bool, do func(Command)) {
	const header = 3
	if len(data) < header+pitchClasses*width {
		return
	}
	channels := uint16(data[0])<<14 | uint16(data[1])<<7 | uint16(data[2])
	for class := range pitchClasses {
		s := Setup{Target: OctaveOffset, Key: byte(class), Channels: channels, Retune: retune}
		do(SetUp(s, octaveOffset(data[header:], width, class)))
	}
}
