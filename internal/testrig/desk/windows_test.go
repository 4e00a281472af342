//go:build desk && wine

package desk

import (
	"encoding/binary"
	"fmt"
	"math"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
)

// plucked rings for long at a key's pitch, with no voice.
const plucked = "format = 1\nname = \"Long\"\n[exciter]\npluck = 1\n[string]\ndecay = 30\n[env]\nrelease = 0.02\n"

func TestWindows(t *testing.T) {
	w := installWindows(t)
	w.write(filepath.Join(w.folder, "long.toml"), plucked)
	w.test("zip", zipIsWhole)
	w.test("platform", platformTestsPass)
	w.test("render", rendersAsLinux)
	w.test("formats", readsAndWritesAsLinux)
	w.test("refusals", refusalsNameTheCause)
	w.test("play", playsAndOutlivesItsEngine)
	w.test("microphone", hearsTheMicrophone)
	w.test("MIDI", followsMIDIPorts)
	w.test("Ctrl-C", ctrlCFinishesTheTake)
	w.test("window", doubleClickOpensTheWindow)
}

func zipIsWhole(w *windows) {
	version := strings.Fields(w.run(w.linux, "version"))[1]
	w.expect(w.succeed("version"), "stringphone "+version, "windows/amd64")
	const exe = "StringPhone/stringphone.exe"
	w.expect(w.run("x86_64-w64-mingw32-objdump", "-p", exe), "(Windows GUI)", "DLL Name: libsndfile.dll")
	w.expect(w.run("x86_64-w64-mingw32-objdump", "-p", "StringPhone/stringphone.com"), "(Windows CUI)")
	w.expect(w.run("wrestool", "--list", exe), "type=group_icon", "type=version", "--type=24")
	numbers := w.run("wrestool", "--extract", "--raw", "--type=version", exe)
	w.expect(strings.ReplaceAll(numbers, "\x00", ""), "ProductVersion"+version)
	for file, words := range map[string]string{
		"stringphone": "fyne.io/fyne", "libsndfile": "LGPL", "portaudio19": "Ross Bencina", "LGPL-2.1": "GNU LESSER",
	} {
		text, err := os.ReadFile("StringPhone/licences/" + file + ".txt")
		if err != nil || !strings.Contains(string(text), words) {
			w.Errorf("the licence %s lacks %q (%v)", file, words, err)
		}
	}
}

// platformTestsPass runs the tests of internal/platform, which make test-windows has built.
func platformTestsPass(w *windows) {
	p := w.start("wine", filepath.Join(filepath.Dir(w.linux), "windows", "platform.test.exe"))
	if p.status() != 0 {
		w.Error(&p.output)
	}
}

// read returns the samples of a sound file's left channel.
func (w *windows) read(path string) sigtest.Signal {
	w.Helper()
	data, err := exec.Command("ffmpeg", "-v", "error", "-i", path, "-af", "pan=mono|c0=c0", "-f", "f32le", "-").Output()
	w.check(err)
	samples := make([]float32, len(data)/4)
	_, err = binary.Decode(data, binary.LittleEndian, samples)
	w.check(err)
	return sigtest.Signal{X: samples, Rate: rate}
}

// difference renders on both systems, and returns the greatest difference between their samples.
func (w *windows) difference(output string, args ...string) (most float64) {
	w.Helper()
	w.run(w.linux, append([]string{"render", "-o", "linux " + output}, args...)...)
	w.succeed(append([]string{"render", "-o", `C:\` + player + `\` + output}, args...)...)
	want, got := w.read("linux "+output), w.read(output)
	if len(got.X) != len(want.X) || want.Level() < -60 {
		w.Fatalf("%q: %d samples; Linux has %d, at %.0f dBFS", args, len(got.X), len(want.X), want.Level())
	}
	for i, x := range got.X {
		most = max(most, math.Abs(float64(x-want.X[i])))
	}
	return most
}

func rendersAsLinux(w *windows) {
	if most := w.difference("démo 音.wav", "--demo", "--format", "f32"); most != 0 {
		w.Errorf("the demo differs from Linux's by %g", most)
	}
}

func readsAndWritesAsLinux(w *windows) {
	const rounding = 1e-4 // The decoders' arithmetic differs with their builds.
	on, off := midiin.Message{Status: 0x90, Data1: 57, Data2: 100}, midiin.Message{Status: 0x80, Data1: 57}
	w.check(midiin.WriteFile("é.mid", []midiin.Event{{Message: on}, {Time: 0.5, Message: off}}))
	for _, extension := range []string{".wav", ".aiff", ".flac", ".ogg", ".opus", ".mp3"} {
		input := "voix à 44" + extension
		w.run("ffmpeg", "-f", "lavfi", "-i", "sine=220:duration=1:sample_rate=44100", input)
		most := w.difference("read.wav", "--input", input, "--midi", "é.mid", "--tail", "0.1")
		w.Logf("%s differs from Linux by %g", extension, most)
		if most > rounding {
			w.Errorf("%s reads differently", extension)
		}
	}
	for extension, limit := range map[string]float64{".aiff": 0, ".flac": 0, ".ogg": 0.02} {
		if most := w.difference("écrit"+extension, "--preset", "long.toml", "--midi", "é.mid"); most > limit {
			w.Errorf("%s differs from Linux's by %g", extension, most)
		}
	}
}

func refusalsNameTheCause(w *windows) {
	w.run("ffmpeg", "-f", "lavfi", "-i", "sine=duration=1", "memo.m4a")
	taken, err := net.ListenPacket("udp", "127.0.0.1:0")
	w.check(err)
	defer func() { _ = taken.Close() }()
	for cause, args := range map[string][]string{
		"install ffmpeg":       {"render", "--demo", "--input", "memo.m4a", "-o", "out.wav"},
		"perdu é.wav":          {"render", "--demo", "--input", "perdu é.wav", "-o", "out.wav"},
		"cannot write wh?.wav": {"render", "--demo", "-o", "wh?.wav"},
		"another program does": {"play", "--duration", "1", "--osc", taken.LocalAddr().String()},
	} {
		if said, status := w.command(args...); status == 0 || !strings.Contains(said, cause) {
			w.Errorf("%q ends with status %d, and says %q", args, status, said)
		}
	}
}

func playsAndOutlivesItsEngine(w *windows) {
	w.plugIn("Keys")
	keyboard := w.keyboard()
	p := w.play("--preset", "long.toml", "--audio-in", "none")
	w.inTune(keyboard)
	var engines []int
	w.until("one engine", func() bool { engines = w.engines(); return len(engines) == 1 })
	w.check(syscall.Kill(engines[0], syscall.SIGKILL))
	p.says("sound engine stopped")
	w.inTune(keyboard)

	w.check(p.cmd.Process.Kill())
	w.until("the orphaned engine to end", func() bool { return len(w.engines()) == 0 })
}

func hearsTheMicrophone(w *windows) {
	w.send(sigtest.Sine(rate, 120, 330, 0.1).X)
	w.play("--audio-in", "Podcast", "--set", "input.dry=1", "--howl-guard", "off", "--record", "voix.wav")
	w.run("pw-link", "speakers:monitor_FL", "mic:input_FL")
	w.until("the voice in the take", func() bool {
		info, err := os.Stat("voix.wav")
		return err == nil && info.Size() > rate && w.read("voix.wav").Partial(330) > -50
	})
}

func followsMIDIPorts(w *windows) {
	w.plugIn("Pads", "Clé 49", "Clé 49 DAW")
	w.expect(w.succeed("devices"), "Clé 49 DAW", "winmm")
	w.plugIn("Pads", "Keys", "Keys DAW")
	keyboard := w.keyboard()
	silent := func() bool { return w.hear(1).Level() < -80 }
	p := w.play("--preset", "long.toml", "--audio-in", "none", "--midi-in", "Keys")
	w.inTune(keyboard)

	// Another program gets the ports that were not chosen, and is told of the one that was.
	daw := w.play("--audio-in", "none")
	w.until("the other ports", func() bool { return strings.Contains(daw.log.String(), "MIDI from Pads, Keys DAW") })
	w.until("the busy port", func() bool { return strings.Contains(daw.log.String(), `"Keys" is in use`) })
	daw.stop()

	// A held note outlasts a shift of the port's index, and ends with the port.
	w.inTune(keyboard)
	w.plugIn("Keys")
	w.hear(1)
	if silent() {
		w.Error("the note ended when another keyboard left")
	}
	w.plugIn("Pads")
	p.says(`"Keys" is not connected`)
	w.until("the note to end", silent)
	w.plugIn("Pads", "Keys") // It opens again only if it was closed.
	w.inTune(keyboard)

	// More system exclusive messages than there are buffers, of which the last tunes the note a semitone up.
	for i := range 40 {
		w.press(keyboard, 0xF0, 0x7F, 0x7F, 8, 2, 0, 1, 57, byte(57+i/39), 0, 0, 0xF7)
		if i%8 == 7 {
			w.hear(1)
		}
	}
	w.until("the new tuning", func() bool {
		w.press(keyboard, 0x80, 57, 0, 0x90, 57, 127)
		heard := w.hear(1)
		return heard.Partial(sigtest.Hz(58)) > max(-60, heard.Level()-15)
	})
}

func ctrlCFinishesTheTake(w *windows) {
	w.plugIn("Keys")
	for i, program := range []string{"StringPhone/stringphone.com", "C:/shell.exe StringPhone/stringphone.exe"} {
		take := fmt.Sprintf("take%d.wav", i)
		console, keys := w.onConsole(program + " play --preset long.toml --audio-in none --record " + take)
		console.says("Playing on")
		w.inTune(w.keyboard())
		_, err := keys.Write([]byte{3})
		w.check(err)
		console.says("Recorded ")
		w.until("the engine to end", func() bool { return len(w.engines()) == 0 })
		if strings.Contains(console.log.String(), "engine stopped") {
			w.Errorf("%s: Ctrl-C reached the engine", program)
		}
		// The note was still held, so the take is whole only if it ends in the engine's fade.
		heard := w.read(take)
		end := float64(len(heard.X)) / rate
		if held, last := heard.Cut(end-0.2, end-0.1).Level(), heard.Cut(end-0.002, end).Level(); last > held-20 {
			w.Errorf("%s: the take is cut off at %.0f dBFS, from %.0f", program, last, held)
		}
		if status := console.status(); status != 0 {
			w.Errorf("%s ends with status %d", program, status)
		}
	}
}

func doubleClickOpensTheWindow(w *windows) {
	doubleClick := func(file string) *process { return w.start("wine", `C:\explorer.exe`, w.program("exe"), file) }
	w.write("broken.toml", "format = 99")
	p := doubleClick("broken.toml")
	w.run("xdotool", "windowfocus", "--sync", w.window("^StringPhone$"), "key", "Return")
	if status := p.status(); status != 1 {
		w.Errorf("after the box with the error, the status is %d", status)
	}

	w.plugIn("Keys")
	p = doubleClick("long.toml")
	window := w.window("^Long")
	w.inTune(w.keyboard())
	w.plugIn()
	w.until("the key K to play middle C", func() bool {
		w.run("xdotool", "windowfocus", "--sync", window, "keyup", "k", "keydown", "k")
		return w.hear(1).Partial(sigtest.Hz(60)) > -60
	})
	w.run("xdotool", "keyup", "k")
	for id := range strings.FieldsSeq(w.run("xdotool", "search", "--onlyvisible", "--name", ".")) {
		if id != window {
			w.Errorf("another window is open: %s", w.run("xdotool", "getwindowname", id))
		}
	}
	picture := filepath.Join(filepath.Dir(w.linux), "windows", "window.png") // It is left there to be looked at.
	w.run("import", "-window", window, picture)
	if colours, _ := strconv.Atoi(w.run("identify", "-format", "%k", picture)); colours < 100 {
		w.Errorf("the window has only %d colours", colours)
	}
	w.run("xdotool", "key", "ctrl+q")
	if status := p.status(); status != 0 {
		w.Errorf("the window ends with status %d", status)
	}
	if saved, _ := filepath.Glob(w.drive + "/users/*/AppData/Roaming/stringphone/*.toml"); len(saved) == 0 {
		w.Error("the window saved nothing in AppData")
	}
}
