//go:build unix

// Command dropouts counts the periods in which a private JACK server found the
// instrument unfinished, beside an empty client in the same run. The counts are
// the server's own.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"stringphone/internal/settings"
	"stringphone/internal/testrig/jacktest"
	"stringphone/midiin"
)

const (
	voices      = 32
	lowestKey   = 40
	settle      = 3 * time.Second
	emptyClient = "jack_thru"
)

type trial struct {
	program, preset string
	period          int
	length          time.Duration
	window, guard   bool

	dir     string
	server  *jacktest.Server
	running []*exec.Cmd
}

func main() {
	var t trial
	flag.StringVar(&t.program, "bin", "bin/stringphone", "the program")
	flag.StringVar(&t.preset, "preset", "stringphone", "its preset")
	flag.DurationVar(&t.length, "time", 2*time.Minute, "for each period")
	flag.BoolVar(&t.window, "window", false, "run the window on $DISPLAY, and not play")
	flag.BoolVar(&t.guard, "guard", true, "leave the howl guard on")
	flag.Parse()
	fmt.Println("frames  periods  late: stringphone  empty client  server  output dBFS")
	for _, t.period = range []int{128, 64} {
		if err := t.run(); err != nil {
			fmt.Fprintln(os.Stderr, "dropouts:", err)
			os.Exit(1)
		}
	}
}

func (t trial) run() (err error) {
	t.dir, err = os.MkdirTemp("", "dropouts")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(t.dir) }()
	t.server, err = jacktest.NewServer(t.period)
	if err != nil {
		return err
	}
	defer t.server.Close()
	defer func() {
		for _, cmd := range slices.Backward(t.running) {
			_ = jacktest.Stop(cmd)
		}
	}()
	var log serverLog
	t.server.Strict, t.server.Log = true, &log
	if err := t.server.Launch(); err != nil {
		return err
	}
	if err := t.perform(); err != nil {
		return err
	}
	time.Sleep(settle)
	log.take()
	time.Sleep(t.length)
	text := log.take()
	level, err := t.outputLevel()
	late := func(client string) int { return strings.Count(text, "client = "+client+" was not finished") }
	fmt.Printf("%6d  %7.0f  %17d  %12d  %6d  %11.1f\n", t.period, t.length.Seconds()*jacktest.Rate/float64(t.period),
		late("stringphone"), late(emptyClient), strings.Count(text, "JackTimedDriver::Process XRun"), level)
	return err
}

// perform starts both clients, and holds the keys while noise goes into the microphone.
func (t *trial) perform() error {
	fifo, voice := filepath.Join(t.dir, "keyboard"), filepath.Join(t.dir, "voice.wav")
	s := settings.Default()
	s.Audio.API, s.MIDI.Inputs, s.HowlGuard = "jack", []string{fifo}, t.guard
	err := errors.Join(syscall.Mkfifo(fifo, 0o600), s.Save(filepath.Join(t.dir, "stringphone", "settings.toml")),
		jacktest.Write(voice, jacktest.Noise(4, -24)))
	if err != nil {
		return err
	}
	args := []string{"play", "--preset", t.preset, "--set", "voices=" + strconv.Itoa(voices)}
	if t.window {
		args = []string{t.preset}
	}
	if err := errors.Join(t.start(t.program, args...), t.start(emptyClient)); err != nil {
		return err
	}
	if !jacktest.Wait(func() bool { return slices.Contains(t.server.Ports(), jacktest.Left) }) {
		return errors.New("the instrument did not start")
	}
	var chord []byte
	for key := range byte(voices) {
		chord = append(chord, byte(midiin.NoteOn), lowestKey+key, 100)
	}
	if err := t.start("sndfile-jackplay", "--loop=0", "--autoconnect="+jacktest.Microphone, voice); err != nil {
		return err
	}
	if err := os.WriteFile(fifo, chord, 0); err != nil {
		return err
	}
	// Both clients must wait for the same source, or the contest is uneven.
	if !jacktest.Wait(func() bool {
		return t.server.Command("jack_connect", "jackplay:out_1", emptyClient+":input_1").Run() == nil
	}) {
		return errors.New("the empty client cannot be connected")
	}
	return nil
}

func (t *trial) start(name string, args ...string) error {
	cmd := t.server.Command(name, args...)
	cmd.Env = append(cmd.Env, "XDG_CONFIG_HOME="+t.dir)
	err := cmd.Start()
	if err == nil {
		t.running = append(t.running, cmd)
	}
	return err
}

// outputLevel proves that the instrument was still sounding at the end.
func (t *trial) outputLevel() (float64, error) {
	path := filepath.Join(t.dir, "heard.wav")
	samples, err := t.server.Hear(jacktest.Left, 1, path)
	level := jacktest.Level(samples)
	if err == nil && level < -60 {
		err = errors.New("the instrument was silent, so the counts mean nothing")
	}
	return level, err
}

type serverLog struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *serverLog) Write(data []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(data)
}

func (l *serverLog) take() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	defer l.text.Reset()
	return l.text.String()
}
