package midiin

import (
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

func TestParserDoesNotAllocate(t *testing.T) {
	var p Parser
	if n := testing.AllocsPerRun(10, func() {
		for b := range 1 << 10 {
			p.Feed(byte(b * 7))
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
		ticked := feed(new(Parser), strings.Join(strings.Split(stream, ""), "\xf8"))
		if !slices.Equal(got, ticked) {
			t.Errorf("clock ticks changed %v to %v", got, ticked)
		}
		if next := feed(&p, "\x90\x3c\x64"); !slices.Equal(next, []Message{{0x90, 60, 100}}) {
			t.Errorf("the next note came as %v", next)
		}
	})
}
