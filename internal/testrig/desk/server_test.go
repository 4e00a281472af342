//go:build desk

package desk

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

const rate = 48000

// node is a virtual device of PipeWire's.
type node struct {
	name, label, class string
	priority           int // the highest is the desktop's default
}

var (
	speakers = node{"speakers", "Built-in Audio (Analog Stereo)", "Audio/Sink", 1000}
	micJack  = node{"aux", "Podcast Mic headphones", "Audio/Sink", 500}
	mic      = node{"mic", "Podcast Mic (USB)", "Audio/Source/Virtual", 2000}
	webcam   = node{"webcam", "Webcam", "Audio/Source/Virtual", 1500}
)

// startPipeWire starts a desktop's sound servers, which leave the machine's own cards alone.
func (d *desk) startPipeWire(nodes ...node) {
	d.write(d.path("wireplumber/bluetooth.lua.d/80-off.lua"), "bluez_monitor.enabled = false\n")
	d.write(d.path("wireplumber/main.lua.d/80-off.lua"),
		"alsa_monitor.enable = function() end\nv4l2_monitor.enabled = false\nlibcamera_monitor.enabled = false\n")
	d.write(d.path("pipewire/pipewire.conf.d/80-vm.conf"), // in a virtual machine it would keep to 1024 frames
		"context.properties = { vm.overrides = { default.clock.min-quantum = 32 } }\n")
	d.start("dbus-daemon", "--session", "--nofork", "--address="+os.Getenv("DBUS_SESSION_BUS_ADDRESS"))
	d.run("dbus-send", "--print-reply", "--dest=org.freedesktop.DBus", "/", "org.freedesktop.DBus.GetId")
	d.start("pipewire")
	for _, n := range nodes {
		d.plug(n)
	}
	d.start("wireplumber")
	d.start("pipewire-pulse")
	d.until("a default output", func() bool { return strings.Contains(d.run("pw-metadata"), "default.audio.sink") })
	d.run("pactl", "info")
}

func onPipeWire(t *testing.T, nodes ...node) *desk {
	d := newDesk(t)
	d.startPipeWire(nodes...)
	return d
}

func (d *desk) plug(n node) {
	d.run("pw-cli", "create-node", "adapter", fmt.Sprintf(
		"{ factory.name=support.null-audio-sink object.linger=true audio.position=[FL FR] "+
			"node.name=%s node.description=%q media.class=%s priority.session=%d }", n.name, n.label, n.class,
		n.priority))
}

func (d *desk) unplug(n node) { d.run("pw-cli", "destroy", n.name) }

// peers returns the ports that are linked to the instrument's.
func (d *desk) peers() (ports []string) {
	ours := false
	for line := range strings.Lines(d.run("pw-link", "--links")) {
		if !strings.HasPrefix(line, " ") {
			ours = strings.HasPrefix(line, "StringPhone:")
		} else if ours {
			ports = append(ports, strings.Fields(line)[1])
		}
	}
	slices.Sort(ports)
	return ports
}

// wiredTo waits until the instrument is linked to both channels of each device, and to nothing else.
func (d *desk) wiredTo(nodes ...node) {
	d.Helper()
	var want, got []string
	for _, n := range nodes {
		port := n.name + ":capture_"
		if n.class == speakers.class {
			port = n.name + ":playback_"
		}
		want = append(want, port+"FL", port+"FR")
	}
	slices.Sort(want)
	if !wait(func() bool { got = d.peers(); return slices.Equal(got, want) }) {
		d.Fatalf("linked to %q, want %q", got, want)
	}
}

// hear returns so many seconds of what the speakers play.
func (d *desk) hear(seconds int) sigtest.Signal {
	d.Helper()
	recorder := d.start("parec", "--device=speakers.monitor", "--latency-msec=100", "--format=float32le",
		"--channels=1", fmt.Sprint("--rate=", rate))
	samples := make([]float32, seconds*rate)
	d.until("a recording", func() bool { return len(recorder.output.String()) >= 4*len(samples) })
	recorder.stop()
	d.check(binary.Read(strings.NewReader(recorder.output.String()), binary.LittleEndian, samples))
	return sigtest.Signal{X: samples, Rate: rate}
}

// send plays samples into the speakers, as another program would.
func (d *desk) send(samples []float32) {
	data, err := binary.Append(nil, binary.LittleEndian, samples)
	d.check(err)
	d.write(d.path("sound.raw"), string(data))
	d.start("pacat", "--device=speakers", "--latency-msec=200", "--format=float32le", "--channels=1",
		fmt.Sprint("--rate=", rate), d.path("sound.raw"))
}

// roundTrip returns the ms from the microphone to the output. The speakers' monitor is the
// microphone and the dry voice is on, so every click is followed by its echo. The adaptive
// gate is off, since a click of one sample is over before it opens.
func (d *desk) roundTrip(args ...string) float64 {
	d.Helper()
	p := d.play([]string{"(pipewire)"}, append(args, "--audio-in", "speakers.monitor", "--howl-guard", "off",
		"--set", "input.dry=0.15", "--set", "reverb.mix=0", "--set", "input.adapt=off")...)
	defer p.stop()
	const spacing, click, echo = rate / 2, 0.4, 0.03
	clicks := make([]float32, 600*spacing)
	for i := 0; i < len(clicks); i += spacing {
		clicks[i] = 0.5
	}
	d.send(clicks)
	var delays []int
	d.until("nine echoes", func() bool {
		heard := d.hear(3).X
		for i := range len(heard) - spacing {
			if heard[i] > click {
				const skip = rate / 2000 // the click's own ringing
				delay := slices.IndexFunc(heard[i+skip:i+spacing-skip], func(x float32) bool { return x > echo })
				if delay >= 0 {
					delays = append(delays, skip+delay)
				}
			}
		}
		return len(delays) >= 9
	})
	slices.Sort(delays)
	ms := 1000 * float64(delays[len(delays)/2]) / rate
	d.Logf("%.1f ms from microphone to output", ms)
	return ms
}

// inTune plays the A below middle C, until it is heard at 220 Hz.
func (d *desk) inTune(keyboard *os.File) {
	d.Helper()
	var heard sigtest.Signal
	sounds := func() bool {
		d.press(keyboard, 0x80, 57, 0, 0x90, 57, 127)
		heard = d.hear(1)
		return heard.Partial(220) > max(-60, heard.Level()-15) && math.Abs(heard.Cents(220)) < 15
	}
	if !wait(sounds) {
		d.Fatalf("%.0f dBFS at 220 Hz, of %.0f in all", heard.Partial(220), heard.Level())
	}
}
