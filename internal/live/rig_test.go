//go:build linux

package live_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/live"
	_ "stringphone/internal/live/child" // so that a change there is not hidden by a cached result
	"stringphone/internal/owner"
	"stringphone/internal/settings"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/jacktest"
	"stringphone/midiin"
	"stringphone/presets"
)

// player is a client of the real binary, with all that it has reported.
type player struct {
	*live.Client
	*testing.T
	rig      *jacktest.Rig
	sound    *owner.Owner
	keyboard *os.File

	status    live.Status
	telemetry telemetry.Telemetry
	track     backing.Status
	notices   []string
	program   string
	devices   *live.Devices
}

func factory(t *testing.T, name string) *presets.Preset {
	entry, err := presets.Library{}.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	return entry.Preset
}

// newPlayer starts the init preset on the rig's server, with a FIFO for a keyboard.
func newPlayer(t *testing.T, rig *jacktest.Rig, edits ...func(*live.Options)) *player {
	p := &player{T: t, rig: rig, keyboard: rig.Keyboard()}
	o := live.Options{Sound: owner.New(factory(t, "init")), Settings: settings.Default(), Strict: true,
		Program: rig.Program}
	o.Settings.Audio.API, o.Settings.MIDI.Inputs = "jack", []string{p.keyboard.Name()}
	for _, edit := range edits {
		edit(&o)
	}
	p.Client, p.sound = live.Start(o), o.Sound
	t.Cleanup(p.Close)
	return p
}

func (p *player) set(id string, value float64) {
	p.Do(time.Now(), command.Set(control.Index(id), value))
}

func (p *player) send(m midiin.Message) { p.Do(time.Now(), command.MIDI(m)) }

func (p *player) load(preset *presets.Preset) {
	if err := p.sound.Load(preset); err != nil {
		p.Fatal(err)
	}
}

func (p *player) poll() {
	u := p.Poll()
	p.status, p.program = u.Status, p.program+u.Open
	for _, n := range u.Notices {
		p.notices = append(p.notices, n.Text)
	}
	if u.Telemetry != nil {
		p.telemetry = *u.Telemetry
	}
	if u.Track != nil {
		p.track = *u.Track
	}
	if u.Devices != nil {
		p.devices = u.Devices
	}
}

func (p *player) until(what string, done func() bool) {
	p.Helper()
	if !jacktest.Wait(func() bool { p.poll(); return done() }) {
		p.Fatalf("gave up waiting for %s\n%+v\n%q", what, p.status, p.notices)
	}
}

func (p *player) reach(state live.State) {
	p.Helper()
	p.until(fmt.Sprint("state ", state), func() bool { return p.status.State == state })
}

// hear waits for a notice, and forgets those so far.
func (p *player) hear(words string) {
	p.Helper()
	p.until("a notice of "+words, func() bool { return strings.Contains(strings.Join(p.notices, "\n"), words) })
	p.notices = nil
}

func (p *player) press(bytes ...byte) {
	p.Helper()
	if _, err := p.keyboard.Write(bytes); err != nil {
		p.Fatal(err)
	}
}

func (p *player) value(id string) float64 {
	return float64(p.telemetry.Values[control.Index(id)])
}

func (p *player) sounding() bool { return p.telemetry.OutputPeak[0] > 0.003 }

func (p *player) expectPitch(hz float64) {
	p.Helper()
	heard := p.rig.Record(jacktest.Left, 1)
	if got := jacktest.Pitch(heard); math.Abs(got-hz) > 2 || jacktest.Level(heard) < -60 {
		p.Errorf("heard %.0f Hz at %.0f dBFS, want %.0f Hz", got, jacktest.Level(heard), hz)
	}
}

// engine returns the process ID of the child that is playing, or 0.
func engine() int {
	lists, _ := filepath.Glob("/proc/self/task/*/children")
	for _, list := range lists {
		ids, _ := os.ReadFile(list)
		for _, id := range strings.Fields(string(ids)) {
			if line, _ := os.ReadFile("/proc/" + id + "/cmdline"); strings.HasSuffix(string(line), "\x00engine\x00") {
				pid, _ := strconv.Atoi(id)
				return pid
			}
		}
	}
	return 0
}

func (p *player) signalEngine(signal os.Signal) {
	p.Helper()
	pid := engine()
	if pid == 0 {
		p.Fatal("there is no engine")
	}
	process, err := os.FindProcess(pid)
	if err == nil {
		err = process.Signal(signal)
	}
	if err != nil {
		p.Fatal(err)
	}
}
