//go:build desk && wine

package desk

import (
	"bytes"
	"errors"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

var archive = flag.String("zip", "", "the Windows zip to test")

// player is a folder that no code page can spell.
const player = "Zoë's música 音"

// windows is a fresh Wine on a private PipeWire and X server, with the zip unpacked on its disk.
type windows struct {
	*desk
	drive  string // C:, as Linux sees it
	folder string // the player's own, and the working one
	linux  string // the program for Linux
}

func installWindows(t *testing.T) *windows {
	d := onPipeWire(t, speakers, mic)
	w := &windows{desk: d, drive: d.path("wine/drive_c")}
	w.folder = filepath.Join(w.drive, player)
	var err error
	w.linux, err = filepath.Abs(*program)
	d.check(err)

	server := d.start("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset")
	d.until("the X server", func() bool { return strings.HasSuffix(server.output.String(), "\n") })
	for name, value := range map[string]string{
		"DISPLAY": ":" + strings.TrimSpace(server.output.String()), "LC_ALL": "C.UTF-8",
		"WINEPREFIX": d.path("wine"), "WINEARCH": "win64", "WINEDEBUG": "-all",
		"WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=;winealsa.drv=n",
	} {
		t.Setenv(name, value)
	}
	d.check(os.Mkdir(d.path("wine"), 0o700))
	d.check(exec.Command("wineserver", "--persistent=600").Run())
	t.Cleanup(func() { // This ends the processes of this prefix alone.
		_ = exec.Command("wineserver", "--kill").Run()
		_ = exec.Command("wineserver", "--wait").Run()
	})
	d.check(exec.Command("wine", "wineboot", "--init").Run())
	d.check(exec.Command("wine", "winecfg", "-v", "win10").Run())

	w.compile("random.c", "windows/system32/bcryptprimitives.dll", "-shared")
	w.compile("midi.c", "windows/system32/winealsa.drv", "-shared", "-lwinmm")
	w.compile("launcher.c", "explorer.exe", "-municode", "-mwindows")
	w.compile("launcher.c", "shell.exe", "-municode", "-mconsole")
	w.plugIn()
	d.run("unzip", "-q", *archive, "-d", w.folder)
	return w
}

func (w *windows) compile(source, target string, flags ...string) {
	target = filepath.Join(w.drive, target)
	_ = os.Remove(target) // It may be a link to Wine's own.
	args := []string{"-std=c2x", "-Wall", "-Wextra", "-Werror", "-o", target, "testdata/wine/" + source}
	w.run("x86_64-w64-mingw32-gcc-posix", append(args, flags...)...)
}

// test runs a subtest in the player's folder.
func (w *windows) test(name string, body func(*windows)) {
	w.Run(name, func(t *testing.T) {
		sub := *w
		sub.desk = &desk{t, w.home}
		t.Chdir(w.folder)
		body(&sub)
	})
}

// program is the path of stringphone.com or stringphone.exe, as Windows sees it.
func (*windows) program(extension string) string {
	return `C:\` + player + `\StringPhone\stringphone.` + extension
}

// command runs a command to its end, and returns all that it printed and its status.
func (w *windows) command(args ...string) (string, int) {
	p := w.start("wine", append([]string{w.program("com")}, args...)...)
	status := p.status()
	return p.output.String() + p.log.String(), status
}

func (w *windows) succeed(args ...string) string {
	w.Helper()
	said, status := w.command(args...)
	if status != 0 {
		w.Fatalf("%q ends with status %d: %s", args, status, said)
	}
	return said
}

// status waits for the process to end.
func (p *process) status() int {
	p.Helper()
	late := time.AfterFunc(5*time.Minute, func() { _ = p.cmd.Process.Kill() })
	defer late.Stop()
	var exit *exec.ExitError
	if err := p.cmd.Wait(); !errors.As(err, &exit) && !errors.Is(err, exec.ErrWaitDelay) {
		p.check(err)
	}
	return p.cmd.ProcessState.ExitCode()
}

func (w *windows) play(args ...string) *process {
	w.Helper()
	p := w.start("wine", append([]string{w.program("com"), "play"}, args...)...)
	line := p.says("Playing on")
	w.Log(strings.TrimSpace(line))
	w.expect(line, "(wasapi)")
	return p
}

// onConsole runs a command line on a console, and returns it with the console's keyboard.
func (w *windows) onConsole(line string) (*process, io.Writer) {
	keys := w.path("keys")
	_ = os.Remove(keys)
	w.check(syscall.Mkfifo(keys, 0o600))
	keyboard, err := os.OpenFile(keys, os.O_RDWR, 0)
	w.check(err)
	w.Cleanup(func() { _ = keyboard.Close() })
	const script = `exec script -qfec "stty cols 250 rows 50; exec wine $1" /dev/null <"$0" >&2`
	return w.start("sh", "-c", script, keys, line), keyboard
}

// plugIn replaces the MIDI ports.
func (w *windows) plugIn(ports ...string) {
	list := filepath.Join(w.drive, "midi", "ports")
	w.write(list+".new", strings.Join(ports, "\n"))
	w.check(os.Rename(list+".new", list))
}

// keyboard opens the file through which the port called Keys is played.
func (w *windows) keyboard() *os.File {
	file, err := os.OpenFile(filepath.Join(w.drive, "midi", "Keys"), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	w.check(err)
	w.Cleanup(func() { _ = file.Close() })
	return file
}

// engines returns the IDs of the engines that run in this Wine.
func (w *windows) engines() (ids []int) {
	folders, _ := filepath.Glob("/proc/[0-9]*") // The pattern is well formed.
	for _, folder := range folders {
		line, _ := os.ReadFile(folder + "/cmdline") // A process that has ended has none.
		working, _ := os.Readlink(folder + "/cwd")
		if bytes.Contains(line, []byte("\x00engine\x00")) && strings.HasPrefix(working, w.drive) {
			id, _ := strconv.Atoi(filepath.Base(folder))
			ids = append(ids, id)
		}
	}
	return ids
}

// window waits for a window whose title matches, and returns its ID.
func (w *windows) window(title string) string {
	w.Helper()
	return strings.Fields(w.run("xdotool", "search", "--onlyvisible", "--name", title))[0]
}
