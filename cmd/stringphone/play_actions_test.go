//go:build linux

package main

import (
	"bufio"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"stringphone/internal/testrig/jacktest"
)

// freePort returns a UDP address on the loopback interface that nothing listens on.
func freePort(t *testing.T) string {
	t.Helper()
	probe, err := net.ListenPacket("udp", "127.0.0.1:0")
	succeed(t, err)
	defer func() { _ = probe.Close() }()
	return probe.LocalAddr().String()
}

func TestPlayTakesPedalsAndOSC(t *testing.T) {
	rig, config, takes, address := jacktest.Start(t), t.TempDir(), t.TempDir(), freePort(t)
	succeed(t, os.Mkdir(filepath.Join(config, "stringphone"), 0o700))
	succeed(t, os.WriteFile(filepath.Join(config, "stringphone", "settings.toml"), []byte(`[midi]
programs = ["init", "talkbox"]
bindings = [{target = "next-preset", key = 36}, {target = "record", controller = 80}]`), 0o600))
	succeed(t, os.WriteFile(filepath.Join(takes, "secret"), []byte("format = 1\n"), 0o600))
	keyboard := rig.Keyboard()
	player := rig.Command(rig.Program, "play", "--audio-api", "jack", "--audio-in", "none", "--preset", "init",
		"--midi-in", keyboard.Name(), "--osc", address, "--record", "first.wav")
	player.Dir, player.Env = takes, append(player.Environ(), "XDG_CONFIG_HOME="+config)
	stderr, err := player.StderrPipe()
	succeed(t, err)
	rig.Go(player)
	defer time.AfterFunc(2*time.Minute, func() { _ = player.Process.Kill() }).Stop()
	lines := bufio.NewScanner(stderr)
	await := func(words string) {
		t.Helper()
		for lines.Scan() {
			if strings.Contains(lines.Text(), words) {
				return
			}
		}
		t.Fatalf("play never said %q", words)
	}
	write := func(to io.Writer, data string) {
		_, err := to.Write([]byte(data))
		succeed(t, err)
	}
	await("OSC on " + address)
	write(keyboard, "\x99\x24\x40")
	await("Preset: talkbox")
	write(keyboard, "\xB0\x50\x7F")
	await("first.wav")
	write(keyboard, "\xB0\x50\x7F")
	await("Recording to take-")

	sender, err := net.Dial("udp", address)
	succeed(t, err)
	defer func() { _ = sender.Close() }()
	write(sender, "/preset\x00,s\x00\x00secret\x00\x00")
	await(`no preset is named "secret"`)
	// A value that follows a preset at once belongs to the new sound.
	const mix = "/param/reverb.mix\x00\x00\x00"
	const half = mix + ",f\x00\x00\x3F\x00\x00\x00"
	write(sender, "/preset\x00,s\x00\x00init\x00\x00\x00\x00")
	write(sender, half)
	await("Preset: init")
	write(sender, mix)
	reply := make([]byte, 64)
	succeed(t, sender.SetReadDeadline(time.Now().Add(time.Minute)))
	if size, err := sender.Read(reply); string(reply[:size]) != half {
		t.Errorf("the reply is %q: %v", reply[:size], err)
	}
	succeed(t, player.Process.Signal(syscall.SIGTERM))
	await("s to take-")
}
