//go:build linux

package live_test

import (
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"net"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"stringphone/internal/live"
	"stringphone/internal/testrig/jacktest"
	"stringphone/presets"
)

var soakTime = flag.Duration("soak", 3*time.Second, "how long the soak test plays")

// residentMemory leaves out files and what is shared with the JACK server.
func residentMemory(pid int) string {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, after, _ := strings.Cut(string(status), "RssAnon:")
	size, _, _ := strings.Cut(after, "\n")
	return strings.TrimSpace(size)
}

// oscPacket makes an OSC message whose arguments are floats.
func oscPacket(address string, values ...float32) (packet []byte) {
	for _, text := range []string{address, "," + strings.Repeat("f", len(values))} {
		packet = append(append(packet, text...), make([]byte, 4-len(text)%4)...)
	}
	packet, _ = binary.Append(packet, binary.BigEndian, values)
	return packet
}

// replug takes the keyboard away with its keys down, and brings another of the same name.
func (p *player) replug() {
	path := p.keyboard.Name()
	err := errors.Join(os.Remove(path), p.keyboard.Close())
	time.Sleep(100 * time.Millisecond)
	if err = errors.Join(err, syscall.Mkfifo(path, 0o600)); err != nil {
		p.Fatal(err)
	}
	p.until("the keyboard to be read", func() bool {
		p.keyboard, err = os.OpenFile(path, os.O_WRONLY|syscall.O_NONBLOCK, 0)
		return err == nil
	})
	time.Sleep(300 * time.Millisecond) // a writer that left sooner would count as a script, whose notes stay
}

// TestSoak plays random notes, controllers, sliders, presets and OSC, and replugs the keyboard and the voice.
// It then lets go of exactly what it holds: a lost note-off would be left sounding.
func TestSoak(t *testing.T) {
	rig := strictRig(t)
	free, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address := free.LocalAddr().String()
	_ = free.Close()
	p := newPlayer(t, rig, func(o *live.Options) { o.OSC = address })
	p.until("the engine and OSC", func() bool { return p.status.State == live.Running && p.status.OSC == address })
	tablet, err := net.Dial("udp", address)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = tablet.Close() }()
	remote := func(address string, values ...float32) { _, _ = tablet.Write(oscPacket(address, values...)) }
	var remoteKey float32 = 60
	voice := rig.Sing(jacktest.Microphone, jacktest.Noise(3, -26))
	entries, _ := presets.Library{}.List()
	params, random := presets.Params(), rand.New(rand.NewPCG(6, 6))
	pid, began := engine(), time.Now()

	var down [][2]byte // channel and key
	var peak float32
	var load float64
	var loads, replugs int
	var nextLog time.Duration
	for ; time.Since(began) < *soakTime; time.Sleep(time.Duration(random.IntN(20)) * time.Millisecond) {
		channel, a, b := byte(random.IntN(16)), byte(random.IntN(128)), byte(random.IntN(128))
		switch dice := random.IntN(200); {
		case dice < 60 && len(down) < 12:
			down = append(down, [2]byte{channel, 24 + a%80})
			p.press(0x90|channel, 24+a%80, max(b, 1))
		case dice < 120 && len(down) > 0:
			p.press(0x80|down[0][0], down[0][1], 0)
			down = down[1:]
		case dice < 160:
			p.press(0xB0|channel, []byte{1, 2, 7, 11, 64, 66, 67, 74}[a%8], b)
		case dice < 170:
			remote("/note", remoteKey, 0)
			remoteKey = 36 + 48*random.Float32()
			remote("/note", remoteKey, 0.1+random.Float32())
			remote("/note/pitch", remoteKey, remoteKey+1)
			remote("/param/macro.a", random.Float32())
		case dice < 180:
			p.press(0xE0|channel, a, b, 0xD0|channel, a)
		case dice < 199:
			param := params[random.IntN(len(params))]
			p.set(param.ID, param.At(random.Float64()))
		default:
			p.load(entries[random.IntN(len(entries))].Preset)
			loads++
		}
		if time.Since(began) > time.Second+time.Duration(replugs)*20*time.Second {
			_ = jacktest.Stop(voice)
			p.replug()
			voice, down = rig.Sing(jacktest.Microphone, jacktest.Noise(3, -26)), nil
			replugs++
		}
		p.poll()
		peak = max(peak, p.telemetry.OutputPeak[0], p.telemetry.OutputPeak[1])
		load = max(load, p.status.Load)
		if time.Since(began) >= nextLog {
			t.Logf("%v: engine %s, client %s, %d dropouts, load up to %.2f",
				nextLog, residentMemory(pid), residentMemory(os.Getpid()), p.status.Dropouts, load)
			nextLog, load = nextLog+*soakTime/10, 0
		}
	}
	for _, key := range down {
		p.press(0x90|key[0], key[1], 0)
	}
	for channel := range byte(16) {
		p.press(0xB0|channel, 64, 0, 66, 0)
	}
	remote("/note", remoteKey, 0)
	_ = jacktest.Stop(voice)
	p.load(factory(t, "init"))
	p.until("silence", func() bool {
		return p.telemetry.NoteCount == 0 && p.telemetry.KeysDown == [128]bool{} && !p.sounding()
	})
	t.Logf("end: engine %s, %d dropouts, %d messages, %d presets, %d replugs, peak %.2f dBFS",
		residentMemory(pid), p.status.Dropouts, p.status.MIDICount, loads, replugs, 20*math.Log10(float64(peak)))
	if engine() != pid || !(peak > 0.01 && peak < 0.892) {
		t.Errorf("the peak was %g; notices: %q", peak, p.notices)
	}
}
