package osc

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
	"time"
)

const (
	word      = 4 // bytes; every part of a packet is padded to a whole number of these
	bundleTag = "#bundle\x00"
	maxDepth  = 8 // of bundles within bundles
)

// message is one OSC message.
type message struct {
	due     time.Time // zero is at once
	address string
	args    []argument
}

// argument is a number of any type, or a string. True and false are 1 and 0.
type argument struct {
	number float64
	text   string
	isText bool
}

// parse returns a packet's messages in order, or nothing if any part of it is malformed.
func parse(packet []byte) []message {
	var p parser
	p.element(packet, time.Time{}, 0)
	if p.failed {
		return nil
	}
	return p.messages
}

type parser struct {
	messages []message
	failed   bool
}

// element reads a message or a bundle. A bundle is never due before the one that holds it.
func (p *parser) element(data []byte, due time.Time, depth int) {
	data, isBundle := bytes.CutPrefix(data, []byte(bundleTag))
	if !isBundle {
		p.message(data, due)
		return
	}
	if own := timeOf(p.number(&data, 2*word)); own.After(due) {
		due = own
	}
	p.failed = p.failed || depth == maxDepth
	for len(data) > 0 && !p.failed {
		size := p.number(&data, word)
		p.element(p.take(&data, size), due, depth+1)
	}
}

// timeOf converts a time tag: seconds since 1900, with 32 bits after the point. The tag for "at once" is 1.
func timeOf(tag uint64) time.Time {
	const unixEpoch, fractionBits = 2_208_988_800, 32
	if tag>>fractionBits < unixEpoch {
		return time.Time{}
	}
	nanoseconds := (tag & math.MaxUint32) * uint64(time.Second) >> fractionBits
	return time.Unix(int64(tag>>fractionBits-unixEpoch), int64(nanoseconds))
}

func (p *parser) message(data []byte, due time.Time) {
	m, tags := message{due: due, address: p.text(&data)}, ","
	if len(data) > 0 { // early senders leave out the tags of a message without arguments
		tags = p.text(&data)
	}
	if !strings.HasPrefix(m.address, "/") || !strings.HasPrefix(tags, ",") {
		p.failed = true
		return
	}
	for _, tag := range []byte(tags[1:]) {
		if tag != 'N' && tag != 'I' { // nil and impulse carry no value
			m.args = append(m.args, p.argument(&data, tag))
		}
	}
	p.messages = append(p.messages, m)
}

// argument fails on the types that no address takes, and on a number that is not finite.
func (p *parser) argument(data *[]byte, tag byte) (a argument) {
	switch tag {
	case 'i':
		a.number = float64(int32(p.number(data, word)))
	case 'h':
		a.number = float64(int64(p.number(data, 2*word)))
	case 'f':
		a.number = float64(math.Float32frombits(uint32(p.number(data, word))))
	case 'd':
		a.number = math.Float64frombits(p.number(data, 2*word))
	case 's', 'S':
		a.text, a.isText = p.text(data), true
	case 'T':
		a.number = 1
	case 'F':
	default:
		p.failed = true
	}
	p.failed = p.failed || math.IsNaN(a.number) || math.IsInf(a.number, 0)
	return a
}

func (p *parser) take(data *[]byte, size uint64) (taken []byte) {
	if size > uint64(len(*data)) {
		p.failed = true
		return nil
	}
	taken, *data = (*data)[:size], (*data)[size:]
	return taken
}

// number reads so many bytes, with the highest first.
func (p *parser) number(data *[]byte, size uint64) (n uint64) {
	for _, b := range p.take(data, size) {
		n = n<<8 | uint64(b)
	}
	return n
}

func (p *parser) text(data *[]byte) string {
	text, _, _ := bytes.Cut(*data, []byte{0})
	p.take(data, uint64(len(text)/word+1)*word)
	return string(text)
}

// marshal returns the packet of a message that is due at once. Its numbers are 32-bit floats.
func (m message) marshal() []byte {
	tags, values := ",", []byte(nil)
	for _, a := range m.args {
		if a.isText {
			tags, values = tags+"s", appendText(values, a.text)
		} else {
			tags, values = tags+"f", binary.BigEndian.AppendUint32(values, math.Float32bits(float32(a.number)))
		}
	}
	return append(appendText(appendText(nil, m.address), tags), values...)
}

func appendText(to []byte, text string) []byte {
	return append(append(to, text...), make([]byte, word-len(text)%word)...)
}
