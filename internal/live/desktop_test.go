//go:build linux

package live_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"stringphone/internal/live"
	"stringphone/internal/testrig/jacktest"
)

// startPulse runs a private PulseAudio whose two null sinks have different
// rates. The room's monitor is the microphone.
func startPulse(rig *jacktest.Rig, dir string) *exec.Cmd {
	cmd := rig.Command("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
		"-L", "module-null-sink sink_name=speakers rate=48000 norewinds=1", "-L", "module-null-sink sink_name=room rate=44100 norewinds=1",
		"-L", "module-native-protocol-unix auth-anonymous=1 socket="+filepath.Join(dir, "socket"))
	cmd.Env = append(cmd.Env, "HOME="+dir, "PULSE_RUNTIME_PATH="+dir, "DBUS_SESSION_BUS_ADDRESS=disabled:", "DBUS_SYSTEM_BUS_ADDRESS=disabled:")
	rig.Go(cmd)
	rig.Until("PulseAudio", func() bool { return rig.Command("pactl", "info").Run() == nil })
	return cmd
}

func TestADesktopSoundServer(t *testing.T) {
	rig := jacktest.New(t)
	dir := t.TempDir()
	t.Setenv("PULSE_SERVER", "unix:"+filepath.Join(dir, "socket"))
	t.Setenv("PULSE_SINK", "speakers")
	t.Setenv("PULSE_SOURCE", "room.monitor")
	voice := rig.File(jacktest.Noise(60, -24))
	server := startPulse(rig, dir)
	p := newPlayer(t, rig, func(o *live.Options) {
		o.Settings.Audio.API, o.Settings.Audio.Input, o.Settings.Audio.Output = "alsa", "pulse", "pulse"
	})
	for round := range 2 {
		began := time.Now()
		p.reach(live.Running)
		t.Logf("running after %v", time.Since(began))
		rig.Go(rig.Command("paplay", "--device=room", voice))
		p.press(0x90, 57, 100)
		p.until("the voice in the string", func() bool { return p.sounding() && p.telemetry.GateOpen && p.status.NoMic == "" })

		path := filepath.Join(t.TempDir(), "heard.wav")
		listener := rig.Go(rig.Command("parec", "--device=speakers.monitor", "--latency-msec=100", "--rate=48000", "--channels=1", "--format=s16le", "--file-format=wav", path))
		rig.Until("a recording", func() bool { info, err := os.Stat(path); return err == nil && info.Size() > 4*jacktest.Rate })
		_ = jacktest.Stop(listener)
		heard, err := jacktest.Read(path)
		if err != nil || math.Abs(jacktest.Pitch(heard)-220) > 3 {
			t.Errorf("heard %.0f Hz: %v", jacktest.Pitch(heard), err)
		}
		p.poll()
		t.Logf("%v of latency, %d dropouts", p.status.Latency, p.status.Dropouts)
		if round == 0 {
			_ = jacktest.Stop(server)
			p.reach(live.NoDevice)
			startPulse(rig, dir)
		}
	}
}
