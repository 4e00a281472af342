//go:build daw

package daw

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"stringphone/internal/plugin/protocol"
	"stringphone/internal/testrig/jacktest"
	"stringphone/internal/testrig/sigtest"
)

const uri = "urn:stringphone:instrument"

// command is a host's program, which is ended if it hangs.
func command(t *testing.T, name string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	t.Cleanup(cancel)
	return exec.CommandContext(ctx, name, args...)
}

func find(t *testing.T, pattern string) string {
	found := must(filepath.Glob(pattern))
	if len(found) == 0 {
		t.Fatalf("%s is not installed", pattern)
	}
	return found[0]
}

// lv2apply sends no MIDI, so the voice plays the notes. It runs one frame at a time.
func TestLV2ApplyGivesRendersSamples(t *testing.T) {
	dir, voice := newHome(t), ah(rate, 1)
	output(t, command(t, "lv2apply", "-i", writeSound(t, dir+"/in.wav", voice), "-o", dir+"/out.wav",
		"-c", "keys_follow", "1", uri))
	gotLeft, gotRight := readStereo(t, dir+"/out.wav")
	left, right := render(t, preset("stringphone", "keys.follow=on"), voice)
	wantSame(t, gotLeft, left)
	wantSame(t, gotRight, right)
}

// startJalv plays key 57 twice a second.
func startJalv(t *testing.T, flags ...string) (*jacktest.Rig, *exec.Cmd) {
	rig := jacktest.Start(t)
	newHome(t)
	jalv := rig.Go(rig.Command("jalv", append(flags, "-i", "-n", "host", uri)...))
	rig.Go(rig.Command("jack_midiseq", "keys", "24000", "0", "57", "23000"))
	rig.Until("the keys", func() bool { return rig.Command("jack_connect", "keys:out", "host:events").Run() == nil })
	return rig, jalv
}

func TestJalvPlaysItAndOutlivesItsEngine(t *testing.T) {
	rig, jalv := startJalv(t)
	rig.Sing("host:voice", ah(rate, 2).X)
	for range 2 {
		rig.Until("key 57", func() bool {
			out := sigtest.Signal{Rate: rate, X: rig.Record("host:left", 1)}
			return out.Level() > -40 && out.Partial(sigtest.Hz(57)*2) > out.Partial(sigtest.Hz(57)*2.5)+15
		})
		check(t, syscall.Kill(children(jalv.Process.Pid, "engine")[0], syscall.SIGKILL))
	}
}

func TestArdourPlaysSavesAndReopensIt(t *testing.T) {
	scanner := find(t, "/usr/lib/ardour*/ardour-vst3-scanner")
	ardour := filepath.Base(filepath.Dir(scanner))
	for format, plugin := range map[string]string{"LV2": uri, "VST3": "StringPhone"} {
		t.Run(format, func(t *testing.T) {
			home := newHome(t)
			folder := filepath.Join(os.Getenv("XDG_CONFIG_HOME"), ardour, "scripts")
			check(t, os.CopyFS(folder, os.DirFS("testdata/scripts")))
			check(t, os.Mkdir(home+"/.vst3", 0o700))
			check(t, os.Symlink(plugins+"/StringPhone.vst3", home+"/.vst3/StringPhone.vst3"))
			scan := command(t, scanner, "-f", home+"/.vst3/StringPhone.vst3")
			scan.Env = append(os.Environ(), "LD_LIBRARY_PATH="+filepath.Dir(scanner))
			output(t, scan)

			play := command(t, ardour+"-lua", "testdata/ardour.lua")
			play.Env = append(os.Environ(), "PROJECT="+home+"/project", "FORMAT="+format, "PLUGIN="+plugin)
			said := output(t, play)
			for _, want := range []string{"the new project sounds", "the reopened project sounds", "transpose 7.0"} {
				if !strings.Contains(said, want) {
					t.Errorf("Ardour did not say %q:\n%s", want, said)
				}
			}
		})
	}
}

// Qtractor's engine needs an ALSA sequencer, but its scanner makes an instance and reads its ports.
func TestQtractorLoadsTheCLAP(t *testing.T) {
	newHome(t)
	scan := command(t, find(t, "/usr/lib/*/qtractor/qtractor_plugin_scan"))
	scan.Stdin = strings.NewReader("CLAP:" + filepath.Join(plugins, libraries["clap"]) + "\n")
	// It gives the audio ports, the MIDI ports and the parameters, each as inputs:outputs.
	want := fmt.Sprintf("CLAP|StringPhone|1:2|1:0|%d:0|GUI", len(protocol.Slots))
	if said := output(t, scan); !strings.Contains(said, want) {
		t.Errorf("%q, not %q", said, want)
	}
}
