//go:build daw

// Package daw tests what `make plugins` has built, in real hosts and in the small one in host/.
// Run it through `make test-plugins`.
package daw

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"stringphone/internal/file/soundfile"
	"stringphone/internal/plugin/protocol"
	"stringphone/internal/testrig/jacktest"
	"stringphone/internal/testrig/sigtest"
	"stringphone/presets"
)

const rate = 48000

var (
	bin, _  = filepath.Abs("../../../bin")
	program = filepath.Join(bin, "stringphone")
	plugins = filepath.Join(bin, "plugins")
)

// libraries are the formats' files, within the folder of plug-ins.
var libraries = map[string]string{
	"lv2":  "StringPhone.lv2/StringPhone.so",
	"clap": "StringPhone.clap",
	"vst3": "StringPhone.vst3/Contents/" +
		map[string]string{"amd64": "x86_64", "arm64": "aarch64"}[runtime.GOARCH] + "-linux/StringPhone.so",
}

func eachFormat(t *testing.T, test func(t *testing.T, h *host)) {
	for _, format := range []string{"lv2", "clap", "vst3"} {
		t.Run(format, func(t *testing.T) { test(t, newHost(t, format)) })
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newHome gives what the test starts an empty home, in which the built plug-ins are installed.
func newHome(t testing.TB) string {
	home := t.TempDir()
	t.Setenv("HOME", home)
	for _, name := range []string{"XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME"} {
		t.Setenv(name, filepath.Join(home, name))
	}
	t.Setenv("LV2_PATH", plugins+":/usr/lib/lv2")
	return home
}

// host is the small host's process.
type host struct {
	t       testing.TB
	format  string
	dir     string
	cmd     *exec.Cmd
	to      io.Writer
	answers *bufio.Scanner
	rate    float64
}

// newHost returns a host with one instance, which is not yet active.
func newHost(t testing.TB, format string) *host {
	h := startHost(t, format)
	h.add(plugins)
	return h
}

func startHost(t testing.TB, format string) *host {
	h := &host{t: t, format: format, dir: newHome(t), cmd: exec.Command(bin + "/plugin-build/host"), rate: rate}
	h.cmd.Stderr = must(os.Create(h.path("log")))
	to, from := must(h.cmd.StdinPipe()), must(h.cmd.StdoutPipe())
	h.to, h.answers = to, bufio.NewScanner(from)
	h.answers.Buffer(nil, 1<<20)
	check(t, h.cmd.Start())
	t.Cleanup(func() {
		_ = to.Close()
		if err := h.cmd.Wait(); err != nil &&
			h.cmd.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGKILL {
			t.Errorf("the host ended badly: %v", err)
		}
		if t.Failed() {
			t.Log(h.log())
		}
	})
	return h
}

func (h *host) path(name string) string { return filepath.Join(h.dir, name) }
func (h *host) log() string             { return string(must(os.ReadFile(h.path("log")))) }

func (h *host) ask(format string, args ...any) string {
	h.t.Helper()
	_, _ = fmt.Fprintf(h.to, format+"\n", args...)
	if !h.answers.Scan() {
		h.t.Fatalf("the host died at "+format, args...)
	}
	return h.answers.Text()
}

func (h *host) do(format string, args ...any) {
	h.t.Helper()
	if answer := h.ask(format, args...); answer != "ok" {
		h.t.Fatalf("%s: %s", fmt.Sprintf(format, args...), answer)
	}
}

func (h *host) add(folder string) {
	h.do("add %q %v", filepath.Join(folder, libraries[h.format]), h.rate)
}
func (h *host) activate() { h.do("activate %v", h.rate) }

func (h *host) write(name string, data []byte) string {
	check(h.t, os.WriteFile(h.path(name), data, 0o600))
	return h.path(name)
}

func (h *host) load(p *presets.Preset) { h.do("load %q", h.write("load.toml", p.Marshal())) }

func (h *host) state() []byte {
	h.do("save %q", h.path("state.toml"))
	return must(os.ReadFile(h.path("state.toml")))
}

// saved returns the saved state as the desktop app reads it.
func (h *host) saved() *presets.Preset {
	p, warnings, err := presets.Parse("state", h.state())
	if err != nil || warnings != nil {
		h.t.Fatal(warnings, err)
	}
	return p
}

func (h *host) midi(frame int, bytes ...byte) {
	h.do("midi %d %s", frame, strings.Trim(fmt.Sprintf("%d", bytes), "[]"))
}

func slotOf(id string) int {
	return slices.IndexFunc(protocol.Slots, func(s protocol.Slot) bool { return s.ID == id })
}

// set automates a parameter, with a value in its own unit.
func (h *host) set(frame int, id string, value float64) {
	slot := protocol.Slots[slotOf(id)]
	if h.format == "vst3" || h.format == "clap" && !slot.Integer {
		value = slot.Travel.Position(value)
	}
	h.do("set %d %d %v", frame, slotOf(id), value)
}

// result is what a run gave. Times are those of a block, in µs.
type result struct {
	left, right     sigtest.Signal
	median, longest float64
	late            int
}

// run plays for a time. A voice with no samples leaves the input unconnected.
func (h *host) run(mode string, seconds float64, voice sigtest.Signal, blocks ...int) (r result) {
	h.t.Helper()
	frames, in := int(math.Round(seconds*h.rate)), ""
	if voice.X != nil {
		in = h.write("in.raw", protocol.SampleBytes(voice.X))
	}
	answer := h.ask("run %s %d %q %q %s", mode, frames, in, h.path("out.raw"), strings.Trim(fmt.Sprint(blocks), "[]"))
	must(fmt.Sscan(answer, &r.median, &r.longest, &r.late))
	out := make([]float32, 2*frames)
	copy(protocol.SampleBytes(out), must(os.ReadFile(h.path("out.raw"))))
	r.left, r.right = sigtest.Signal{Rate: h.rate, X: out[:frames]}, sigtest.Signal{Rate: h.rate, X: out[frames:]}
	return r
}

var noVoice sigtest.Signal

func (h *host) offline(seconds float64, voice sigtest.Signal) sigtest.Signal {
	return h.run("offline", seconds, voice, 512).left
}

func (h *host) until(what string, done func() bool) {
	h.t.Helper()
	if !jacktest.Wait(done) {
		h.t.Fatalf("waited in vain for %s", what)
	}
}

// children returns the processes that a process has started in a role, or in any for "".
func children(pid int, role string) (pids []int) {
	for _, list := range must(filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))) {
		text, _ := os.ReadFile(list)
		for word := range strings.FieldsSeq(string(text)) {
			command, _ := os.ReadFile("/proc/" + word + "/cmdline")
			if strings.Contains(string(command), role) {
				pids = append(pids, must(strconv.Atoi(word)))
			}
		}
	}
	return pids
}

func (h *host) children(role string) []int { return children(h.cmd.Process.Pid, role) }

func (h *host) signal(role string, signal syscall.Signal) int {
	pid := h.children("\x00" + role + "\x00")[0]
	check(h.t, syscall.Kill(pid, signal))
	if signal == syscall.SIGSTOP { // Kill returns before the threads have stopped.
		h.until("every thread to stop", func() bool { return stopped(pid) })
	}
	return pid
}

func stopped(pid int) bool {
	for _, path := range must(filepath.Glob(fmt.Sprintf("/proc/%d/task/*/status", pid))) {
		if status, err := os.ReadFile(path); err == nil && !strings.Contains(string(status), "T (stopped)") {
			return false
		}
	}
	return true
}

func running(pid int) bool {
	_, err := os.Readlink(fmt.Sprintf("/proc/%d/exe", pid))
	return err == nil
}

// preset opens a factory preset, and applies settings of the form id=value.
func preset(name string, settings ...string) *presets.Preset {
	p := must(presets.Library{}.Open(name)).Preset.Clone()
	for _, setting := range settings {
		id, value, _ := strings.Cut(setting, "=")
		must(0, p.SetText(id, value))
	}
	return p
}

// dryString is a sound whose pitch and onsets are easy to measure.
func dryString(settings ...string) *presets.Preset {
	dry := []string{"exciter.mic=0", "exciter.pluck=1", "formant.mix=0", "reverb.mix=0", "env.release=0.02"}
	return preset("init", append(dry, settings...)...)
}

func ah(rate, seconds float64) sigtest.Signal {
	return sigtest.Vowel(rate, seconds, 147, sigtest.Ah, -20)
}

func writeSound(t testing.TB, path string, s sigtest.Signal) string {
	w := must(soundfile.Create(path, int(s.Rate), 1, soundfile.F32))
	check(t, w.Write(s.X))
	check(t, w.Commit())
	return path
}

func readStereo(t testing.TB, path string) (left, right sigtest.Signal) {
	r := must(soundfile.Open(path))
	defer func() { check(t, r.Close()) }()
	left.Rate, right.Rate = float64(r.Rate()), float64(r.Rate())
	block := make([]float32, 2*4096)
	for {
		frames, _ := r.Read(block)
		if frames == 0 {
			return left, right
		}
		for i := range frames {
			left.X, right.X = append(left.X, block[2*i]), append(right.X, block[2*i+1])
		}
	}
}

func output(t testing.TB, cmd *exec.Cmd) string {
	t.Helper()
	text, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd, err, text)
	}
	return string(text)
}

// render returns what the program's render command makes.
func render(t testing.TB, p *presets.Preset, voice sigtest.Signal, flags ...string) (left, right sigtest.Signal) {
	dir := t.TempDir()
	check(t, p.Save(dir+"/p.toml"))
	flags = append([]string{
		"render", "--preset", dir + "/p.toml", "--input", writeSound(t, dir+"/in.wav", voice), "--tail", "0",
		"--rate", fmt.Sprint(voice.Rate), "--format", "f32", "-o", dir + "/out.wav",
	}, flags...)
	output(t, exec.Command(program, flags...))
	return readStereo(t, dir+"/out.wav")
}

// wantSame allows the difference that rounding makes when the blocks are cut differently.
func wantSame(t testing.TB, got, want sigtest.Signal) {
	t.Helper()
	if len(got.X) != len(want.X) || want.Level() < -50 {
		t.Fatalf("%d frames, against %d at %.0f dBFS", len(got.X), len(want.X), want.Level())
	}
	var largest float64
	for i := range got.X {
		largest = max(largest, math.Abs(float64(got.X[i]-want.X[i])))
	}
	t.Logf("the largest difference is %g", largest)
	if !(largest <= 1e-4) {
		t.Error("that is too much")
	}
}

func wantPitch(t testing.TB, s sigtest.Signal, key float64) {
	t.Helper()
	if cents := s.Cents(sigtest.Hz(key)); s.Level() < -55 || !(math.Abs(cents) < 5) {
		t.Errorf("%.0f dBFS and %.1f cents from key %g", s.Level(), cents, key)
	}
}
