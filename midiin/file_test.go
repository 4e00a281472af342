package midiin

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// These are pieces of a track, each with its delta time. A beat is 100 ticks.
const (
	on       = "\x00\x90\x3c\x64"
	beatOff  = "\x64\x80\x3c\x00"
	fast     = "\xff\x51\x03\x03\xd0\x90" // This sets 240 beats a minute, and needs a delta time.
	endTrack = "\x00\xff\x2f\x00"
)

func chunk(name, body string) string {
	return name + string(binary.BigEndian.AppendUint32(nil, uint32(len(body)))) + body
}

func song(format byte, division uint16, tracks ...string) string {
	header := []byte{0, format, byte(len(tracks) >> 8), byte(len(tracks)), byte(division >> 8), byte(division)}
	data := chunk("MThd", string(header))
	for _, track := range tracks {
		data += chunk("MTrk", track+endTrack)
	}
	return data
}

type fileCase struct {
	data    string
	times   []float64 // The time of each event is followed by the duration.
	warning string
}

func fileCases() map[string]fileCase {
	plain, two := song(0, 100, on+beatOff), song(1, 100, on+beatOff, on+beatOff)
	one, both := []float64{0, 0.5, 0.5}, []float64{0, 0, 0.5, 0.5, 0.5}
	second := strings.LastIndex(two, "MTrk")
	const riff = "RIFF\xff\x00\x00\x00RMIDDISP\x01\x00\x00\x00a\x00data\x22\x00\x00\x00"
	const system = "\x00\xff\x01\x01a\x00\xf0\x01\xf7\x00\xf2\x01\x01" // Text, SysEx and a song position.
	sequence := song(2, 100, "\x00"+fast+on+beatOff, on+beatOff)
	return map[string]fileCase{
		"format 0":               {plain, one, ""},
		"format 1":               {two, both, ""},
		"format 2":               {sequence, []float64{0, 0.25, 0.25, 0.75, 0.75}, ""},
		"tempo on a later track": {song(1, 100, on+beatOff, "\x32"+fast), []float64{0, 0.375, 0.375}, ""},
		"SMPTE":                  {song(0, 0xE728, "\x00"+fast+on+beatOff), []float64{0, 0.1, 0.1}, ""},
		"SMPTE drop-frame":       {song(0, 0xE364, on+beatOff), []float64{0, 1.001 / 30, 1.001 / 30}, ""},
		"RMID":                   {riff + plain + "LIST\x00\x00\x00\x00", one, ""},
		"MacBinary":              {strings.Repeat("\x00", 128) + plain + "\x00\x00\x00", one, ""},
		"unknown chunk":          {two[:second] + chunk("XFIH", "MTrk") + two[second:], both, ""},
		"status after meta":      {song(0, 100, on+system+"\x64\x3c\x00"), one, ""},
		"silence at the end":     {song(0, 100, on+beatOff+"\x64\xff\x01\x00"), []float64{0, 0.5, 1}, ""},
		"length too great":       {strings.Replace(two, "\x00\x0c", "\x00\x14", 1), both, ""},
		"stray bytes":            {two[:second] + "\x00\x00\x00" + two[second:], both, "3 stray bytes"},
		"missing track":          {two[:second], one, "1 of its 2"},
		"cut under a held key":   {two[:len(two)-5], []float64{0, 0, 0, 0.5, 0.5}, "track 2 is cut off"},
		"tempo 0":                {song(0, 100, "\x00\xff\x51\x03\x00\x00\x00"+on+beatOff), one, "impossible"},
		"velocity 200":           {song(0, 100, "\x00\x90\x3c\xc8"+on+beatOff), one, "impossible"},
		"overlong text":          {song(0, 100, on+beatOff+"\x00\xff\x01\xff\xff\xff\x7f"), one, "cut off"},
	}
}

func TestFileVariantsAndDamage(t *testing.T) {
	for name, c := range fileCases() {
		file, err := parseFile([]byte(c.data), false)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		var times []float64
		for _, e := range file.Events {
			times = append(times, e.Time)
		}
		times = append(times, file.Duration)
		if !slices.EqualFunc(times, c.times, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
			t.Errorf("%s: times %v, want %v", name, times, c.times)
		}
		warnings := strings.Join(file.Warnings, "; ")
		if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: warnings %q, want %q", name, warnings, c.warning)
		}
	}
}

func TestEveryTruncationGivesAnErrorOrAWarning(t *testing.T) {
	data := []byte(song(1, 100, "\x00"+fast, on+beatOff, on+beatOff))
	for n := range data {
		if file, err := parseFile(data[:n], false); err == nil && len(file.Warnings) == 0 {
			t.Errorf("%d of %d bytes gave no warning", n, len(data))
		}
	}
}

func TestRefusalsNameTheFileAndTheCause(t *testing.T) {
	path := filepath.Join(t.TempDir(), "song.mid")
	for cause, data := range map[string]string{
		"not a MIDI file": "some words",
		"header":          song(0, 100)[:11],
		"format 3":        song(3, 100, on),
		"division of 0":   song(0, 0xE700, on),
		"no tracks":       song(1, 100),
		"hours":           song(0, 100, "\xff\xff\xff\x7f\x90\x3c\x64"),
		"events":          song(0, 100, "\x00\xd0"+strings.Repeat("\x00\x00", maxEvents)+"\x00"),
		"KiB":             strings.Repeat("a", maxFileBytes+1),
	} {
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := ReadFile(path)
		if err == nil || !strings.Contains(err.Error(), cause) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("%s: %v", cause, err)
		}
	}
}

func TestWritingAndReadingKeepsEventsAndTheirOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var events []Event
		var p Parser
		var time float64
		for _, b := range rapid.SliceOfN(rapid.Byte(), 0, 400).Draw(t, "stream") {
			if m, ok := p.Feed(b ^ 0x80*(b&1)); ok {
				time += rapid.SampledFrom([]float64{0, 0.0001, 0.37, 100}).Draw(t, "gap")
				events = append(events, Event{time, m})
			}
		}
		data, err := marshal(append(events, Event{0, Message{Status: 0xF8}}), nil)
		if err != nil {
			t.Fatal(err)
		}
		file, err := parseFile(data, false)
		if err != nil {
			t.Fatal(err)
		}
		same := func(a, b Event) bool { return a.Message == b.Message && math.Abs(a.Time-b.Time) < 0.00027 }
		if !slices.EqualFunc(file.Events, events, same) || file.Warnings != nil {
			t.Fatalf("got %v, want %v", file, events)
		}
	})
}

func FuzzFile(f *testing.F) {
	for _, c := range fileCases() {
		f.Add([]byte(c.data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := parseFile(data, true)
		if err != nil {
			return
		}
		last, sysEx := 0.0, len(file.SysEx)
		for _, e := range pairNotes(file.Events) {
			if e.Status == SysEx {
				sysEx--
			}
			if !e.valid() && e.Status != SysEx || !(e.Time >= last && e.Time <= file.Duration) {
				t.Fatalf("%v after %g s, in a file of %g s", e, last, file.Duration)
			}
			last = e.Time
		}
		if sysEx != 0 || len(file.Events) > len(data) || len(file.Warnings) > maxWarnings+1 {
			t.Fatalf("%d events and %d warnings from %d bytes", len(file.Events), len(file.Warnings), len(data))
		}
	})
}

// Each note comes with a change of tempo, on each of 16 tracks.
func BenchmarkFile(b *testing.B) {
	for _, events := range []int{30_000, 300_000} {
		track := strings.Repeat(on+"\x00"+fast+beatOff, events/3/16)
		data := []byte(song(1, 100, slices.Repeat([]string{track}, 16)...))
		b.Run(fmt.Sprint(events), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := parseFile(data, false); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
