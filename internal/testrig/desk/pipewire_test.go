//go:build desk

package desk

import (
	"math"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// keyboard makes a FIFO for --midi-in.
func (d *desk) keyboard() *os.File {
	d.check(syscall.Mkfifo(d.path("keys"), 0o600))
	file, err := os.OpenFile(d.path("keys"), os.O_RDWR, 0)
	d.check(err)
	d.Cleanup(func() { _ = file.Close() })
	return file
}

func (d *desk) press(keyboard *os.File, bytes ...byte) {
	_, err := keyboard.Write(bytes)
	d.check(err)
}

func TestPipeWireLatency(t *testing.T) {
	usual := onPipeWire(t, speakers).roundTrip()
	if usual > 10 {
		t.Errorf("%.1f ms with no flags", usual)
	}
	const period = 1000 * 128.0 / rate
	longer := onPipeWire(t, speakers).roundTrip("--buffer", "512")
	if math.Abs(longer-usual-3*period) > 0.5 {
		t.Errorf("%.1f ms at 512 frames, and %.1f at 128", longer, usual)
	}
}

func TestPipeWireFollowsTheDefaults(t *testing.T) {
	d := onPipeWire(t, micJack, webcam, speakers, mic)
	p := d.play([]string{speakers.label, mic.label})
	d.wiredTo(speakers, mic)

	d.run("pactl", "set-default-sink", micJack.name)
	d.run("pactl", "set-default-source", webcam.name)
	d.wiredTo(micJack, webcam)

	d.unplug(micJack)
	d.unplug(webcam)
	d.wiredTo(speakers, mic)
	d.unplug(mic)
	p.says("No microphone was found")
	d.wiredTo(speakers) // and not to their monitor, which is now the default source
	d.plug(mic)
	d.wiredTo(speakers, mic)
}

func TestPipeWireWaitsForAChosenDevice(t *testing.T) {
	d := onPipeWire(t, micJack, webcam, speakers, mic)
	p := d.play([]string{micJack.label, webcam.label}, "--audio-out", "headphones", "--audio-in", "webcam")
	d.unplug(micJack)
	p.says("is not connected")
	d.wiredTo(webcam) // never the loudspeakers in place of headphones
	d.plug(micJack)
	p.says("The sound is on")
	d.wiredTo(micJack, webcam)
}

func TestPipeWireUnderPWJack(t *testing.T) {
	d := onPipeWire(t, micJack, speakers, mic)
	d.start("pw-jack", "-p", "256", *program, "play").says("Playing on")
	d.wiredTo(speakers, mic)
}

func TestPipeWireChangesItsRate(t *testing.T) {
	d := onPipeWire(t, speakers)
	keys := d.keyboard()
	p := d.play([]string{"48000 Hz", "no microphone"}, "--midi-in", keys.Name(), "--set", "string.decay=30")
	d.run("pw-metadata", "-n", "settings", "0", "clock.force-rate", "44100")
	p.says("44100 Hz")
	p.says("The sound is on")
	d.inTune(keys)
}

func TestPipeWireWithoutItsJACKLibrary(t *testing.T) {
	d := onPipeWire(t, speakers, mic)
	t.Setenv("STRINGPHONE_PIPEWIRE_JACK", d.path("missing.so"))
	p := d.play([]string{speakers.label, "(pulseaudio)", mic.label})
	p.says("install the package pipewire-jack")
	d.expect(d.run("pactl", "list", "sink-inputs"), `application.name = "StringPhone"`)
}

func TestPipeWireListsEachDeviceOnce(t *testing.T) {
	twin := mic
	twin.name = "mic2"
	d := onPipeWire(t, speakers, mic, twin)
	want := []listed{{mic.label + " (mic)", rate}, {mic.label + " (mic2)", rate}, {speakers.label, rate}}
	if got := d.devices().Audio; !slices.Equal(got, want) {
		t.Errorf("listed %v, want %v", got, want)
	}
	if all := d.devices("--all").Audio; !slices.Contains(all, listed{"Monitor of " + speakers.label, rate}) {
		t.Errorf("--all lists %v", all)
	}
	// These are the names that the first release saved.
	d.play([]string{speakers.label, "(pipewire)"}, "--audio-api", "alsa", "--audio-in", "pulse", "--audio-out",
		"default")
}

func TestPipeWireFromTheWindow(t *testing.T) {
	d := onPipeWire(t, micJack, speakers, mic)
	screen := d.start("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset")
	d.until("Xvfb", func() bool { return strings.HasSuffix(screen.output.String(), "\n") })
	t.Setenv("DISPLAY", ":"+strings.TrimSpace(screen.output.String()))
	keys := d.keyboard()
	d.write(d.path("stringphone/settings.toml"), "format = 1\n[midi]\ninputs = ['"+keys.Name()+"']\n")
	d.start(*program)
	d.wiredTo(speakers, mic)
	d.inTune(keys)
}
