//go:build linux

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"stringphone/internal/testrig/jacktest"
)

// hangUp starts a command as a shell's job, and closes its terminal once it has written to a second file in folder.
// It returns what the command said. The folder must hold one file before, and only that one afterward.
func hangUp(t *testing.T, rig *jacktest.Rig, cmd *exec.Cmd, folder string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd.Stderr, cmd.SysProcAttr = &stderr, &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
	rig.Go(cmd)
	rig.Until("some sound", func() bool {
		files, _ := filepath.Glob(filepath.Join(folder, "*"))
		for _, file := range files {
			if info, err := os.Stat(file); err == nil && info.Size() > 10_000 {
				return true
			}
		}
		return false
	})
	for range 2 { // The shell sends one, and then the system does.
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGHUP) // It may have ended already.
	}
	_ = cmd.Wait()
	if files, _ := os.ReadDir(folder); len(files) != 1 || !cmd.ProcessState.Exited() {
		t.Errorf("%v, and the folder holds %v: %s", cmd.ProcessState, files, &stderr)
	}
	return stderr.String()
}

func TestClosingTheTerminalEndsARenderCleanly(t *testing.T) {
	rig, folder := jacktest.New(t), t.TempDir()
	out := filepath.Join(folder, "out.wav")
	succeed(t, os.WriteFile(out, []byte("precious"), 0o600))
	said := hangUp(t, rig, rig.Command(rig.Program, "render", "--demo", "--tail", "3000", "-o", out), folder)
	if fileText(t, out) != "precious" {
		t.Errorf("the old file was replaced: %s", said)
	}
}

func TestClosingTheTerminalFinishesTheTake(t *testing.T) {
	rig, folder := jacktest.Start(t), t.TempDir()
	take, voice := filepath.Join(folder, "take.wav"), rig.File(jacktest.Noise(60, -24))
	succeed(t, os.WriteFile(take, []byte("old"), 0o600))
	unfinish(t, voice, voice)
	said := hangUp(t, rig, rig.Command(rig.Program, "play", "--audio-api", "jack", "--midi-in", "none",
		"--input", voice, "--record", take), folder)
	if sound, err := jacktest.Read(take); err != nil || len(sound) < 1000 {
		t.Errorf("the take has %d frames: %v", len(sound), err)
	}
	if strings.Count(said, "never finished") != 1 {
		t.Errorf("the warning about the input must not wait for its end: %s", said)
	}
}
