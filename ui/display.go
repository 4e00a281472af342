package ui

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"

	"stringphone/ui/internal/surface"
)

const withoutWindow = "without a window, use 'stringphone play' or 'stringphone render --demo -o demo.wav'"

// probeDisplay makes sure that a window can open, since Fyne would panic or hang
// if not. It returns what is printed on each of the keys that play notes.
func probeDisplay() (legends []string, err error) {
	// GLFW logs that there is no display, and panics at the next call.
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	defer func() {
		if recover() != nil {
			err = noDisplay()
		}
	}()
	if err := glfw.Init(); err != nil {
		return nil, noDisplay()
	}
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextVersionMajor, 2)
	probe, err := glfw.CreateWindow(1, 1, "", nil, nil)
	if err != nil || probe == nil {
		return nil, errors.New("this display has no OpenGL 2: " +
			"install your graphics driver (libgl1-mesa-dri on Debian); " + withoutWindow)
	}
	probe.Destroy()
	glfw.DefaultWindowHints()
	for i, code := range surface.ScanCodes() {
		legend := strings.ToUpper(glfw.GetKeyName(glfw.KeyUnknown, code))
		if legend == "" { // a dead key
			legend = surface.KeyNames[i : i+1]
		}
		legends = append(legends, legend)
	}
	return legends, nil
}

// usableScreen returns the pixels that the inside of a window can take on the largest screen, or zero if
// there is none. Call it on Fyne's thread.
func usableScreen() (size fyne.Size) {
	const titleBar = 32 // pixels
	for _, monitor := range glfw.GetMonitors() {
		_, _, width, height := monitor.GetWorkarea()
		if float32(width) > size.Width {
			size = fyne.NewSize(float32(width), float32(height-titleBar))
		}
	}
	return size
}

func noDisplay() error {
	if display := os.Getenv("DISPLAY"); display != "" {
		return fmt.Errorf("cannot open the display %q: check DISPLAY, or start from a desktop; %s",
			display, withoutWindow)
	}
	return errors.New("there is no display for the window: start from a desktop, or set DISPLAY; " + withoutWindow)
}
