//go:build desk

package desk

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

var (
	program    = flag.String("program", "../../../bin/stringphone", "the stringphone binary to test")
	guestTests = flag.String("guest", "TestGuest", "the tests to run on the real kernel")
)

// desk is a home folder of its own, so that nothing reaches the developer's sound servers or settings.
type desk struct {
	*testing.T
	home string
}

func newDesk(t *testing.T) *desk {
	home, err := os.MkdirTemp("", "desk") // short, since a socket's path has a limit
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(home) })
	for _, name := range []string{"HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_STATE_HOME"} {
		t.Setenv(name, home)
	}
	for _, name := range []string{"PULSE_SERVER", "PIPEWIRE_REMOTE", "PIPEWIRE_RUNTIME_DIR", "PIPEWIRE_LATENCY"} {
		t.Setenv(name, "")
		_ = os.Unsetenv(name)
	}
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", "unix:path="+filepath.Join(home, "bus"))
	t.Setenv("DBUS_SYSTEM_BUS_ADDRESS", "unix:path="+filepath.Join(home, "bus"))
	t.Setenv("JACK_DEFAULT_SERVER", "stringphone-desk")
	t.Setenv("JACK_NO_START_SERVER", "1")
	t.Setenv("JACK_NO_AUDIO_RESERVATION", "1")
	return &desk{t, home}
}

func (d *desk) path(name string) string { return filepath.Join(d.home, name) }

func (d *desk) check(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d *desk) write(path, text string) {
	d.Helper()
	d.check(os.MkdirAll(filepath.Dir(path), 0o700))
	d.check(os.WriteFile(path, []byte(text), 0o600))
}

// wait polls a condition, for long enough on a busy machine.
func wait(done func() bool) bool {
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

func (d *desk) until(what string, done func() bool) {
	d.Helper()
	if !wait(done) {
		d.Fatalf("gave up waiting for %s", what)
	}
}

// run repeats a command until it succeeds, since what it addresses may still be starting.
func (d *desk) run(name string, args ...string) (output string) {
	d.Helper()
	var complaint bytes.Buffer
	succeeds := func() bool {
		complaint.Reset()
		cmd := exec.Command(name, args...)
		cmd.Stderr = &complaint
		out, err := cmd.Output()
		output = string(out)
		return err == nil
	}
	if !wait(succeeds) {
		d.Fatalf("%s %q fails: %s%s", name, args, output, &complaint)
	}
	return output
}

type buffer struct {
	mu   sync.Mutex
	text strings.Builder
}

func (b *buffer) Write(data []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(data)
}

func (b *buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}

// process is a program that runs until the end of the test.
type process struct {
	*desk
	cmd         *exec.Cmd
	output, log buffer
	read        int // bytes of the log that says has passed
}

func (d *desk) start(name string, args ...string) *process {
	d.Helper()
	p := &process{desk: d, cmd: exec.Command(name, args...)}
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.WaitDelay = &p.output, &p.log, time.Second
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
	d.check(p.cmd.Start())
	d.Cleanup(func() {
		p.stop()
		if d.Failed() && p.log.String() != "" {
			d.Logf("%s said:\n%s", filepath.Base(name), &p.log)
		}
	})
	return p
}

func (p *process) stop() {
	if p.cmd.ProcessState == nil {
		_ = p.cmd.Process.Signal(syscall.SIGTERM)
		force := time.AfterFunc(10*time.Second, func() { _ = p.cmd.Process.Kill() })
		defer force.Stop()
		_ = p.cmd.Wait()
	}
}

// says waits for a line with the words on standard error, after the last line that it found.
func (p *process) says(words string) (line string) {
	p.Helper()
	p.until("the words "+words, func() bool {
		end := p.read
		for line = range strings.Lines(p.log.String()[p.read:]) {
			end += len(line)
			if strings.Contains(line, words) {
				p.read = end
				return true
			}
		}
		return false
	})
	return line
}

// play starts the instrument, and checks what its first line says.
func (d *desk) play(greeting []string, args ...string) *process {
	d.Helper()
	p := d.start(*program, append([]string{"play"}, args...)...)
	line := p.says("Playing on")
	d.Log(strings.TrimSpace(line))
	d.expect(line, greeting...)
	return p
}

func (d *desk) expect(text string, parts ...string) {
	d.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			d.Errorf("%q lacks %q", text, part)
		}
	}
}

type listed struct {
	Name string
	Rate int
}

func (d *desk) devices(args ...string) (list struct{ Audio, MIDI []listed }) {
	d.Helper()
	d.check(json.Unmarshal([]byte(d.run(*program, append([]string{"devices", "--json"}, args...)...)), &list))
	return list
}
