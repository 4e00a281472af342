package command

import (
	"bytes"
	"slices"
	"testing"
)

func decode(body string) (commands []Command) {
	SysEx([]byte(body), func(c Command) { commands = append(commands, c) })
	return commands
}

func TestShortSysExMessages(t *testing.T) {
	reset := []Command{Do(Reset)}
	set := func(s Setup, value float64) []Command { return []Command{SetUp(s, value)} }
	for name, c := range map[string]struct {
		body string
		want []Command
	}{
		"GM on":                  {"\x7E\x7F\x09\x01", reset},
		"GM2 on":                 {"\x7E\x10\x09\x03", reset},
		"GS reset":               {"\x41\x10\x42\x12\x40\x00\x7F\x00\x41", reset},
		"GS mode":                {"\x41\x10\x42\x12\x00\x00\x7F\x00\x01", reset},
		"XG on":                  {"\x43\x10\x4C\x00\x00\x7E\x00", reset},
		"GS reverb":              {"\x41\x10\x42\x12\x40\x01\x30\x04\x0B", nil},
		"controller destination": {"\x7F\x7F\x09\x01\x00\x00\x42", nil},
		"full volume":            {"\x7F\x7F\x04\x01\x7F\x7F", set(Setup{Target: MasterVolume}, 1)},
		"fine tuning":            {"\x7F\x7F\x04\x03\x00\x60", set(Setup{Target: MasterFine}, 0.5)},
		"coarse tuning":          {"\x7F\x7F\x04\x04\x00\x3D", set(Setup{Target: MasterCoarse}, -3)},
		"a note, and one that stays": {
			"\x7F\x7F\x08\x02\x05\x02\x39\x3A\x40\x00\x3C\x7F\x7F\x7F",
			set(Setup{Target: KeyPitch, Program: 5, Key: 57, Retune: true}, 58.5),
		},
		"a note for later": {
			"\x7E\x7F\x08\x07\x01\x05\x01\x39\x3A\x20\x00", set(Setup{Target: KeyPitch, Program: 5, Key: 57}, 58.25),
		},
		"fewer notes than it says": {"\x7F\x7F\x08\x02\x05\x02\x39\x3A\x40\x00", nil},
	} {
		if got := decode(c.body); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestTuningTables(t *testing.T) {
	const name = "sixteen letters."
	var keys []byte
	for key := range byte(keyCount) {
		keys = append(keys, key/2, key%2*64, 0) // quarter tones
	}
	cents, fine := bytes.Repeat([]byte{64}, 12), bytes.Repeat([]byte{64, 0}, 12)
	cents[4], fine[8] = 14, 32 // E is 50 cents flat
	key, class := Setup{Target: KeyPitch, Program: 3, Key: 64}, Setup{Target: OctaveOffset, Key: 4, Channels: 0x8081}
	now := class
	now.Retune = true
	for body, want := range map[string]struct {
		count int
		among Command
	}{
		"\x7E\x00\x08\x01\x03" + name + string(keys):      {128, SetUp(key, 32)},
		"\x7E\x00\x08\x04\x01\x03" + name + string(keys):  {128, SetUp(key, 32)},
		"\x7E\x00\x08\x05\x01\x03" + name + string(cents): {128, SetUp(key, 63.5)},
		"\x7E\x00\x08\x06\x01\x03" + name + string(fine):  {128, SetUp(key, 63.5)},
		"\x7E\x00\x08\x08\x02\x01\x01" + string(cents):    {12, SetUp(class, -0.5)},
		"\x7F\x00\x08\x09\x02\x01\x01" + string(fine):     {12, SetUp(now, -0.5)},
	} {
		if got := decode(body); len(got) != want.count || !slices.Contains(got, want.among) {
			t.Errorf("% X: %d commands, which should be %d and include %+v", body[:4], len(got), want.count, want.among)
		}
		for length := range len(body) {
			if got := decode(body[:length]); got != nil {
				t.Errorf("% X, cut to %d bytes, gives %d commands", body[:4], length, len(got))
			}
		}
	}
}
