package command

import "stringphone/midiin"

// Setup says what a command of KindSetup sets. The command's Value is the new value.
// These are the settings that system exclusive messages carry, and Reset clears them all.
type Setup struct {
	Target   Target
	Program  byte   // for KeyPitch: the tuning program, 0 to 127
	Key      byte   // for KeyPitch, a key; for OctaveOffset, a pitch class, where 0 is C
	Channels uint16 // for OctaveOffset: a bit for each channel, with channel 1 lowest
	Retune   bool   // for KeyPitch and OctaveOffset: the notes that already sound change too
}

// Target is a setting that belongs to MIDI, and not to the preset.
type Target uint8

// The targets. Pitches are in semitones.
const (
	MasterVolume Target = iota + 1 // 0 to 1; the amplitude is its square
	MasterFine                     // -1 to 1
	MasterCoarse                   // -64 to 63
	KeyPitch                       // in place of the preset's tuning: 0 to 128, where 69 is 440 Hz
	OctaveOffset                   // added to a pitch class in every octave: -1 to 1
)

// SetUp changes one of MIDI's settings. The engine clamps the value, and ignores NaN.
func SetUp(s Setup, value float64) Command { return Command{Kind: KindSetup, Setup: s, Value: value} }

// Sync is a message from a sequencer that the instrument can keep time with.
type Sync uint8

// The messages of KindSync.
const (
	Pulse        Sync = iota + 1 // MIDI clock: 24 to a beat
	Start                        // from the beginning of the song, at the next pulse
	Continue                     // from the present position, at the next pulse
	Stop                         // pulses may go on
	SongPosition                 // the command's Value is the position in beats
)

// system returns the command for a message that has no channel, or the zero Command.
func system(m midiin.Message) Command {
	const sixteenthsPerBeat = 4
	c := Command{Kind: KindSync}
	switch m.Status {
	case midiin.TimingClock:
		c.Sync = Pulse
	case midiin.Start:
		c.Sync = Start
	case midiin.Continue:
		c.Sync = Continue
	case midiin.Stop:
		c.Sync = Stop
	case midiin.SongPosition:
		c.Sync, c.Value = SongPosition, float64(int(m.Data2)<<7|int(m.Data1))/sixteenthsPerBeat
	case midiin.SystemReset:
		return Do(Reset)
	default:
		return Command{}
	}
	return c
}
