package midiin

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func feed(p *Parser, stream string) (messages []Message) {
	for _, b := range []byte(stream) {
		if m, ok := p.Feed(b); ok {
			messages = append(messages, m)
		}
	}
	return messages
}

func TestParser(t *testing.T) {
	note, long := Message{0x90, 60, 100}, strings.Repeat("\x3c", 100_000)
	for name, c := range map[string]struct {
		stream string
		want   []Message
	}{
		"running status":          {"\x90\x3c\x64\x3c\x00", []Message{note, {0x90, 60, 0}}},
		"one data byte":           {"\xd1\x05\x06", []Message{{0xD1, 5, 0}, {0xD1, 6, 0}}},
		"real time inside":        {"\x90\xf8\x3c\xfe\xff\x64\xfa\x3c\x64", []Message{note, note}},
		"start in mid-message":    {"\x3c\x64\x01\x90\x3c\x64", []Message{note}},
		"unfinished message":      {"\xb0\x07\x90\x3c\x64", []Message{note}},
		"long SysEx":              {"\x90\x3c\xf0" + long + "\xf7\x01\x02\x90\x3c\x64", []Message{note}},
		"SysEx that never closes": {"\xf0\x01\x02\x90\x3c\x64", []Message{note}},
		"song position":           {"\x90\x3c\x64\xf2\x10\x20", []Message{note}},
	} {
		if got := feed(new(Parser), c.stream); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// feedSystem describes each message in hexadecimal, with the bytes of a system exclusive one.
func feedSystem(stream string) (all []string, channel []Message) {
	var p SystemParser
	for _, b := range []byte(stream) {
		switch m, ok := p.Feed(b); {
		case !ok:
		case m.Status == SysEx:
			all = append(all, fmt.Sprintf("f0:%x", p.SysEx()))
		case m.Kind() == System:
			all = append(all, fmt.Sprintf("%x", m.Status))
		default:
			all, channel = append(all, fmt.Sprintf("%x", m.Status)), append(channel, m)
		}
	}
	return all, channel
}

func TestSystemParser(t *testing.T) {
	full := strings.Repeat("\x11", maxSysEx)
	for name, c := range map[string][2]string{
		"in order":          {"\x90\x3c\x64\xf0\x7e\x7f\x09\x01\xf7\x80\x3c\x00", "90 f0:7e7f0901 80"},
		"real time inside":  {"\x90\x3c\xfe\x64\xf0\x01\xf8\x02\xf7", "fe 90 f8 f0:0102"},
		"no running status": {"\x90\x3c\x64\xf0\xf7\x3c\x64\xf7", "90 f0:"},
		"cut off":           {"\xf0\x01\x90\x3c\x64\xf7\xf0\x01\xf0\x02\xf7", "90 f0:02"},
		"the longest":       {"\xf0" + full + "\xf7", fmt.Sprintf("f0:%x", full)},
		"too long":          {"\xf0" + full + "\x01\xf7\xf0\x03\xf7", "f0:03"},
	} {
		if got, _ := feedSystem(c[0]); strings.Join(got, " ") != c[1] {
			t.Errorf("%s: got %q, want %q", name, got, c[1])
		}
	}
}

func TestParserDoesNotAllocate(t *testing.T) {
	var p Parser
	var system SystemParser
	if n := testing.AllocsPerRun(10, func() {
		for b := range 1 << 10 {
			p.Feed(byte(b * 7))
			system.Feed(byte(b * 7))
			system.Feed(SysEx)
			system.Feed(1)
		}
	}); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func FuzzParser(f *testing.F) {
	f.Add("\x90\x3c\x64\x3c\xf8\x00\xf0\x01\xf7\xc0\x01")
	f.Fuzz(func(t *testing.T, stream string) {
		var p Parser
		got := feed(&p, stream)
		if slices.ContainsFunc(got, func(m Message) bool { return !m.valid() }) {
			t.Errorf("an impossible message in %v", got)
		}
		if _, channel := feedSystem(stream); !slices.Equal(got, channel) {
			t.Errorf("SystemParser gave %v, and Parser %v", channel, got)
		}
		ticked := feed(new(Parser), strings.Join(strings.Split(stream, ""), "\xf8"))
		if !slices.Equal(got, ticked) {
			t.Errorf("clock ticks changed %v to %v", got, ticked)
		}
		if next := feed(&p, "\x90\x3c\x64"); !slices.Equal(next, []Message{{0x90, 60, 100}}) {
			t.Errorf("the next note came as %v", next)
		}
	})
}
