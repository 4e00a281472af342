//go:build linux

package live_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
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

// TestSoak plays random notes, controllers, sliders and presets, and then lets
// go of exactly what it holds: a lost note-off would be left sounding.
func TestSoak(t *testing.T) {
	rig := strictRig(t)
	p := newPlayer(t, rig)
	p.reach(live.Running)
	voice := rig.Sing(jacktest.Microphone, jacktest.Noise(3, -26))
	entries, _ := presets.Library{}.List()
	params, random := presets.Params(), rand.New(rand.NewPCG(6, 6))
	pid, began := engine(), time.Now()

	var down [][2]byte // channel and key
	var peak float32
	var load float64
	loads, nextLog := 0, time.Duration(0)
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
		case dice < 180:
			p.press(0xE0|channel, a, b, 0xD0|channel, a)
		case dice < 199:
			param := params[random.IntN(len(params))]
			p.set(param.ID, param.At(random.Float64()))
		default:
			p.load(entries[random.IntN(len(entries))].Preset)
			loads++
		}
		p.poll()
		peak = max(peak, p.telemetry.OutputPeak[0], p.telemetry.OutputPeak[1])
		if load = max(load, p.status.Load); time.Since(began) >= nextLog {
			t.Logf("%v: engine %s, client %s, %d dropouts, load up to %.2f", nextLog, residentMemory(pid), residentMemory(os.Getpid()), p.status.Dropouts, load)
			nextLog, load = nextLog+*soakTime/10, 0
		}
	}
	for _, key := range down {
		p.press(0x90|key[0], key[1], 0)
	}
	for channel := range byte(16) {
		p.press(0xB0|channel, 64, 0, 66, 0)
	}
	_ = jacktest.Stop(voice)
	p.load(factory(t, "init"))
	p.until("silence", func() bool {
		return p.telemetry.NoteCount == 0 && p.telemetry.KeysDown == [128]bool{} && !p.sounding()
	})
	t.Logf("end: engine %s, %d dropouts, %d messages, %d presets, peak %.2f dBFS",
		residentMemory(pid), p.status.Dropouts, p.status.MIDICount, loads, 20*math.Log10(float64(peak)))
	if engine() != pid || !(peak > 0.01 && peak < 0.892) {
		t.Errorf("the peak was %g; notices: %q", peak, p.notices)
	}
}
