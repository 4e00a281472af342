//go:build linux

package ui

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"stringphone/internal/live/link"
	"stringphone/internal/testrig/jacktest"
	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// programVariable, if it is set, makes the test binary the real window, with a probe that tells what the
// window shows. Its value is the program that makes the sound.
const programVariable = "STRINGPHONE_TEST_PROGRAM"

func TestMain(m *testing.M) {
	program := os.Getenv(programVariable)
	switch {
	case program == "":
		os.Exit(m.Run())
	case slices.Contains(os.Args, link.Subcommand):
		log.Fatal(syscall.Exec(program, []string{program, link.Subcommand}, os.Environ()))
	}
	go answerProbes()
	// SIGTERM is left to Fyne.
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGINT, syscall.SIGHUP)
	library, _ := presets.UserLibrary() // the test has set its folder
	err := Run(ctx, library, nil)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

// shape is a text or a rectangle in the window.
type shape struct {
	look.Box
	Text string
	Fill look.Color
}

// answerProbes writes the shapes that are on top, back to front, for each line that it reads.
func answerProbes() {
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var shapes []shape
		fyne.DoAndWait(func() {
			walkCanvas(fyne.CurrentApp().Driver().AllWindows()[0].Canvas(), func(object fyne.CanvasObject, b look.Box) {
				switch drawn := object.(type) {
				case *canvas.Text:
					shapes = append(shapes, shape{Box: b, Text: drawn.Text})
				case *canvas.Rectangle:
					fill, _ := drawn.FillColor.(look.Color) // Fyne's own shapes count as clear
					shapes = append(shapes, shape{Box: b, Fill: fill})
				}
			})
		})
		if err := json.NewEncoder(os.Stdout).Encode(shapes); err != nil {
			log.Fatal(err)
		}
	}
}

// probedWindow is a real window that a test can read. All input reaches it through the X server.
type probedWindow struct {
	*realWindow
	process *os.Process
	ask     io.Writer
	answers *json.Decoder
}

// startProbed opens the window as a first launch does. The test fails if Fyne logs an error.
func (d *realWindow) startProbed() *probedWindow {
	program := d.Command(os.Args[0])
	program.Env = append(program.Env, programVariable+"="+d.Program)
	ask, err := program.StdinPipe()
	if err != nil {
		d.t.Fatal(err)
	}
	answers, err := program.StdoutPipe()
	if err != nil {
		d.t.Fatal(err)
	}
	d.open(program, "StringPhone")
	return &probedWindow{d, program.Process, ask, json.NewDecoder(answers)}
}

// open starts a program, and waits for its window. The test fails if it logs an error of Fyne's or ends badly.
func (d *realWindow) open(program *exec.Cmd, title string) {
	var logged strings.Builder
	program.Stderr = &logged
	d.Go(program)
	d.t.Cleanup(func() {
		if err := jacktest.Stop(program); err != nil || strings.Contains(logged.String(), "Fyne error") {
			d.t.Errorf("it ended with %v, and logged: %s", err, &logged)
		}
	})
	d.Until("the window", func() bool {
		d.window = findWindow("^" + title)
		return d.window != ""
	})
	d.do("windowfocus --sync " + d.window)
}

// findWindow returns the X ID of the window whose title matches a pattern, or "".
func findWindow(pattern string) string {
	// The search fails if there is none.
	out, _ := exec.Command("xdotool", "search", "--onlyvisible", "--name", pattern).Output()
	return strings.TrimSpace(string(out))
}

func (d *probedWindow) shapes() (shapes []shape) {
	d.t.Helper()
	_, err := fmt.Fprintln(d.ask)
	if err == nil {
		err = d.answers.Decode(&shapes)
	}
	if err != nil {
		d.t.Fatalf("the window does not answer: %v", err)
	}
	return shapes
}

// words returns all the words on top, with one space between them.
func (d *probedWindow) words() string {
	var words []string
	for _, s := range d.shapes() {
		words = append(words, strings.Fields(s.Text)...)
	}
	return strings.Join(words, " ")
}

func (d *probedWindow) says(part string) bool { return strings.Contains(d.words(), part) }

// await fails the test, with what the window says, unless a condition comes true.
func (d *probedWindow) await(what string, done func() bool) {
	d.t.Helper()
	if !jacktest.Wait(done) {
		d.t.Fatalf("gave up waiting for %s; the window says: %s", what, d.words())
	}
}

func (d *probedWindow) awaitText(part string) {
	d.t.Helper()
	d.await(fmt.Sprintf("%q", part), func() bool { return d.says(part) })
}

func (d *probedWindow) awaitNoText(part string) {
	d.t.Helper()
	d.await(fmt.Sprintf("%q to go", part), func() bool { return !d.says(part) })
}

// place waits for a text, and returns the middle of the last that reads so, which is the one in front.
func (d *probedWindow) place(label string) (found fyne.Position) {
	d.t.Helper()
	d.await(fmt.Sprintf("%q", label), func() bool {
		for _, s := range d.shapes() {
			if s.Text == label {
				found = s.At(0.5, 0.5)
			}
		}
		return !found.IsZero()
	})
	return found
}

// fillAt returns the colour of the rectangle in front at a point.
func fillAt(shapes []shape, point fyne.Position) (fill look.Color) {
	for _, s := range shapes {
		if s.Fill != look.Clear && s.Contains(point) {
			fill = s.Fill
		}
	}
	return fill
}

// click clicks each text in turn.
func (d *probedWindow) click(labels ...string) {
	d.t.Helper()
	for _, label := range labels {
		d.do(d.point(d.place(label)) + " click 1")
	}
}

func (d *probedWindow) rightClick(label string) {
	d.t.Helper()
	d.do(d.point(d.place(label)) + " click 3")
}

// enter types a text, and presses Enter.
func (d *probedWindow) enter(text string) {
	d.t.Helper()
	if err := exec.Command("xdotool", "type", "--", text).Run(); err != nil {
		d.t.Fatal(err)
	}
	d.do("key Return")
}

// openPreset finds a preset by its name, and goes to the Perform page.
func (d *probedWindow) openPreset(name string) {
	d.t.Helper()
	d.do("key ctrl+f")
	d.enter(name)
	d.awaitTitle(starts(name))
	d.do("key ctrl+1")
	d.awaitText("Next:")
}
