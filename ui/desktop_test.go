//go:build linux

package ui

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"stringphone/internal/settings"
	"stringphone/internal/testrig/jacktest"
	"stringphone/midiin"
	"stringphone/presets"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
	"stringphone/ui/internal/surface"
)

// realWindow is the real program on a private X server and a private JACK server.
type realWindow struct {
	*jacktest.Rig
	t      *testing.T
	window string // its X ID
}

func startX(t *testing.T, jack *jacktest.Rig) {
	server := jack.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset")
	out, err := server.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	jack.Go(server)
	number, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb did not start: %v", err)
	}
	t.Setenv("DISPLAY", ":"+strings.TrimSpace(number))
	t.Setenv("FYNE_SCALE", "1")
	t.Setenv("FYNE_CACHE", "1s") // Fyne forgets what is out of sight after this time, and not after a minute
}

// do runs xdotool, and returns what it prints.
func (d *realWindow) do(command string) string {
	d.t.Helper()
	out, err := exec.Command("xdotool", strings.Fields(command)...).Output()
	if err != nil {
		d.t.Fatalf("xdotool %s: %v", command, err)
	}
	return strings.TrimSpace(string(out))
}

func (d *realWindow) point(p fyne.Position) string {
	return fmt.Sprintf("mousemove --window %s %.0f %.0f", d.window, p.X, p.Y)
}

func (d *realWindow) awaitTitle(matches func(title string) bool) {
	d.t.Helper()
	d.Until("the title to change", func() bool { return matches(d.do("getwindowname " + d.window)) })
}

func starts(prefix string) func(string) bool {
	return func(title string) bool { return strings.HasPrefix(title, prefix) }
}

func (d *realWindow) awaitSound(on bool) {
	d.t.Helper()
	sounding := func() bool { return jacktest.Level(d.Record(jacktest.Left, 1)) > -70 == on }
	d.Until(fmt.Sprint("sound to be ", on), sounding)
}

// wantPitch checks the note that sounds between two xdotool commands.
func (d *realWindow) wantPitch(press, release string, hertz float64) {
	d.t.Helper()
	d.do(press)
	d.awaitSound(true)
	if got := jacktest.Pitch(d.Record(jacktest.Left, 1)); math.Abs(got-hertz) > 2 {
		d.t.Errorf("%s sounds at %.1f Hz, want %g", press, got, hertz)
	}
	d.do(release)
	d.awaitSound(false)
}

// listenToFIFO writes settings with JACK and one program, and returns the MIDI input that they name.
func listenToFIFO(t *testing.T, program string) *os.File {
	path := filepath.Join(t.TempDir(), "midi")
	if err := errors.Join(syscall.Mkfifo(path, 0o600), os.MkdirAll(filepath.Dir(settings.Path()), 0o755)); err != nil {
		t.Fatal(err)
	}
	const format = "format = 1\n[audio]\napi = \"jack\"\n[midi]\ninputs = [%q]\nprogram_change = true\n" +
		"programs = [%q]\n"
	write(t, settings.Path(), fmt.Sprintf(format, path, program))
	fifo, err := os.OpenFile(path, os.O_RDWR, 0) // which does not wait for a reader
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = fifo.Close() })
	return fifo
}

func TestRealWindow(t *testing.T) {
	d := &realWindow{Rig: jacktest.Start(t), t: t}
	startX(t, d.Rig)
	path := write(t, filepath.Join(t.TempDir(), "long.toml"),
		"format = 1\nname = \"Long\"\n[exciter]\npluck = 1\n[string]\ndecay = 30\n[env]\nrelease = 0.02\n")

	// The same window on the test driver says where things are.
	var key fyne.Position
	twin := newRig(t)
	twin.open(path)
	_, keysLink := twin.findButton("Keys")
	twin.unfold("Keys")
	_, transpose := twin.slider("Transpose")
	twin.walk(func(object fyne.CanvasObject, b look.Box) {
		if piano, ok := object.(*surface.Piano); ok {
			key = piano.KeyBox(57).At(0.5, 0.9).AddXY(b.X, b.Y)
		}
	})

	twin.showPage(settingsPage)
	_, testTone := twin.findButton("Play a test tone")

	midi := listenToFIFO(t, "talkbox")
	d.open(d.Command(d.Program, path), "Long")
	d.Await(jacktest.Left)
	d.do("key ctrl+2")
	d.wantPitch(d.point(key)+" mousedown 1", "mouseup 1", 220)

	// A sixth of the slider's travel is an octave. H is the computer key for the same A.
	d.do(d.point(keysLink.At(0.5, 0.5)) + " click 1")
	d.settle()
	from := transpose.At(0.5, 0.5)
	d.do(d.point(from) + " mousedown 1 " + d.point(from.AddXY(max(transpose.W, 200)/6, 0)) + " mouseup 1")
	d.awaitTitle(func(title string) bool { return !starts("Long")(title) })
	d.wantPitch("keydown h", "keyup h", 440)

	d.do("key ctrl+s type Higher")
	d.do("key Return")
	d.awaitTitle(starts("Higher"))
	library, _ := presets.UserLibrary()
	if entry, err := library.Open("higher"); err != nil || entry.Preset.Get("keys.transpose") != 12 {
		t.Fatalf("the saved preset: %v, %v", entry.Preset, err)
	}
	d.do("key ctrl+6")
	d.settle()
	d.Until("the test tone", func() bool {
		d.do(d.point(testTone.At(0.5, 0.5)) + " click 1")
		return math.Abs(jacktest.Pitch(d.Record(jacktest.Right, 1))-660) < 3
	})
	d.checkZoom()

	// Losing the focus must end the note, since the key's release goes elsewhere.
	root := d.do("search --maxdepth 0 --name .*")
	d.wantPitch("keydown h", "windowfocus "+root, 440)
	d.do("keyup h")

	if _, err := midi.Write([]byte{byte(midiin.ProgramChange), 0}); err != nil {
		t.Fatal(err)
	}
	d.awaitTitle(starts("Talkbox"))
}

// settle returns once the window has drawn all that came before, as its title shows.
func (d *realWindow) settle() {
	d.t.Helper()
	before := d.do("getwindowname " + d.window)
	d.do("key ctrl+Right")
	d.awaitTitle(func(title string) bool { return title != before })
	d.do("key ctrl+z")
	d.awaitTitle(func(title string) bool { return title == before })
}

// checkZoom zooms in until the screen stops it. The window keeps its pixels, so its size in units falls.
func (d *realWindow) checkZoom() {
	d.t.Helper()
	d.do("key ctrl+equal ctrl+equal ctrl+equal ctrl+equal")
	var view session.View
	d.Until("the zoom to be saved", func() bool {
		_, view, _ = session.Store{Dir: filepath.Dir(settings.Path())}.Load(presets.Library{})
		return view.Zoom == 140
	})
	if math.Abs(1.4*float64(view.Width)-defaultWidth) > 6 {
		d.t.Errorf("at 140%% the window is %d units wide", view.Width)
	}
}

func TestLocaleIsFollowedAndNeverLogged(t *testing.T) {
	if os.Getenv("REPORT_LOCALE") != "" {
		fmt.Println(lang.L("Cancel"), os.Getenv("LANG"))
		return
	}
	for locale, want := range map[string]string{
		"LANG=C.UTF-8":               "Cancel C.UTF-8",
		"LANG=en_US LANGUAGE=en_US:": "Cancel en_US",
		"LC_ALL= LANG=de_DE.UTF-8":   "Abbrechen de_DE.UTF-8",
	} {
		child := exec.Command(os.Args[0], "-test.run="+t.Name())
		child.Env = append(strings.Fields(locale), "REPORT_LOCALE=1")
		out, err := child.CombinedOutput()
		if err != nil || !strings.HasPrefix(string(out), want+"\n") {
			t.Errorf("%s: it printed %q, %v; want %q", locale, out, err, want)
		}
	}
}

func TestNoDisplayIsOneClearMessage(t *testing.T) {
	program, err := jacktest.Build()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args   []string
		status int
		says   string
	}{
		{nil, 1, "no display"},
		{[]string{"plya"}, 2, "did you mean play?"},
		{[]string{"missing.toml"}, 1, "missing.toml"},
	} {
		cmd := exec.Command(program, c.args...)
		cmd.Env = []string{"LANG=C", "XDG_CONFIG_HOME=" + t.TempDir()}
		out, _ := cmd.CombinedOutput() // the status is checked below
		first, _, _ := strings.Cut(string(out), "\n")
		if cmd.ProcessState.ExitCode() != c.status || !strings.Contains(first, c.says) {
			t.Errorf("%q: status %d and %q", c.args, cmd.ProcessState.ExitCode(), out)
		}
	}
}
