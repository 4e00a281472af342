//go:build daw

package daw

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

func TestADeadOrHungEngineComesBackWithItsSoundAndKeys(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		h.load(dryString("keys.transpose=-12"))
		h.activate()
		h.set(0, "keys.transpose", 12)
		h.midi(0, quarterToneUp...)
		h.midi(0, 0x90, 69, 100)
		h.midi(0, 0x90, 64, 100)
		h.offline(0.1, noVoice)
		h.run("live", 1, noVoice, 256) // the engine notes a tuning within a tenth of this time
		for _, signal := range []syscall.Signal{syscall.SIGSTOP, syscall.SIGKILL} {
			old := h.signal("engine", signal)
			h.midi(0, 0x80, 64, 0) // while no engine runs
			if first := h.run("live", 0.005, noVoice, 256).left; signal == syscall.SIGSTOP && first.Peak() != 0 {
				t.Errorf("a hung engine gave a peak of %g", first.Peak())
			}
			h.until("the held key", func() bool { return h.run("live", 0.05, noVoice, 256).left.Peak() > 0 })
			out := h.offline(0.5, noVoice)
			wantPitch(t, out, 81.5)
			if held, released := out.Partial(sigtest.Hz(81.5)), out.Partial(sigtest.Hz(76)); released > held-40 ||
				running(old) {
				t.Errorf("the released key is at %.0f dB, the held one at %.0f; the old engine runs: %t",
					released, held, running(old))
			}
		}
	})
}

func TestOfflineTheHostWaitsForALateEngine(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		h.activate()
		engine := h.signal("engine", syscall.SIGSTOP)
		resume := exec.Command("sh", "-c", fmt.Sprint("sleep 1.5; kill -CONT ", engine))
		check(t, resume.Start())
		h.playPhrase(256)
		check(t, resume.Wait())
	})
}

func TestNoEngineOutlivesItsHost(t *testing.T) {
	eachFormat(t, func(_ *testing.T, h *host) {
		h.activate()
		engine := h.signal("engine", syscall.SIGSTOP) // it cannot end by itself
		check(h.t, h.cmd.Process.Kill())
		h.until("the engine to end", func() bool { return !running(engine) })
	})
}

func TestEightInstancesKeepTheirOwnSounds(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		const count = 8
		for i := range count {
			if i > 0 {
				h.add(plugins)
			}
			h.load(dryString(fmt.Sprint("keys.transpose=", i)))
			h.activate()
		}
		for i := range count {
			h.do("use %d", i)
			h.midi(0, 0x90, 57, 100)
			wantPitch(t, h.offline(0.5, noVoice).Cut(0.1, 0.5), float64(57+i))
		}
	})
}

func TestAHundredLoadsLeaveNothingBehind(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		proc := fmt.Sprint("/proc/", h.cmd.Process.Pid)
		var first [4]int
		for i := range 100 {
			h.activate()
			h.offline(0.01, noVoice)
			h.do("unload")
			held := [...]int{
				len(must(os.ReadDir(proc + "/fd"))), len(must(os.ReadDir(proc + "/task"))), len(h.children("")),
				strings.Count(string(must(os.ReadFile(proc+"/maps"))), "\n"),
			}
			if i == 1 {
				first = held
			}
			if i == 99 && (held != first || held[2] != 0) {
				t.Errorf("files, threads, children and mappings went from %v to %v", first, held)
			}
			h.add(plugins)
		}
	})
}

// unpack copies the plug-ins into a folder of their own, where nothing else leads to a program.
func unpack(t *testing.T) string {
	if _, err := os.Stat("/usr/bin/stringphone"); err == nil {
		t.Skip("the plug-in would find the installed program")
	}
	t.Setenv("PATH", "/usr/bin:/bin")
	folder := filepath.Join(t.TempDir(), "un packed é", "plugins")
	check(t, os.CopyFS(folder, os.DirFS(plugins)))
	return folder
}

func TestItFindsTheProgramOrSaysWhyNot(t *testing.T) {
	folder := unpack(t)
	for format, library := range libraries {
		h := startHost(t, format)
		refuses := func(because ...string) {
			t.Helper()
			answer := h.ask("add %q %d", filepath.Join(folder, library), rate)
			if answer != "refused" ||
				slices.ContainsFunc(because, func(s string) bool { return !strings.Contains(h.log(), s) }) {
				t.Errorf("%s: %s, without %q", format, answer, because)
			}
		}
		refuses("was not found", "put the program in "+folder)

		beside := filepath.Join(folder, "stringphone")
		other := fmt.Sprintf("#!/bin/sh\nexec %q \"$1\" \"$2\" 0.9.0+feed\n", program)
		check(t, os.WriteFile(beside, []byte(other), 0o700))
		refuses("but the plug-in is version 0.9.0+feed", "from one release")

		installed := filepath.Join(h.dir, ".local/bin")
		check(t, os.MkdirAll(installed, 0o700))
		check(t, os.Symlink(program, installed+"/stringphone"))
		h.add(folder)
		h.activate()
		h.playPhrase(256)
		check(t, os.Remove(beside))
	}
}

func TestMakeInstallPutsThemWhereHostsLook(t *testing.T) {
	root := t.TempDir()
	output(t, exec.Command("make", "-C", "../../..", "-o", "build", "install", "DESTDIR="+root, "PREFIX=/usr"))
	t.Setenv("PATH", "/usr/bin:/bin")
	for format := range libraries {
		h := startHost(t, format)
		h.add(filepath.Join(root, "usr/lib", format))
		h.activate()
		engine := must(os.Readlink(fmt.Sprintf("/proc/%d/exe", h.children("engine")[0])))
		if engine != root+"/usr/bin/stringphone" {
			t.Errorf("%s runs %s", format, engine)
		}
		h.playPhrase(256)
	}
}
