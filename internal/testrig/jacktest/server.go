//go:build unix

// Package jacktest runs the real program on a private JACK server with the dummy
// driver: real ports and real time, without a sound card.
package jacktest

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// Rate is every server's sample rate in Hz.
const Rate = 48000

// The instrument's ports.
const (
	Microphone = "stringphone:in_0"
	Left       = "stringphone:out_0"
	Right      = "stringphone:out_1"
	MIDIIn     = "stringphone-midi:in"
)

// maxServers is JACK's own limit.
const maxServers = 8

// Server is a private JACK server. Set its fields before Launch.
type Server struct {
	Period int // frames
	// Strict drops a late client's block, as on stage. Otherwise the server
	// waits, so that a busy machine leaves no holes in a recording.
	Strict bool
	Extra  []string  // for the dummy driver, such as -C 0 for no capture ports
	Log    io.Writer // the server's messages

	name    string
	lock    *os.File
	process *exec.Cmd
}

// NewServer reserves a name, and starts nothing. Names are reused, because JACK
// forgets a killed server only when its name comes up again.
func NewServer(period int) (*Server, error) {
	for n := range maxServers {
		name := fmt.Sprintf("stringphone-test-%d-%d", os.Getuid(), n)
		if lock, err := lockFile(name, syscall.LOCK_NB); err == nil {
			return &Server{Period: period, name: name, lock: lock}, nil
		}
	}
	return nil, errors.New("too many private JACK servers are running")
}

func lockFile(name string, flags int) (*os.File, error) {
	file, err := os.OpenFile(filepath.Join(os.TempDir(), name+".lock"), os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|flags); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

// Env is what a client needs in its environment to use this server and no other.
func (s *Server) Env() []string {
	return []string{"JACK_DEFAULT_SERVER=" + s.name, "JACK_NO_AUDIO_RESERVATION=1", "JACK_NO_START_SERVER=1"}
}

// Command prepares a client of this server.
func (s *Server) Command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Env = append(os.Environ(), s.Env()...)
	endWithParent(cmd)
	return cmd
}

// Launch starts the server, or starts it again, and waits until it answers.
func (s *Server) Launch() error {
	args := []string{"-n", s.name}
	if !s.Strict {
		args = append(args, "--sync", "--timeout", "200")
	}
	args = append(args, "-d", "dummy", "-r", strconv.Itoa(Rate), "-p", strconv.Itoa(s.Period))
	cmd := s.Command("jackd", append(args, s.Extra...)...)
	cmd.Stdout, cmd.Stderr = s.Log, s.Log
	if err := cmd.Start(); err != nil {
		return err
	}
	s.process = cmd
	if !Wait(func() bool { return len(s.Ports()) > 0 }) {
		return errors.New("jackd does not answer")
	}
	return nil
}

// Kill ends the server as a crash would.
func (s *Server) Kill() {
	_ = s.process.Process.Kill()
	_ = s.process.Wait()
}

// Close ends the server and frees its name.
func (s *Server) Close() {
	if s.process != nil {
		if s.process.ProcessState != nil {
			_ = s.Launch() // only a clean end frees a killed server's slot
		}
		_ = Stop(s.process)
	}
	_ = s.lock.Close()
}

// Ports lists every port's name.
func (s *Server) Ports() []string {
	out, err := s.Command("jack_lsp").Output()
	if err != nil {
		return nil
	}
	return strings.FieldsFunc(string(out), func(r rune) bool { return r == '\n' })
}

// Hear records so many seconds of a port to a file, and returns them.
func (s *Server) Hear(port string, seconds int, path string) ([]float32, error) {
	recorder := s.Command("jack_rec", "-f", path, "-d", strconv.Itoa(seconds), "-b", "32", "-B", "262144", port)
	if out, err := recorder.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("jack_rec: %w\n%s", err, out)
	}
	return Read(path)
}

// Stop ends a started command with SIGTERM, or by force if that takes too long,
// and returns the result of its Wait.
func Stop(cmd *exec.Cmd) error {
	if cmd.ProcessState != nil {
		return nil
	}
	_ = cmd.Process.Signal(syscall.SIGTERM)
	force := time.AfterFunc(10*time.Second, func() { _ = cmd.Process.Kill() })
	defer force.Stop()
	return cmd.Wait()
}

// Wait polls a condition, for long enough on a busy machine.
func Wait(done func() bool) bool {
	const patience, period = 30 * time.Second, 20 * time.Millisecond
	for deadline := time.Now().Add(patience); !done(); time.Sleep(period) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}
