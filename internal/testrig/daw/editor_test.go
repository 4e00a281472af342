//go:build daw

package daw

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"stringphone/internal/testrig/jacktest"
)

func startX(t *testing.T) {
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset")
	out := must(server.StdoutPipe())
	check(t, server.Start())
	t.Cleanup(func() { _ = jacktest.Stop(server) })
	t.Setenv("DISPLAY", ":"+strings.TrimSpace(must(bufio.NewReader(out).ReadString('\n'))))
	t.Setenv("FYNE_SCALE", "1")
}

func xdotool(format string, args ...any) string {
	said, _ := exec.Command("xdotool", strings.Fields(fmt.Sprintf(format, args...))...).Output()
	return strings.TrimSpace(string(said))
}

// editor is an open editor of the small host's plug-in, at the top left of the screen.
type editor struct {
	*host
	window string // its X ID
	heard  string // what the host has been told
}

const editorWidth, editorHeight = 1024, 568

// The places of some controls at that size.
const (
	firstMacro = "455 239"
	nextPreset = "918 291"
	middleC    = "500 528"
)

func (h *host) openEditor() *editor {
	e := &editor{host: h}
	parent := h.ask("editor %d %d", editorWidth, editorHeight)
	e.until("the editor", func() bool {
		e.window = xdotool("search --onlyvisible --name StringPhone")
		return e.window != ""
	})
	if h.format == "lv2" { // it floats
		xdotool("windowmove %s 0 0 windowsize %[1]s %d %d windowfocus %[1]s", e.window, editorWidth, editorHeight)
	} else {
		e.until("the editor to be inside the host's window", func() bool {
			tree, _ := exec.Command("xwininfo", "-children", "-int", "-id", parent).Output()
			return strings.Contains(string(tree), e.window+" ")
		})
	}
	e.until("the editor to take its size", func() bool {
		geometry := xdotool("getwindowgeometry %s", e.window)
		return strings.Contains(geometry, " 0,0 ") &&
			strings.Contains(geometry, fmt.Sprint(editorWidth, "x", editorHeight))
	})
	return e
}

// until keeps the plug-in running while it waits.
func (e *editor) until(what string, done func() bool) {
	e.t.Helper()
	e.host.until(what, func() bool {
		e.run("live", 0.1, noVoice, 1024)
		e.heard += e.ask("heard")
		return done()
	})
}

func (e *editor) awaitTitle(start string) {
	e.t.Helper()
	e.until("the title "+start, func() bool { return strings.HasPrefix(xdotool("getwindowname %s", e.window), start) })
}

func (e *editor) awaitSound(on bool) {
	e.t.Helper()
	e.until(fmt.Sprint("sound to be ", on),
		func() bool { return e.run("live", 0.1, noVoice, 1024).left.Level() > -70 == on })
}

func TestTheEditor(t *testing.T) {
	startX(t)
	eachFormat(t, func(t *testing.T, h *host) {
		h.load(preset("talkbox"))
		h.activate()
		e := h.openEditor()
		e.awaitTitle("Talkbox")

		t.Log("a drag is one gesture, however long it pauses")
		macro, before := slotOf("macro.a"), h.saved().Get("macro.a")
		xdotool("mousemove %s sleep 1 mousedown 1 sleep 0.3 mousemove_relative -- 0 -10 sleep 0.3", firstMacro)
		xdotool("mousemove_relative -- 0 -10")
		e.until("the gesture to begin", func() bool { return e.heard != "" })
		xdotool("sleep 0.5 mousemove_relative -- 0 -20 sleep 0.2 mouseup 1")
		e.until("the gesture to end", func() bool { return strings.Contains(e.heard, "end") })
		oneGesture := regexp.MustCompile(fmt.Sprintf("^begin:%d (move:%[1]d )+end:%[1]d $", macro))
		if !oneGesture.MatchString(e.heard) || h.saved().Get("macro.a") <= before {
			t.Errorf("the host heard %q, and the macro went from %g to %g", e.heard, before, h.saved().Get("macro.a"))
		}

		t.Log("automation moves the control, and is not sent back")
		e.awaitTitle("• Talkbox")
		e.heard = ""
		h.set(0, "macro.a", before)
		e.awaitTitle("Talkbox")

		t.Log("the editor shows a sound that the host loads")
		h.load(preset("marimba"))
		e.awaitTitle("Marimba")
		if e.heard != "" {
			t.Errorf("the host's own changes came back as %q", e.heard)
		}

		t.Log("a preset that is chosen in the editor reaches the project whole")
		xdotool("mousemove %s click 1", nextPreset)
		e.until("the host to hear of it", func() bool { return strings.Contains(e.heard, "dirty") })
		chosen := h.saved()
		e.awaitTitle(chosen.Name)
		if file := strings.ToLower(strings.ReplaceAll(chosen.Name, " ", "-")); file == "marimba" ||
			!chosen.Equal(preset(file)) {
			t.Errorf("the project holds:\n%s", h.state())
		}

		t.Log("the computer's keys play, and a crash releases them and changes nothing else")
		h.load(dryString("string.decay=20"))
		e.awaitTitle("• Init")
		state := string(h.state())
		xdotool("mousemove %s mousedown 1", middleC)
		e.awaitSound(true)
		xdotool("sleep 0.3 mouseup 1")
		e.awaitSound(false)
		xdotool("keydown a")
		e.awaitSound(true)
		h.signal("editor", syscall.SIGKILL)
		xdotool("keyup a")
		e.until("the editor's end", func() bool { return len(h.children("")) == 1 })
		if tail := h.offline(0.5, noVoice).Cut(0.4, 0.5).Level(); tail > -90 || string(h.state()) != state {
			t.Errorf("a note rings at %.0f dBFS, or the sound has changed", tail)
		}

		t.Log("it opens again, and closing it leaves only the engine")
		h.do("close")
		h.openEditor().awaitTitle("• Init")
		h.do("close")
		if left := h.children(""); len(left) != 1 {
			t.Errorf("the host has the children %v", left)
		}
		if _, err := os.Stat(h.path("XDG_CONFIG_HOME/stringphone/last-sound.toml")); err == nil {
			t.Error("the editor replaced the desktop app's last sound")
		}
	})
}

func TestJalvOpensTheEditor(t *testing.T) {
	startX(t)
	rig, _ := startJalv(t, "-s")
	rig.Until("the editor",
		func() bool { return xdotool("search --onlyvisible --name ^StringPhone.*StringPhone") != "" })
}
