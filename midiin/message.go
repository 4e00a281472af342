package midiin

// Message is one MIDI message. Data2 is 0 in those that have a single
// data byte. A note-on of velocity 0 is not rewritten, and means note-off.
type Message struct {
	Status, Data1, Data2 byte
}

// Kind is the upper half of a status byte.
type Kind byte

// These are the kinds of channel message.
const (
	NoteOff         Kind = 0x80
	NoteOn          Kind = 0x90
	KeyPressure     Kind = 0xA0
	ControlChange   Kind = 0xB0
	ProgramChange   Kind = 0xC0
	ChannelPressure Kind = 0xD0
	PitchBend       Kind = 0xE0
)

// System is the kind of the messages that have no channel. Only SystemParser and Sequence give them.
// Their status byte says what they are, and their Channel means nothing.
const System Kind = 0xF0

// These are status bytes of system messages. A message of SysEx stands for bytes that are kept apart from it.
const (
	SysEx         = 0xF0
	SongPosition  = 0xF2
	TimingClock   = 0xF8
	Start         = 0xFA
	Continue      = 0xFB
	Stop          = 0xFC
	ActiveSensing = 0xFE
	SystemReset   = 0xFF
)

// Kind says what the message does.
func (m Message) Kind() Kind { return Kind(m.Status & 0xF0) }

// Channel is the message's channel, from 0 to 15.
func (m Message) Channel() int { return int(m.Status & 0x0F) }

// On makes a message of this kind on a channel from 0 to 15.
func (k Kind) On(channel int, data1, data2 byte) Message {
	return Message{byte(k) | byte(channel&0x0F), data1, data2}
}

// Event is a message at a time, in seconds from the start.
type Event struct {
	Time float64
	Message
}
