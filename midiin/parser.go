package midiin

// A byte from firstStatus up is a status byte. From firstSystem up it starts a system message, which has no
// channel. From firstRealTime up it is a real-time message, which may interrupt any other.
const (
	firstStatus   = 0x80
	firstSystem   = 0xF0
	firstRealTime = 0xF8
)

// Parser finds the channel messages in a stream of MIDI bytes. It follows
// running status, and skips real-time bytes, system messages of any length and
// whatever comes before the first status byte. The zero value is ready to use.
type Parser struct {
	status, data1 byte
	hasData1      bool // The first of two data bytes has arrived.
}

// Feed takes the next byte, and returns the message that it completes, if any.
// It does not allocate.
func (p *Parser) Feed(b byte) (Message, bool) {
	switch {
	case b >= firstRealTime:
	case b >= firstSystem:
		*p = Parser{}
	case b >= firstStatus:
		*p = Parser{status: b}
	case p.status == 0:
	case dataBytes(p.status) == 1:
		return Message{p.status, b, 0}, true
	case p.hasData1:
		p.hasData1 = false
		return Message{p.status, p.data1, b}, true
	default:
		p.data1, p.hasData1 = b, true
	}
	return Message{}, false
}

// maxSysEx is the most bytes that a system exclusive message may hold. The longest tuning message has 516.
const maxSysEx = 1024

// endOfSysEx closes a system exclusive message.
const endOfSysEx = 0xF7

// SystemParser is a Parser that also gives real-time, song position and system exclusive messages. It skips
// a system exclusive message of over 1024 bytes, or one that another status byte cuts off.
// The zero value is ready to use.
type SystemParser struct {
	channel Parser
	inSysEx bool
	length  int
	buffer  [maxSysEx]byte
}

// Feed takes the next byte, and returns the message that it completes, if any. It does not allocate.
// A real-time byte comes at once, as the status of a message, even from the middle of another.
// After a message whose status is SysEx, call the method SysEx for its bytes.
func (p *SystemParser) Feed(b byte) (Message, bool) {
	if b >= firstRealTime {
		return Message{Status: b}, true
	}
	switch {
	case b == SysEx:
		p.inSysEx, p.length = true, 0
	case !p.inSysEx:
	case b == endOfSysEx:
		p.inSysEx = false
		return Message{Status: SysEx}, true
	case b >= firstStatus || p.length == maxSysEx:
		p.inSysEx = false
	default:
		p.buffer[p.length] = b
		p.length++
	}
	if b == SongPosition {
		p.channel = Parser{status: b}
		return Message{}, false
	}
	m, ok := p.channel.Feed(b)
	if m.Status == SongPosition { // It has no running status.
		p.channel = Parser{}
	}
	return m, ok
}

// SysEx returns the bytes between 0xF0 and 0xF7 of the message that Feed has just returned.
// They lie in the parser, and are valid until the next Feed.
func (p *SystemParser) SysEx() []byte { return p.buffer[:p.length] }

// dataBytes returns how many bytes follow a status byte, other than that of SysEx.
func dataBytes(status byte) int {
	const timeCode, songSelect = 0xF1, 0xF3
	switch kind := Kind(status & 0xF0); {
	case kind == ProgramChange, kind == ChannelPressure, status == timeCode, status == songSelect:
		return 1
	case status < firstSystem, status == SongPosition:
		return 2
	}
	return 0
}

// valid reports whether m is a channel message whose data bytes are in range.
func (m Message) valid() bool {
	return m.Status >= firstStatus && m.Status < firstSystem && m.Data1|m.Data2 < firstStatus
}
