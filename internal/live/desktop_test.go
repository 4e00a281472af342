//go:build linux

package live_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"stringphone/internal/live"
	"stringphone/internal/testrig/jacktest"
)

// startPulse runs a private PulseAudio with two null sinks. The room has another rate
// than the speakers and a surround map, and its monitor can be the microphone.
func startPulse(rig *jacktest.Rig) *exec.Cmd {
	cmd := rig.Command("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
		"-L", "module-null-sink sink_name=speakers rate=48000 norewinds=1",
		"-L", "module-null-sink sink_name=room rate=44100 norewinds=1 channels=4 "+
			"channel_map=front-left,front-right,rear-left,rear-right",
		"-L", "module-native-protocol-unix")
	cmd.Env = append(cmd.Env, "HOME="+os.Getenv("XDG_RUNTIME_DIR"))
	rig.Go(cmd)
	rig.Until("PulseAudio", func() bool { return rig.Command("pactl", "set-default-sink", "speakers").Run() == nil })
	return cmd
}

// viaPlugIn chooses the devices as the first release saved them.
func viaPlugIn(o *live.Options) {
	o.Settings.Audio.API, o.Settings.Audio.Input, o.Settings.Audio.Output = "alsa", "pulse", "pulse"
}

func TestPulseAudioPlaysTheThirdChannelAndComesBack(t *testing.T) {
	rig := jacktest.New(t)
	t.Setenv("PULSE_SOURCE", "room.monitor")
	voice := rig.File(jacktest.Noise(90, -24))
	server := startPulse(rig)
	p := newPlayer(t, rig, viaPlugIn, func(o *live.Options) { o.Settings.Audio.MicChannel = 3 })
	for round := range 2 {
		p.reach(live.Running)
		rig.Go(rig.Command("paplay", "--device=room", "--no-remix", "--channel-map=rear-left", voice))
		p.press(0x90, 57, 100)
		p.until("the voice in the string", func() bool {
			return p.sounding() && p.telemetry.GateOpen && p.status.NoMic == ""
		})

		path := filepath.Join(t.TempDir(), "heard.wav")
		listener := rig.Go(rig.Command("parec", "--device=speakers.monitor", "--latency-msec=100",
			"--rate=48000", "--channels=1", "--format=s16le", "--file-format=wav", path))
		rig.Until("a recording", func() bool {
			info, err := os.Stat(path)
			return err == nil && info.Size() > 4*jacktest.Rate
		})
		_ = jacktest.Stop(listener)
		heard, err := jacktest.Read(path)
		if err != nil || math.Abs(jacktest.Pitch(heard)-220) > 3 {
			t.Errorf("heard %.0f Hz: %v", jacktest.Pitch(heard), err)
		}
		p.poll()
		t.Logf("%v of latency", p.status.Latency)
		if round == 0 {
			_ = jacktest.Stop(server)
			p.reach(live.NoDevice)
			startPulse(rig)
		}
	}
}

func TestPulseAudiosMonitorIsNoMicrophone(t *testing.T) {
	rig := jacktest.New(t)
	startPulse(rig)
	p := newPlayer(t, rig, viaPlugIn)
	p.reach(live.Running)
	listeners, err := rig.Command("pactl", "list", "short", "source-outputs").Output()
	if p.status.Input != "" || p.status.NoMic == "" || len(listeners) > 0 || err != nil {
		t.Errorf("the microphone is %q, and the server lists %q: %v", p.status.Input, listeners, err)
	}
}

func TestAJACKDeviceWithParenthesesLeavesAndComesBack(t *testing.T) {
	const name = "Box (USB)"
	rig := strictRig(t)
	plugIn := func() *exec.Cmd {
		box := rig.Go(rig.Command("jack_thru", name))
		rig.Await(name + ":input_2")
		return box
	}
	box := plugIn()
	p := newPlayer(t, rig, noMic, func(o *live.Options) { o.Settings.Audio.Output = name })
	wired := func() bool {
		peers, _ := rig.Command("jack_lsp", "-c", jacktest.Right).Output()
		return p.status.State == live.Running && strings.Contains(string(peers), name+":input_2")
	}
	p.until("the cable", wired)
	_ = jacktest.Stop(box)
	p.reach(live.NoDevice)
	plugIn()
	p.until("the cable again", wired)
}
