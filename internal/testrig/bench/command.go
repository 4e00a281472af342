//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"

	"stringphone/internal/file/soundfile"
	"stringphone/midiin"
)

// wholeCommand times render with 32 keys held under a voice, for a minute and for an hour.
func (b *budgeter) wholeCommand(program string) error {
	dir, err := os.MkdirTemp("", "stringphone-budgets")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	minuteTime, minuteMemory, err := b.render(program, dir, 60)
	if err != nil {
		return err
	}
	_, hourMemory, err := b.render(program, dir, 3600)
	b.report(fmt.Sprintf("render of a minute, at %.0f times real time", 60/minuteTime), minuteTime, 60.0/50, "s")
	b.report("memory of a one-hour render", hourMemory, 64, "MiB")
	b.report("the same, more than for a minute", hourMemory-minuteMemory, 2, "MiB")
	return err
}

// render returns the seconds on the clock that the command took, and its peak memory in MiB.
func (b *budgeter) render(program, dir string, seconds int) (elapsed, memory float64, err error) {
	keys, voice := filepath.Join(dir, "keys.mid"), filepath.Join(dir, "voice.wav")
	var events []midiin.Event
	for key := range byte(32) {
		events = append(events, midiin.Event{Message: midiin.NoteOn.On(0, lowestKey+key, 100)})
	}
	if err := midiin.WriteFile(keys, events); err != nil {
		return 0, 0, err
	}
	if err := b.writeVoice(voice, seconds*rate); err != nil {
		return 0, 0, err
	}
	out := filepath.Join(dir, "out.wav")
	cmd := exec.Command(program, "render", "--midi", keys, "--input", voice, "--tail", "0", "-o", out)
	cmd.Stderr = os.Stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return 0, 0, fmt.Errorf("%s: %w", program, err)
	}
	return time.Since(start).Seconds(), float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024, nil
}

func (b *budgeter) writeVoice(path string, frames int) error {
	out, err := soundfile.Create(path, rate, 1, soundfile.S16)
	if err != nil {
		return err
	}
	defer out.Abort()
	for ; frames > 0; frames -= len(b.voice) {
		if err := out.Write(b.voice[:min(frames, len(b.voice))]); err != nil {
			return err
		}
	}
	return out.Commit()
}
