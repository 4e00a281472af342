// Package settings holds what belongs to the machine and survives a preset
// change: devices, volume, calibration, MIDI bindings and OSC.
package settings

import (
	"slices"
	"strings"

	"stringphone/internal/file/tomldoc"
	"stringphone/presets"
)

// Limits of the numeric settings.
const (
	MinRate       = 22050 // Hz
	MaxRate       = 192000
	MinBuffer     = 16 // frames
	MaxBuffer     = 4096
	MaxMicChannel = 64
	MaxTrim       = 36.0 // dB, either way
	MaxGateOffset = 40.0 // dB, either way
	MaxChannel    = 16   // of MIDI
	MaxPrograms   = 128
	// MaxController is the last controller that can be bound; those above are channel modes.
	MaxController = 119

	minMaster, maxMaster = -60.0, 6.0 // dB
	defaultBuffer        = 128        // frames
)

// Words that stand in place of a device's name.
const (
	None = "none" // as Audio.Input, or as the only entry of MIDI.Inputs, opens no such device
	All  = "all"  // among MIDI.Inputs is every port
)

// Name returns a device's name as it is, or None or All for those words in any case.
func Name(text string) string {
	if word := strings.ToLower(text); word == None || word == All {
		return word
	}
	return text
}

// Master is the ID of the master volume, wherever a parameter's ID may stand.
const Master = "master"

// Settings is the whole settings file. Start from Default.
type Settings struct {
	Audio       Audio
	MIDI        MIDI
	OSC         string  // where to listen, as OSCAddress reads it
	Master      float64 // dB; see MasterParam
	HowlGuard   bool
	Calibration Calibration

	unknown  map[string][]string // "key = value" lines by section, kept for a newer program
	comments tomldoc.Comments
}

// Audio chooses the sound devices. An empty name is the system's default.
type Audio struct {
	API           string // pipewire, jack, pulseaudio, alsa, coreaudio, wasapi…
	Input, Output string // a device's name, or a part of it
	Rate          int    // Hz; 0 is the device's own. JACK always uses its server's.
	Buffer        int    // frames; JACK always uses its server's
	MicChannel    int    // from 1; 0 follows whichever of the first two carries the voice
}

// Calibration adapts every preset to this microphone and room.
type Calibration struct {
	Trim       float64 // dB, added to input.gain
	GateOffset float64 // dB, added to input.gate
}

// Default returns the settings of a first launch.
func Default() Settings {
	return Settings{Audio: Audio{Buffer: defaultBuffer}, MIDI: MIDI{MPE: MPE{Bend: DefaultMPEBend}}, HowlGuard: true}
}

// MasterParam describes the master volume as a parameter, for its slider.
func MasterParam() presets.Param {
	return presets.Param{
		ID: Master, Label: "Master", Unit: "dB", Min: minMaster, Max: maxMaster, Taper: presets.Linear,
		Help: "The volume of everything. No preset changes it.",
	}
}

// Clone returns a copy that shares nothing that can be changed.
func (s Settings) Clone() Settings {
	s.MIDI.Inputs = slices.Clone(s.MIDI.Inputs)
	s.MIDI.Bindings = slices.Clone(s.MIDI.Bindings)
	s.MIDI.Programs = slices.Clone(s.MIDI.Programs)
	return s
}

// Defaults returns the audio settings with the system's default devices, and the same rate and
// buffer. A microphone that is switched off stays off.
func (a Audio) Defaults() Audio {
	if a.Input != None {
		a.Input = ""
	}
	a.API, a.Output, a.MicChannel = "", "", 0
	return a
}
