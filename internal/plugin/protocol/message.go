package protocol

import (
	"fmt"
	"io"
	"slices"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/midiin"
)

// Kind says what a message carries. Messages pass both ways over a socket, which is a child's standard input.
type Kind uint32

// The kinds of message. The comments give each one's payload and its way.
const (
	// KindSound carries a Sound and then a preset file. The skin gives it to a new engine or editor, and whenever
	// the sound is replaced. The editor gives it to the skin. The converter answers it with the whole saved state.
	KindSound Kind = iota + 1
	// KindState carries a saved state to the converter, which answers with KindSound. Empty, it asks for a new
	// instance's sound.
	KindState
	KindProblem // text, from a child that is about to end; to the editor, why there is no engine
	KindReady   // the latency in frames as a uint32, from the engine
	KindEdit    // an Edit, from the editor; it begins a gesture unless one is under way
	KindLetGo   // nothing, from the editor; it ends every gesture
	KindPoll    // a Poll, from the editor; the skin answers with KindValues, and passes it to the engine
	KindValues  // a Sound without a file, to the editor
	KindStatus  // a Status and then float32 samples of the input, from the engine to the editor
	KindPlay    // a Play, from the editor to the engine
	KindGone    // nothing, to the engine: the editor has ended
)

// Header comes before each payload.
type Header struct {
	Kind   Kind
	Length uint32
}

// MaxLength bounds a payload, in bytes. It is more than the largest preset file.
const MaxLength = 8 << 20

// Sound is every parameter's value. These override the values in the preset file that follows it.
type Sound struct {
	Serial uint64 // the skin counts the sounds that it has had
	Values [MaxSlots]float64
}

// Edit is a move of one of the editor's controls.
type Edit struct {
	Slot  uint64
	Value float64
}

// Poll asks for news.
type Poll struct {
	Listen bool // send the input's samples with each Status
}

// Play is a key, a wheel or a button of the editor.
type Play struct {
	Message midiin.Message
	Action  command.Action // unless it is 0, in place of Message
}

// Status is what the editor shows of the engine.
type Status struct {
	Fresh               bool // the host has run a block since the last Status
	NoVoice, Silent     bool // no voice is routed; one is, but has long been digital silence
	Rate, Frames        int
	Latency, Late, MIDI int // frames; blocks; messages so far
	Load                float64
	Telemetry           telemetry.Telemetry
}

// Conn is a child's end of its connection to the skin. One goroutine may receive while another sends.
type Conn struct {
	From io.Reader
	To   io.Writer

	header  Header
	payload []byte
	out     []byte
}

// Receive returns the next message. Its payload is valid until the next call.
func (c *Conn) Receive() (Kind, []byte, error) {
	if _, err := io.ReadFull(c.From, Bytes(&c.header)); err != nil {
		return 0, nil, err
	}
	length := int(c.header.Length)
	if length > MaxLength {
		return 0, nil, fmt.Errorf("a message of %d bytes is too long", length)
	}
	c.payload = slices.Grow(c.payload[:0], length)[:length]
	_, err := io.ReadFull(c.From, c.payload)
	return c.header.Kind, c.payload, err
}

// Send writes a message whose payload is the parts, one after another.
func (c *Conn) Send(kind Kind, parts ...[]byte) error {
	header := Header{Kind: kind}
	for _, part := range parts {
		header.Length += uint32(len(part))
	}
	c.out = append(c.out[:0], Bytes(&header)...)
	for _, part := range parts {
		c.out = append(c.out, part...)
	}
	_, err := c.To.Write(c.out)
	return err
}

// Take fills a value from the start of a payload, and returns the rest.
func Take[T any](payload []byte, value *T) (rest []byte) {
	return payload[copy(Bytes(value), payload):]
}
