package live

import (
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/device/audio"
	"stringphone/internal/device/ports"
	"stringphone/internal/howl"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
	"stringphone/internal/telemetry"
)

// State says whether the instrument can be heard.
type State int

// The states. In all but Running, Status.Reason says why and what to do.
const (
	Starting   State = iota
	Running          // sound reaches a device
	Restarting       // the engine or its device was lost, or the devices were changed
	NoDevice         // the engine runs unheard, so pictures and surfaces respond, and looks for a device
)

// Status is the state of the set-up. It can be compared with ==.
type Status struct {
	State  State
	Reason string

	API, Input, Output string        // as in Devices; Input is empty without a microphone
	Rate, Buffer       int           // Hz and frames, as they really are
	Latency            time.Duration // microphone to output, as the drivers report it, with the engine's own
	Load               float64       // share of the time for a block that the engine takes, 0 to 1
	Dropouts           int           // late or lost blocks since Start
	NoPriority         bool          // there have been dropouts, and the system has refused real-time priority

	NoMic     string      // why there is no microphone and what to do; empty if there is one
	MicSilent bool        // the microphone has given only digital silence for 3 s
	Guard     howl.Status // what the howl guard is doing

	MIDIPorts string // names of the inputs that are open, joined by commas
	MIDICount int    // channel messages from them so far: flash when it changes
	Learning  string // the target of Learn, until something is bound to it

	OSC string // the address on which OSC is heard; empty if it is not

	Demo      bool          // the demo is playing
	Recording string        // the sound file being written; empty if none
	Recorded  time.Duration // its length so far

	Listening Listening // what the microphone is being captured for; the output is silent meanwhile
	Listened  float64   // how far that has come, 0 to 1
}

// Listening says what a capture is for.
type Listening int

// The purposes of a capture.
const (
	NotListening Listening = iota
	ToRoom                 // Calibrate: ask the player to keep quiet
	ToPlayer               // Calibrate: ask the player to sing as in performance
	ToObject               // Capture
)

// Update is what Poll returns: the present status, and all that happened since
// the last Poll.
type Update struct {
	Status Status
	// Telemetry is nil if nothing changed. Its peaks cover the time since the
	// last Poll. It is the caller's to keep.
	Telemetry *telemetry.Telemetry
	Notices   []Notice
	// Open is the name of a preset that a source of control asked for, as by a
	// program change, or empty. The caller opens it and gives it to the sound's owner.
	Open string
	// Actions are those that the caller performs, since it has the presets and chooses where takes go:
	// command.Record, command.NextPreset and command.PreviousPreset. They come after Open.
	Actions []command.Action
	// Settings is not nil if they changed other than by Configure:
	// through MIDI learn, calibration, or a command to the master volume.
	Settings *settings.Settings
	// Devices is not nil when a ListDevices has finished.
	Devices *Devices
	// Track is the backing track's whole status, overview included, if it changed.
	Track *backing.Status
	// RecordError is why a recording has just failed. A notice says it too.
	RecordError error
}

type (
	// Notice is something to tell the player, as whole sentences.
	Notice = link.Notice
	// Devices lists what is connected.
	Devices = link.Devices
	// AudioDevice is a microphone, an output or both.
	AudioDevice = audio.Device
	// MIDIPort is a source of MIDI.
	MIDIPort = ports.Port
)

// Clip is mono sound from the microphone, before any gain or trim.
type Clip struct {
	Rate    int
	Samples []float32
}
