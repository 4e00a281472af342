package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"stringphone/internal/control/midi"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

// midiFlags choose the channels and the MPE zone for play and render.
type midiFlags struct {
	channels, zone string
	bend           int
}

func (f *midiFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.channels, "midi-channel", settings.All,
		fmt.Sprintf("play only these `CHANNELS`: one from 1 to 16, a list such as %v, or all", settings.NoDrums))
	flags.StringVar(&f.zone, "mpe", settings.ZoneNames[settings.AutoZone],
		"MPE `ZONE` of a controller that does not announce it: lower, upper or auto")
	flags.IntVar(&f.bend, "mpe-bend", settings.DefaultMPEBend, "bend range of that zone's notes, in `SEMITONES`")
}

// apply puts the flags that were given into m.
func (f *midiFlags) apply(given func(string) bool, m *settings.MIDI) (err error) {
	if given("midi-channel") {
		m.Channels, err = settings.ParseChannels(f.channels)
		if err != nil {
			return usageError{fmt.Errorf("--midi-channel %s: %w", f.channels, err)}
		}
	}
	if given("mpe") {
		m.MPE.Zone = settings.Zone(slices.Index(settings.ZoneNames, strings.ToLower(f.zone)))
		if m.MPE.Zone < 0 {
			return usageError{fmt.Errorf("--mpe %s: use one of %s", f.zone, strings.Join(settings.ZoneNames, ", "))}
		}
	}
	if given("mpe-bend") {
		if m.MPE.Zone == settings.AutoZone {
			return usageError{errors.New("--mpe-bend needs --mpe lower or --mpe upper")}
		}
		m.MPE.Bend = f.bend
	}
	return checkRange("mpe-bend", m.MPE.Bend, 1, settings.MaxMPEBend, "semitones")
}

// chooseChannels removes the events of the channels that are not chosen, in place. It warns of drums that nobody
// chose, and of a choice that leaves no note.
func chooseChannels(cmd *cobra.Command, events []midiin.Event, m settings.MIDI) []midiin.Event {
	var drums midi.DrumWatch
	isDrum := func(e midiin.Event) bool { return drums.Found(e.Message) }
	isNote := func(e midiin.Event) bool { return e.Kind() == midiin.NoteOn }
	unchosen := !cmd.Flags().Changed("midi-channel") && m.MPE.Zone == settings.AutoZone
	if unchosen && slices.ContainsFunc(events, isDrum) {
		warn(cmd, fmt.Sprintf("the notes on channel %d, which usually carries drums, play as pitches; "+
			"--midi-channel %v leaves them out", settings.DrumChannel, settings.NoDrums))
	}
	hadNotes := slices.ContainsFunc(events, isNote)
	events = slices.DeleteFunc(events, func(e midiin.Event) bool { return !m.Channels.Passes(e.Message) })
	if hadNotes && !slices.ContainsFunc(events, isNote) {
		warn(cmd, fmt.Sprintf("--midi-channel %v leaves out every note", m.Channels))
	}
	return events
}
