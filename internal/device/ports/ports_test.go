//go:build linux

package ports

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"stringphone/midiin"
)

const patience = 30 * time.Second

func next(t *testing.T, events <-chan Event) Event {
	t.Helper()
	select {
	case e := <-events:
		return e
	case <-time.After(patience):
		t.Fatal("no event")
		return Event{}
	}
}

// plugIn makes a FIFO that the watcher already wants, and opens it for writing.
func plugIn(t *testing.T) (<-chan Event, *os.File) {
	path := filepath.Join(t.TempDir(), "keyboard")
	events := make(chan Event, 4)
	w := Watch(func(e Event) { events <- e })
	w.Choose(false, []string{path})
	t.Cleanup(w.Close)
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	return events, openWriter(t, path)
}

func openWriter(t *testing.T, path string) *os.File {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	return file
}

func TestAFloodLosesNothing(t *testing.T) {
	events, keyboard := plugIn(t)
	const pairs = 20000 // more than a pipe holds
	go func() {
		_, _ = keyboard.Write(append([]byte{60, 1, 0x90}, bytes.Repeat([]byte{60, 0xF8, 100, 60, 0}, pairs)...))
	}()
	for i := range 2 * pairs {
		if i%2 == 0 && next(t, events).Status != midiin.TimingClock {
			t.Fatalf("no clock came before note %d", i)
		}
		if e, want := next(t, events), midiin.NoteOn.On(0, 60, byte(100*(1-i%2))); e.Message != want {
			t.Fatalf("event %d is %+v, want %v", i, e, want)
		}
	}
}

func TestAKeyboardThatLeavesIsGone(t *testing.T) {
	events, keyboard := plugIn(t)
	for _, leave := range []func() error{keyboard.Close, func() error { return os.Remove(keyboard.Name()) }} {
		if _, err := keyboard.Write([]byte{0x90, 60, 100}); err != nil {
			t.Fatal(err)
		}
		note := next(t, events)
		time.Sleep(briefWriter)
		if err := leave(); err != nil {
			t.Fatal(err)
		}
		if e := next(t, events); note.Gone || !e.Gone || e.Source != note.Source {
			t.Errorf("%+v, then %+v", note, e)
		}
		if _, err := os.Stat(keyboard.Name()); err == nil {
			keyboard = openWriter(t, keyboard.Name())
		}
	}
}

func TestASourceWhoseActiveSensingStopsIsGone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var gone atomic.Int32
		h := hub{handle: func(e Event) {
			if e.Gone {
				gone.Add(int32(e.Source))
			}
		}}
		sensing, plain := h.newSource(), h.newSource()
		play := func(s *source, pause time.Duration, want int32, data ...byte) {
			t.Helper()
			s.receive(time.Now(), data)
			time.Sleep(pause)
			if got := gone.Swap(0); got != want {
				t.Errorf("%v after % X, source %d is gone, want %d", pause, data, got, want)
			}
		}
		play(plain, time.Minute, 0, 0x90, 60, 100)
		play(sensing, 300*time.Millisecond, 0, 0xFE)
		play(sensing, 300*time.Millisecond, 0, 0x90, 60, 100) // any message will do
		play(plain, 300*time.Millisecond, 1, 0x90, 62, 100)
		play(sensing, time.Minute, 0, 0x90, 60, 100) // it has not said that it senses again
	})
}

func TestSysExArrivesWholeFromItsPieces(t *testing.T) {
	var got []byte
	h := hub{handle: func(e Event) { got = append(append(got, e.Status), e.SysEx...) }}
	s := h.newSource()
	s.receive(time.Now(), []byte{0xF0, 0x7E, 0x7F})
	s.receive(time.Now(), []byte{0xF8, 9, 1, 0xF7})
	if want := []byte{0xF8, 0xF0, 0x7E, 0x7F, 9, 1}; !bytes.Equal(got, want) {
		t.Errorf("got % X, want % X", got, want)
	}
}

func TestCheck(t *testing.T) {
	dir := t.TempDir()
	for name, want := range map[string]string{
		"Keystation": "", "In/Out": "", "/dev/snd/midiC9D0": "", filepath.Join(dir, "later"): "",
		dir: "not a MIDI device", "./ports.go": "not a MIDI device", "absent.mid": "absent.mid",
		filepath.Join(dir, "no", "fifo"): "fifo",
	} {
		if err := Check(name); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestNamesOutliveALSAsNumbers(t *testing.T) {
	p := port{name: "Keys MIDI 1", aliases: []string{"Keys:Keys MIDI 1"}}
	if !p.matches("Keys:Keys MIDI 1 20:0") || !p.matches("keys midi") || p.matches("Keys MIDI 2") {
		t.Error("the wrong port matches")
	}
}
