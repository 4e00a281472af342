//go:build unix

package jacktest

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// Rig is a test's server, with the program to run on it.
type Rig struct {
	*Server
	Program string // the stringphone binary
	t       testing.TB
}

// Start launches a server at 256 frames for the length of a test. Whatever the
// test starts afterwards uses that server, sees no other, and has empty folders
// for its settings and its cache. It skips the test under -short.
func Start(t testing.TB) *Rig {
	t.Helper()
	r := New(t)
	r.Launch()
	return r
}

// New is Start without the Launch.
func New(t testing.TB) *Rig {
	t.Helper()
	if testing.Short() {
		t.Skip("plays in real time")
	}
	program, err := Build()
	if err != nil {
		t.Fatal(err)
	}
	server, err := NewServer(256)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	for _, pair := range append(server.Env(), privateDesktop(t)...) {
		name, value, _ := strings.Cut(pair, "=")
		t.Setenv(name, value)
	}
	return &Rig{server, program, t}
}

// privateDesktop is an environment that hides the developer's settings and sound servers.
func privateDesktop(t testing.TB) []string {
	home, err := os.MkdirTemp("", "home") // shorter than TempDir, since a socket's path has a limit
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(home) })
	return []string{
		"XDG_CONFIG_HOME=" + home, "XDG_CACHE_HOME=" + home, "XDG_RUNTIME_DIR=" + home,
		"PIPEWIRE_RUNTIME_DIR=" + home, "PULSE_SERVER=unix:" + filepath.Join(home, "pulse", "native"),
		"DBUS_SESSION_BUS_ADDRESS=disabled:", "DBUS_SYSTEM_BUS_ADDRESS=disabled:",
	}
}

// Launch starts the server, or starts it again.
func (r *Rig) Launch() {
	r.t.Helper()
	if err := r.Server.Launch(); err != nil {
		r.t.Fatalf("%v; the tests need JACK 2 and its tools", err)
	}
}

// goEnv is the environment before any test has moved the cache folder, in which
// Go keeps its builds.
var goEnv = os.Environ()

// Build brings a stringphone binary up to date, and returns its path.
func Build() (string, error) {
	module, err := exec.Command("go", "env", "GOMOD").Output()
	if err != nil {
		return "", err
	}
	name := fmt.Sprintf("stringphone-test-%d-%.6x", os.Getuid(), sha256.Sum256(module))
	lock, err := lockFile(name, 0)
	if err != nil {
		return "", err
	}
	defer func() { _ = lock.Close() }()
	path := filepath.Join(os.TempDir(), name, "stringphone")
	build := exec.Command("go", "build", "-buildvcs=false", "-o", path, "stringphone/cmd/stringphone")
	build.Env = goEnv
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, out)
	}
	return path, nil
}

// Until fails the test unless a condition comes true.
func (r *Rig) Until(what string, done func() bool) {
	r.t.Helper()
	if !Wait(done) {
		r.t.Fatalf("gave up waiting for %s", what)
	}
}

// Await waits for a port.
func (r *Rig) Await(port string) {
	r.t.Helper()
	r.Until(port, func() bool { return slices.Contains(r.Ports(), port) })
}

// Go starts a command, and stops it at the end of the test.
func (r *Rig) Go(cmd *exec.Cmd) *exec.Cmd {
	r.t.Helper()
	if err := cmd.Start(); err != nil {
		r.t.Fatal(err)
	}
	r.t.Cleanup(func() { _ = Stop(cmd) })
	return cmd
}

// Record returns so many seconds of a port.
func (r *Rig) Record(port string, seconds int) []float32 {
	r.t.Helper()
	samples, err := r.Hear(port, seconds, filepath.Join(r.t.TempDir(), "heard.wav"))
	if err != nil {
		r.t.Fatal(err)
	}
	return samples
}

// Sing loops a sound into a port, until the returned command is stopped.
func (r *Rig) Sing(port string, samples []float32) *exec.Cmd {
	r.t.Helper()
	return r.Go(r.Command("sndfile-jackplay", "--loop=0", "--autoconnect="+port, r.File(samples)))
}

// Keyboard makes a FIFO for --midi-in, and opens it for writing.
func (r *Rig) Keyboard() *os.File {
	r.t.Helper()
	path := filepath.Join(r.t.TempDir(), "keyboard")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		r.t.Fatal(err)
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		r.t.Fatal(err)
	}
	r.t.Cleanup(func() { _ = file.Close() })
	return file
}

// File writes a temporary sound file.
func (r *Rig) File(samples []float32) string {
	r.t.Helper()
	path := filepath.Join(r.t.TempDir(), "sound.wav")
	if err := Write(path, samples); err != nil {
		r.t.Fatal(err)
	}
	return path
}
