package main

import (
	"strings"

	"github.com/spf13/cobra"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/live"
	"stringphone/internal/owner"
	"stringphone/internal/take"
)

// performer does for play what sources of control ask of their host: it changes presets, and records.
type performer struct {
	cmd     *cobra.Command
	client  *live.Client
	sound   *owner.Owner
	preset  string // the name or file that was opened last
	folder  string // for takes
	stepper control.Stepper
}

func (p *performer) perform(u live.Update) {
	if u.Open != "" {
		p.open(u.Open)
	}
	for _, action := range u.Actions {
		switch action {
		case command.NextPreset:
			p.step(1)
		case command.PreviousPreset:
			p.step(-1)
		case command.Record:
			p.toggleRecording()
		}
	}
}

func (p *performer) open(name string) (opened bool) {
	entry, err := openPreset(p.cmd, name)
	if err == nil {
		err = p.sound.Load(entry.Preset)
	}
	if err != nil {
		warn(p.cmd, err.Error())
		return false
	}
	p.preset = name
	report(p.cmd, "Preset: "+name)
	return true
}

// step goes through the list of programs, or without one through the library.
func (p *performer) step(direction int) {
	names := p.client.Settings().MIDI.Programs
	if len(names) == 0 {
		names = userLibrary().Names()
	}
	p.stepper.Step(names, direction, func(name string) bool { return strings.EqualFold(name, p.preset) }, p.open)
}

func (p *performer) toggleRecording() {
	if p.client.Recording() {
		p.client.StopRecording()
		return
	}
	path, err := take.NewPath(p.folder)
	if err == nil {
		err = p.client.Record(path)
	}
	if err != nil {
		warn(p.cmd, err.Error())
		return
	}
	report(p.cmd, "Recording to "+path)
}
